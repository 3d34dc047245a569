// Runs in the browser. Each function travels as its own source text, so it may use only the others and `Plot`.
import type * as ObservablePlot from '@observablehq/plot';
import type { Drawing } from './charts';

declare const Plot: typeof ObservablePlot;

type Options = ObservablePlot.PlotOptions;
type DrawingOf<Kind extends Drawing['kind']> = Extract<Drawing, { kind: Kind }>;

function powerText(base: number, exponent: number): string {
  const raised = String(exponent).replace(/./g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹⁻'['0123456789-'.indexOf(digit)]);
  return exponent === 0 ? '1' : `${base}${raised}`;
}

/** A linear axis with ticks at whole numbers only, which are exponents if there is a `base`. */
function wholeAxis(values: readonly (number | null)[], base?: number): ObservablePlot.ScaleOptions {
  const known = values.filter((value) => value !== null);
  const low = Math.floor(Math.min(0, ...known));
  const high = Math.ceil(Math.max(low + 1, ...known));
  const step = 2 ** Math.max(0, Math.ceil(Math.log2((high - low) / 7)));
  const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, index) => low + index * step);
  return { domain: [low, high], ticks, tickFormat: (tick: number) => (base ? powerText(base, tick) : String(tick)) };
}

function boundsOptions({ measured, lower = [], upper = [] }: DrawingOf<'bounds'>): Options {
  const bits = measured.map((_, bit) => bit);
  const outside = (bit: number): boolean =>
    (measured[bit] ?? -1) < (lower[bit] ?? -1) - 1e-6 || (measured[bit] ?? 0) > (upper[bit] ?? Infinity) + 1e-6;
  return {
    x: { ...wholeAxis(bits), label: 'bit', inset: 6 },
    y: { ...wholeAxis([...measured, ...lower, ...upper], 2), grid: true, label: null },
    marks: [
      Plot.areaY(bits, { x: bits, y1: lower, y2: upper, fill: 'var(--accent)', fillOpacity: 0.12 }),
      ...[lower, upper].map((y) => Plot.lineY(bits, { x: bits, y, strokeDasharray: '4 3', strokeWidth: 1 })),
      Plot.dot(bits, {
        x: bits,
        y: measured.map((value) => value ?? 0),
        r: 3,
        fill: (bit: number) => (outside(bit) ? 'var(--fail)' : 'var(--accent)'),
        symbol: (bit: number) => (outside(bit) ? 'diamond' : 'circle'),
        title: (bit: number) => `bit ${bit}: ${Number((2 ** (measured[bit] ?? -Infinity)).toPrecision(4))}`,
      }),
    ],
  };
}

function limitOptions({ ratios }: DrawingOf<'limit'>): Options {
  const lengths = ratios.map((_, index) => index + 1);
  const color = (ratio: number): string => (ratio > 1 ? 'var(--fail)' : 'var(--accent)');
  const title = (ratio: number, index: number): string => `k = ${index + 1}: ${ratio.toPrecision(3)} of the limit`;
  return {
    x: { ...wholeAxis(lengths), label: 'k', insetRight: 6 },
    y: { domain: [0, 1.15 * Math.max(1, ...ratios)], ticks: 5, grid: true, label: null },
    marks: [
      Plot.ruleY([1], { strokeDasharray: '4 3' }),
      Plot.text(['limit'], { y: 1, frameAnchor: 'right', dy: -7 }),
      Plot.ruleX(ratios, { x: lengths, y: ratios, stroke: color, strokeWidth: 2 }),
      Plot.dot(ratios, { x: lengths, y: ratios, r: 3, fill: color, title }),
    ],
  };
}

function histogramOptions({ counts }: DrawingOf<'histogram'>): Options {
  const edge = (offset: number): number[] => counts.map((_, bin) => (bin + offset) / counts.length);
  return {
    x: { label: 'p', ticks: 5 },
    y: { ticks: 5, grid: true, label: null },
    marks: [
      Plot.rectY(counts, {
        x1: edge(0),
        x2: edge(1),
        y: counts,
        inset: 0.5,
        fill: 'var(--accent)',
        fillOpacity: 0.6,
        title: counts,
      }),
      Plot.ruleY([counts.reduce((sum, count) => sum + count) / counts.length], { strokeDasharray: '4 3' }),
    ],
  };
}

