// The parts of a generator as boxes, with an arrow from each to those that read it.
import type { Finding } from '../../suites/core/finding';
import { type PartValues, partValuesOf } from '../../suites/exact/parts/values';
import { namesText, periodText } from '../../suites/exact/parts/wording';
import { type Content, markup, type Markup } from '../text/markup';

const [WIDTH, HEIGHT, ACROSS, DOWN] = [250, 66, 300, 82];
const MAX_BOXES = 12;
const MAX_CHARACTERS = 32;

interface Box {
  readonly part: PartValues;
  readonly column: number;
  readonly row: number;
}

/** Each part stands to the right of all that it reads. */
function boxesOf(parts: readonly PartValues[]): Box[] {
  const boxes: Box[] = [];
  for (const part of parts) {
    const column = Math.max(0, ...part.reads.map((read) => boxes[read].column + 1));
    boxes.push({ part, column, row: boxes.filter((box) => box.column === column).length });
  }
  return boxes;
}

function drawn({ part: { words, type, place, period, most }, column, row }: Box): Markup {
  const tone = !period ? 'unknown' : type !== 'index' && most && BigInt(period) < BigInt(most) ? 'fail' : 'pass';
  const lines = [
    namesText(words),
    [type, place].filter(Boolean).join(', '),
    period ? `period ${periodText(BigInt(period))}` : 'period not known',
  ];
  const line = (text: string, at: number): Markup =>
    markup`<text x="10" y="${20 + 18 * at}" font-weight="${at === 0 ? 700 : 400}">${text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS - 1)}…` : text}</text>`;
  return markup`
    <g class="${tone}" transform="translate(${column * ACROSS + 1} ${row * DOWN + 1})">
      <title>${lines.join('; ')}</title>
      <rect width="${WIDTH}" height="${HEIGHT}" rx="6" style="fill:var(--panel);stroke:var(--tone)"></rect>${lines.map(line)}
    </g>`;
}

function arrow(from: Box, to: Box): Markup {
  const [startY, endY] = [from, to].map(({ row }) => row * DOWN + HEIGHT / 2);
  const [startX, endX] = [from.column * ACROSS + WIDTH, to.column * ACROSS];
  return markup`<path d="M${startX} ${startY}H${endX - 36}L${endX - 14} ${endY}H${endX}m-7 -5l7 5l-7 5" fill="none" stroke="currentColor"></path>`;
}

/** Nothing for one part, or for more than a glance can take in. The table has them all. */
export function wiringOf(findings: readonly Finding[]): Content {
  const boxes = boxesOf(partValuesOf(findings));
  if (boxes.length < 2 || boxes.length > MAX_BOXES) return false;
  const [width, height] = [
    Math.max(...boxes.map(({ column }) => column)) * ACROSS + WIDTH + 2,
    Math.max(...boxes.map(({ row }) => row)) * DOWN + HEIGHT + 2,
  ];
  const arrows = boxes.flatMap((box) => box.part.reads.map((read) => arrow(boxes[read], box)));
  return markup`
    <p class="hint">An arrow leads to a part that reads the other. A period includes the parts that feed it.</p>
    <div class="scroll" tabindex="0">
      <svg width="${width}" height="${height}" role="img" aria-label="The parts of the state" font-size="13" fill="currentColor">${arrows}${boxes.map(drawn)}</svg>
    </div>`;
}
