import type { BitPlanes, PairPlot, SequenceFigures } from '../../suites/core/figures';
import { markup, type Content, type Markup } from '../text/markup';
import { plural, type Section } from '../wording';
import { failureChartsByTest, marginCharts, pValueCharts, sequenceCharts, type Chart } from './charts';
import { pngAddress } from './png';

function figure(title: Content, body: Markup, caption: Content): Markup {
  return markup`<figure><figcaption><b>${title}</b></figcaption>${body}<p>${caption}</p></figure>`;
}

export function chartFigure({ title, caption, drawing }: Chart): Markup {
  const data = JSON.stringify(drawing, (_, value: unknown) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(9)) : value,
  );
  return figure(title, markup`<div role="img" aria-label="${title}" data-drawing="${data}"></div>`, caption);
}

export function pairFigure(title: Content, plot: PairPlot, letter: string): Markup {
  // Smoothing hides the moiré of a picture that is scaled down, and would blur one of few cells.
  const image = markup`<img class="pairs${plot.bits < 8 && ' coarse'}" src="${pngAddress(plot)}" alt="Each word plotted against the next">`;
  const pair = markup`(${letter}<sub>i</sub>, ${letter}<sub>i+1</sub>)`;
  return figure(title, image, markup`${plural(plot.points, 'pair')} ${pair}, ${plural(plot.bits, 'bit')}`);
}

function planesFigure(planes: BitPlanes): Markup {
  const image = markup`<img class="planes" src="${pngAddress(planes)}" alt="The bits of the first words">`;
  const caption = `Bits 0 (bottom) to ${planes.height - 1} of the first ${plural(planes.width, 'word')}.`;
  return figure('Bit planes', image, caption);
}

function figureGrid(title: string, figures: readonly Content[]): Content {
  return figures.some(Boolean) && markup`<h3>${title}</h3><div class="figures">${figures}</div>`;
}

function sequenceFigures(figures: SequenceFigures | undefined, letter: string, pictures: boolean): Content[] {
  if (!figures) return [];
  const { pairs, planes } = figures;
  return [
    pictures && pairs && pairFigure('Pairs', pairs, letter),
    pictures && planes && planesFigure(planes),
    ...sequenceCharts(figures).map(chartFigure),
  ];
}

/** Pictures are most of a job's weight, so a large plan leaves them out of most jobs. */
export function sectionFigures({ figures = {}, findings }: Section, pictures: boolean): Content[] {
  const statistics = [...failureChartsByTest(findings), ...pValueCharts(findings)];
  return [
    figureGrid('The state sequence', sequenceFigures(figures.state, 'x', pictures)),
    figureGrid('The output sequence', sequenceFigures(figures.output, 'y', pictures)),
    figureGrid('The margin', marginCharts(findings).map(chartFigure)),
    figureGrid('Statistical tests', statistics.map(chartFigure)),
  ];
}
