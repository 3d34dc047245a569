// How long `compare` takes for a cipher against its code, against rewrites of that, its vectors and gcc.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../reports/report';
import { type Benchmark, type Row, SCRATCH, TCHECK, timed } from '../measure';

const SECONDS = 10;
const DESIGN = {
  kind: 'wreath',
  bits: 32,
  keyBytes: 16,
  ivBytes: 8,
  control: { lfsr: { polynomial: [61, 5, 2, 1, 0] } },
  update: 'c + x + (x*x | C)',
  output: 'rotl(x * 0x2c9277b5, 13) + c',
  setup: { C: 'k0 | 5', x: 'k1', lfsr: ['(k2 ^ v0) | 1', 'k3 ^ v1'] },
  discard: 8,
};
const UPDATE = 'c + x + ((x * x) | C)';

/** Each changed copy of the exported C, by its name. */
const EDITS: Readonly<Record<string, readonly [from: string, to: string]>> = {
  'rewritten.c': [UPDATE, 'x - ~(x * x & ~C) - 1 + C + c'],
  'dropped.c': ['ctx->x = k1', 'ctx->x = k1 & ~0x400u'],
  'rare.c': [UPDATE, `${UPDATE} + (x + C == 0x5eed1e55u)`],
};

const CASES: readonly (readonly [work: string, args: string, expected: string])[] = [
  ['a design and its code', 'compared.json compared.c', 'pass, proved'],
  ['rewritten code', 'compared.c rewritten.c', 'pass, proved'],
  ['a dropped key bit', 'compared.c dropped.c', 'fail, proved'],
  ['a difference in one state of 2^32', 'compared.c rare.c', 'fail, proved'],
  ['a counter that wraps after 2^32 steps', "wide.c narrow.c --init 'start()'", 'unknown, sampled'],
  ['test vectors', 'compared.c vectors.txt', 'pass, sampled'],
  ['test vectors that are missed', 'dropped.c vectors.txt', 'fail, proved'],
  ['--compiler gcc', 'compared.c --compiler gcc', 'pass, sampled'],
];

function counter(type: string): string {
  return `static ${type} n;
void start(void) { n = 0; }
unsigned long next(void) { unsigned long z = ++n * 0x9e3779b97f4a7c15; return (z ^ z >> 29) * 0xd6e8feb86659fd93; }\n`;
}

function writeFiles(): void {
  const write = (name: string, text: string): void => writeFileSync(join(SCRATCH, name), text);
  mkdirSync(SCRATCH, { recursive: true });
  write('compared.json', JSON.stringify(DESIGN));
  write('wide.c', counter('unsigned long'));
  write('narrow.c', counter('unsigned'));
  timed(`${TCHECK} export compared.json --to c > compared.c`);
  timed(`${TCHECK} export compared.json --to vectors > vectors.txt`);
  const code = readFileSync(join(SCRATCH, 'compared.c'), 'utf8');
  for (const [name, [from, to]] of Object.entries(EDITS)) {
    if (!code.includes(from)) throw new Error(`the exported C no longer has ${from}`);
    write(name, code.replace(from, to));
  }
}

export const rows: Benchmark = () => {
  writeFiles();
  return CASES.map(([work, args, expected]): Row => {
    const { wall, cpu, megabytes, stdout } = timed(`${TCHECK} compare ${args} --json`);
    const [{ status, evidence }] = (JSON.parse(stdout) as Report).findings;
    return {
      work: `compare: ${work}`,
      measured: `${status}, ${evidence}; ${wall.toFixed(1)} s, CPU ${cpu.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
      target: `${expected}; ${SECONDS} s`,
      met: `${status}, ${evidence}` === expected && wall < SECONDS,
    };
  });
};
