// How long a prediction takes, and how many bytes it needs for each design of the catalogue.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DESIGNS } from '../../generators/catalogue';
import type { Report } from '../../reports/report';
import type { PredictionValues } from '../../suites/predict/findings';
import { type Benchmark, type Row, SCRATCH, TCHECK, timed, type Usage } from '../measure';

const SECONDS = { direct: 3, guessed: 20 };
const LCG = '0x2360ed051fc65da44385df649fccf645*x + 1';
const XOROSHIRO = {
  kind: 'multiword',
  words: ['x', 'y'],
  let: { t: 'x ^ y' },
  update: ['rotl(x, 24) ^ t ^ (t << 16)', 'rotl(t, 37)'],
};
const top = (bits: number, outputBits: number): object => ({ bits, output: `x >> ${bits - outputBits}`, outputBits });

/** Each with the bytes that are seen. */
const CASES: Readonly<Record<string, readonly [design: object, bytes: number]>> = {
  'a counter under a mixer': [
    { update: 'x + 0x9e3779b97f4a7c15', functions: { m: '(x ^ (x >> 30))*0xbf58476d1ce4e5b9' }, output: 'm(m(x))' },
    32,
  ],
  'xoroshiro128+': [{ ...XOROSHIRO, output: 'x + y' }, 2048],
  'the top 32 bits of a 128-bit LCG': [{ ...top(128, 32), update: LCG }, 64],
  'PCG32 with a known increment': [
    {
      update: '6364136223846793005*x + 1442695040888963407',
      let: { w: '((x ^ (x >> 18)) >> 27) & 0xffffffff', t: 'x >> 59' },
      output: '(w >> t) | (w << (-t & 31))',
      outputBits: 32,
    },
    64,
  ],
  'the top 32 bits of x + (x² ∨ C)': [{ ...top(64, 32), update: 'x + (x*x | 0x40000005)' }, 64],
};

function predict(args: string): Usage & PredictionValues {
  const usage = timed(`${TCHECK} predict ${args} --json`);
  return { ...usage, ...(JSON.parse(usage.stdout) as Report).findings[0].values };
}

function timeRow([name, [design, bytes]]: [string, (typeof CASES)[string]]): Row {
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(join(SCRATCH, 'predicted.json'), JSON.stringify({ kind: 't-function', bits: 64, ...design }));
  const stream = `${TCHECK} stream predicted.json --set start=0xb7e151628aed2a6b`;
  const truth = timed(`${stream} --bytes ${bytes + 16} | tail -c 16 | od -An -v -tx1`).stdout.replace(/\s/g, '');
  timed(`${stream} --bytes ${bytes} > seen.bin`);
  const { wall, cpu, next, work = 0 } = predict('predicted.json seen.bin --format raw');
  const seconds = work >= 30 ? SECONDS.guessed : SECONDS.direct;
  return {
    work: `predict ${name}`,
    measured: `${wall.toFixed(1)} s (CPU ${cpu.toFixed(1)} s), work 2^${work}${next === truth ? '' : ', NOT PREDICTED'}`,
    target: `under ${seconds} s`,
    met: next === truth && wall < seconds,
  };
}

function bytesRow(name: string): Row {
  const { next, bytesUsed, work, methods = [] } = predict(name);
  const measured = `${next ? `${bytesUsed} bytes` : 'not predicted'}, work 2^${work}, ${methods.join(', ')}`;
  return { work: `bytes to predict: ${name}`, measured, target: '' };
}

export const rows: Benchmark = () => [...Object.entries(CASES).map(timeRow), ...Object.keys(DESIGNS).map(bytesRow)];