function lengthsOptions({ rows }: DrawingOf<'lengths'>): Options {
  const places = rows.map((_, index) => index);
  const lengths = rows.map(([, log2]) => log2);
  const size = (log2: number): string => {
    const unit = Math.min(Math.floor(log2 / 10), 4);
    return `${Number((2 ** (log2 - 10 * unit)).toPrecision(4))} ${['bytes', 'KiB', 'MiB', 'GiB', 'TiB'][unit]}`;
  };
  return {
    height: 44 + 34 * rows.length,
    marginLeft: 8,
    marginRight: 64,
    x: { ...wholeAxis(lengths, 2), label: 'bytes', grid: true },
    y: { type: 'band', axis: null, padding: 0 },
    marks: [
      Plot.text(places, { y: places, text: rows.map(([name]) => name), frameAnchor: 'left', dy: -8, fontSize: 12 }),
      Plot.barX(places, { y: places, x: lengths, insetTop: 18, insetBottom: 7, rx: 2, fill: 'var(--accent)' }),
      Plot.text(places, { y: places, x: lengths, text: lengths.map(size), textAnchor: 'start', dx: 5, dy: 5 }),
    ],
  };
}

function trendOptions({ dates, base, series }: DrawingOf<'trend'>): Options {
  const points = series.flatMap(({ name, values }) => values.map((value, run) => ({ name, value, run })));
  const runs = wholeAxis([dates.length - 1]);
  const colors = series.flatMap(({ color }) => color ?? []);
  const values = points.map(({ value }) => value);
  return {
    x: { ...runs, tickFormat: (run: number) => dates[run].slice(5, 10), label: 'run', inset: 10 },
    y: { ...wholeAxis(values, base), grid: true, label: null, insetBottom: 4 },
    color: { legend: true, domain: series.map(({ name }) => name), range: colors.length > 0 ? colors : undefined },
    marks: [
      Plot.line(points, { x: 'run', y: 'value', stroke: 'name' }),
      Plot.dot(points, {
        x: 'run',
        y: 'value',
        fill: 'name',
        r: 2.5,
        title: ({ name, run }) => `${name}, ${dates[run]}`,
      }),
    ],
  };
}

function marginOptions({ name, own, rounds, tests }: DrawingOf<'margin'>): Options {
  const rows = tests.map((row) => ({ ...row, test: row.id.replace('keys/', '') }));
  const points = rows.flatMap(({ test, statuses, setups }) =>
    rounds.map((count, at) => ({ test, count, status: statuses[at], log2: setups[at] ?? 0 })),
  );
  const dots = (status: string, style: ObservablePlot.DotOptions): ObservablePlot.Dot =>
    Plot.dot(
      points.filter((point) => point.status === status),
      { x: 'count', y: 'test', ...style },
    );
  const title = ({ count, log2 }: (typeof points)[number]): string =>
    `${name} = ${count}: about ${powerText(2, Math.round(log2))} setups`;
  return {
    marginLeft: 72,
    x: { label: name, inset: 8, ticks: Math.min(6, rounds.length - 1), tickFormat: 'd' },
    y: { domain: rows.map(({ test }) => test), label: null, tickSize: 0 },
    marks: [
      Plot.ruleX([own], { strokeDasharray: '4 3' }),
      Plot.ruleY(rows, { y: 'test', x1: rounds[0], x2: 'broken', stroke: 'var(--fail)' }),
      dots('pass', { r: 2.5, stroke: 'var(--accent)' }),
      dots('fail', { r: 3.5, fill: 'var(--fail)', symbol: 'diamond', title }),
    ],
  };
}

function optionsOf(drawing: Drawing): Options {
  switch (drawing.kind) {
    case 'bounds':
      return boundsOptions(drawing);
    case 'limit':
      return limitOptions(drawing);
    case 'histogram':
      return histogramOptions(drawing);
    case 'lengths':
      return lengthsOptions(drawing);
    case 'margin':
      return marginOptions(drawing);
    case 'trend':
      return trendOptions(drawing);
  }
}

function drawCharts(root: ParentNode): void {
  const holders = [...root.querySelectorAll<HTMLElement>('[data-drawing]:empty')];
  // Reading every width before the first change lays the page out once.
  const widths = holders.map((holder) => holder.clientWidth || 300);
  holders.forEach((holder, index) => {
    const options = optionsOf(JSON.parse(holder.dataset.drawing ?? '') as Drawing);
    const frame = {
      width: widths[index],
      height: 200,
      marginTop: 10,
      marginLeft: 38,
      marginRight: 10,
      marginBottom: 34,
    };
    holder.append(Plot.plot({ ...frame, style: { fontSize: '11px' }, ...options }));
  });
}

export const DRAWING_FUNCTIONS = [
  powerText,
  wholeAxis,
  boundsOptions,
  limitOptions,
  histogramOptions,
  lengthsOptions,
  marginOptions,
  trendOptions,
  optionsOf,
  drawCharts,
];
