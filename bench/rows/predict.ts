// How long a prediction takes, and how many bytes it needs for each design of the catalogue.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DESIGNS } from '../../generators/catalogue';
import type { Report } from '../../reports/report';
import type { PredictionValues } from '../../suites/predict/findings';
import { type Benchmark, type Row, SCRATCH, TCHECK, timed, type Usage } from '../measure';

const SECONDS = { direct: 3, guessed: 20, attack: 30, planning: 5 };
const PLANNING_MEGABYTES = 500;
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

const inC = (code: string, outputBits?: number): object => ({ kind: 'c', code, outputBits });
const wreath = (bits: number, output: string, outputBits: number): object => ({
  kind: 'wreath',
  bits,
  control: { lfsr: { polynomial: [127, 63, 0] } },
  functions: { mix: `(x ^ (x >> ${bits / 2}))*0x6659fd93` },
  update: 'c + x + (x*x | 5)',
  output,
  outputBits,
});
const THREE_REGISTERS = `unsigned a, b, c; unsigned next(void) {
  a = a >> 1 ^ (-(a & 1) & 0x300000); b = b >> 1 ^ (-(b & 1) & 0x420000); c = c >> 1 ^ (-(c & 1) & 0x1200000);`;

/** Each with the finding that it should fail. */
const ATTACKS: Readonly<Record<string, readonly [design: object, id: string]>> = {
  'a 16-bit T-function under a 127-bit LFSR': [wreath(16, 'mix(mix(mix(x) ^ c)) >> 8', 8), 'keystream'],
  'the majority of three LFSRs': [inC(`${THREE_REGISTERS} return (a & b | a & c | b & c) & 1; }`, 1), 'keystream'],
  'a quadratic filter on 64 bits': [
    inC(
      'unsigned long s; unsigned next(void) { s = s << 1 ^ (-(s >> 63) & 27); return (s >> 7 & s >> 30 ^ s >> 52) & 1; }',
      1,
    ),
    'keystream',
  ],
  'a linear register in longs': [
    inC(
      'unsigned long x, y; unsigned next(void) { unsigned long t = (x ^ x << 10) & 0xffffffff; x = y; y ^= y >> 10 ^ t ^ t >> 13; return x + y; }',
    ),
    'keystream',
  ],
  'a keyed 32-bit T-function under an LFSR': [
    {
      ...wreath(32, 'rotl(x*0x9e3779b1, 17) + c', 32),
      keyBytes: 16,
      setup: { x: 'k0', lfsr: ['k1 | 1', 'k2', 'k3'] },
      discard: 8,
    },
    'keystream',
  ],
  'a filter that follows its LFSR': [
    wreath(64, '(mix(mix(x)) >> 32 & ~(mix(x) >> 40 & 0x800000)) ^ c', 32),
    'correlation',
  ],
};
const TABLE_CIPHER = inC(`unsigned char S[64], i, j; unsigned char next(void) {
  i = (i + 1) & 63; j = (j + S[i]) & 63; unsigned char t = S[i]; S[i] = S[j]; S[j] = t; return S[(S[i] + S[j]) & 63];
}`);

function written(design: object): string {
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(join(SCRATCH, 'predicted.json'), JSON.stringify(design));
  return 'predicted.json';
}

function predict(args: string, id = 'keystream'): Usage & PredictionValues & { readonly status: string } {
  const usage = timed(`${TCHECK} predict ${args} --only predict/${id} --json`);
  const [{ status, values }] = (JSON.parse(usage.stdout) as Report).findings;
  return { ...usage, ...values, status };
}

function timeRow([name, [design, bytes]]: [string, (typeof CASES)[string]]): Row {
  const stream = `${TCHECK} stream ${written({ kind: 't-function', bits: 64, ...design })} --set start=0xb7e151628aed2a6b`;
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

function attackRow([name, [design, id]]: [string, (typeof ATTACKS)[string]]): Row {
  const { cpu, status, methods = [id] } = predict(`${written(design)} --jobs 1`, id);
  return {
    work: `attack ${name}`,
    measured: `CPU ${cpu.toFixed(1)} s, ${methods.join(', ')}${status === 'fail' ? '' : ', NOT BROKEN'}`,
    target: `under ${SECONDS.attack} s`,
    met: status === 'fail' && cpu < SECONDS.attack,
  };
}

function givingUpRow(): Row {
  const { wall, megabytes } = predict(`${written(TABLE_CIPHER)} --jobs 1`);
  return {
    work: 'give up on a table cipher of 64 entries',
    measured: `${wall.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
    target: `under ${SECONDS.planning} s and ${PLANNING_MEGABYTES} MB`,
    met: wall < SECONDS.planning && megabytes < PLANNING_MEGABYTES,
  };
}

function bytesRow(name: string): Row {
  const { next, bytesUsed, work, methods = [] } = predict(`${name} --max-work 2^32`);
  const measured = `${next ? `${bytesUsed} bytes` : 'not predicted'}, work 2^${work}, ${methods.join(', ')}`;
  return { work: `bytes to predict: ${name}`, measured, target: '' };
}

export const rows: Benchmark = () => [
  ...Object.entries(CASES).map(timeRow),
  ...Object.entries(ATTACKS).map(attackRow),
  givingUpRow(),
  ...Object.keys(DESIGNS).map(bytesRow),
];
