// Bytes to the first failure of each generator of the catalogue, beside PractRand's on the same stream, and of
// truncated generators over many constants and starts.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DESIGNS } from '../../generators/catalogue';
import { CIPHERS } from '../../generators/ciphers';
import { resolveDesign } from '../../generators/design/resolve';
import type { DesignSpec } from '../../generators/design/spec';
import { designSubject } from '../../generators/keystream';
import type { Report } from '../../reports/report';
import { testStream } from '../../suites/battery';
import { quietContext } from '../../suites/core/context';
import type { Finding } from '../../suites/core/finding';
import { type Benchmark, type Row, SCRATCH, TCHECK, timed } from '../measure';

const LIMIT = 27;
/** The first failing length does not depend on the limit, and most generators fail early. */
const LIMITS = [14, 19, 24, LIMIT];
const DRAWS = 9;

interface Failure {
  readonly bytes: number;
  readonly test: string;
  readonly wordBits: number;
}

async function firstFailure(run: (maxBytes: number) => Promise<readonly Finding[]>): Promise<Failure> {
  for (let index = 0; ; index++) {
    const first = (await run(2 ** LIMITS[index]))
      .map(({ id, values, bits }) => ({ bytes: Number(values.bytes ?? Infinity), test: id, wordBits: Number(bits) }))
      .reduce((soonest, other) => (other.bytes < soonest.bytes ? other : soonest));
    if (first.bytes < Infinity || LIMITS[index] === LIMIT) return first;
  }
}

/** PractRand starts at 1 KiB, and stops at the first length with a result that it calls a failure. */
function practRandFailure(practrand: string, subject: string, wordBits: number): number {
  const input = [8, 16, 32, 64].includes(wordBits) ? `stdin${wordBits}` : 'stdin';
  const { stdout } = timed(`${TCHECK} stream ${subject} | "${practrand}" ${input} -tlmin 10 -tlmax ${LIMIT}`);
  const failed = stdout.split('length=').find((report) => report.includes('FAIL'));
  if (failed) return 2 ** Number(/2\^(\d+) bytes/.exec(failed)?.[1]);
  if (!stdout.includes(`2^${LIMIT} bytes`)) throw new Error(`PractRand stopped early on ${subject}:\n${stdout}`);
  return Infinity;
}

function show(bytes: number): string {
  if (bytes === Infinity) return `none by 2^${LIMIT}`;
  return Number.isInteger(Math.log2(bytes)) ? `2^${Math.log2(bytes)}` : String(bytes);
}

async function againstPractRand(subject: string, practrand?: string): Promise<Row> {
  const { bytes, test, wordBits } = await firstFailure(async (maxBytes) => {
    const { stdout } = timed(`${TCHECK} battery ${subject} --only words --max-bytes ${maxBytes} --jobs 1 --json`);
    return (JSON.parse(stdout) as Report).findings;
  });
  const theirs = practrand && practRandFailure(practrand, subject, wordBits);
  return {
    work: `bytes to first failure: ${subject}`,
    measured: bytes === Infinity ? show(bytes) : `${show(bytes)}, ${test}`,
    target: theirs ? `PractRand: ${show(theirs)}` : 'no --practrand given',
    met: theirs ? bytes <= theirs : undefined,
  };
}

/** Gives a number of so many bits for each name. */
type Draw = (name: string, bits: number) => bigint;
type Family = readonly [name: string, bits: number, update: (draw: Draw, bits: number) => string];

const lcg: Family[2] = (draw, bits) => `${(draw('a', bits) & ~3n) | 1n}*x + ${draw('c', bits) | 1n}`;

function klimovShamir(bits: number, constantBits: number): Family {
  const set = (1n << BigInt(constantBits - 1)) | 5n;
  return [`x + (x² ∨ C), C of ${constantBits} bits`, bits, (draw) => `x + (x*x | ${draw('C', constantBits) | set})`];
}

const WIDE: Readonly<Record<string, Family>> = {
  'lcg-128.json': ['LCG', 128, lcg],
  'klimov-shamir-128.json': ['x + (x² ∨ 5)', 128, () => 'x + (x*x | 5)'],
};
const FAMILIES: readonly Family[] = [
  ['LCG', 64, lcg],
  ['x + (x² ∨ 5)', 64, () => 'x + (x*x | 5)'],
  ...Object.values(WIDE),
  ['x + (x² ∨ 0x40000005)', 64, () => 'x + (x*x | 0x40000005)'],
  ...[8, 16, 24, 31].map((constantBits) => klimovShamir(64, constantBits)),
  ...[8, 16].map((constantBits) => klimovShamir(128, constantBits)),
  ['(x ⊕ c)·a', 64, (draw) => `(x ^ ${(draw('c', 64) & ~7n) | 5n}) * ${(draw('a', 64) & ~7n) | 3n}`],
];

/** The top 32 bits of one generator of the family. */
function member([, bits, update]: Family, index: number): DesignSpec {
  const draw: Draw = (name, width) =>
    BigInt.asUintN(width, BigInt(`0x${createHash('sha256').update(`${name} ${index}`).digest('hex')}`));
  const start = String(draw('start', bits));
  return { kind: 't-function', bits, update: update(draw, bits), start, output: `x >> ${bits - 32}`, outputBits: 32 };
}

async function overDraws(family: Family): Promise<Row> {
  const failures: Failure[] = [];
  for (let index = 0; index < DRAWS; index++) {
    const subject = designSubject(resolveDesign(member(family, index)), family[0]);
    const failure = await firstFailure(async (maxBytes) => {
      const keystream = await subject.open();
      const read = (target: Uint8Array): number => {
        keystream.fill(target);
        return target.length;
      };
      const { outcome } = await testStream({ read }, { maxBytes, wordBits: 32 }, quietContext({ only: ['words'] }));
      return outcome.findings;
    });
    failures.push(failure);
  }
  const sorted = failures.map(({ bytes }) => bytes).sort((a, b) => a - b);
  const caught = failures.filter(({ bytes }) => bytes < Infinity);
  const tests = [...new Set(caught.map(({ test }) => test))].join(', ');
  return {
    work: `fewest, median and most bytes in ${DRAWS} draws: ${family[0]} on ${family[1]} bits`,
    measured: `${[0, DRAWS >> 1, DRAWS - 1].map((at) => show(sorted[at])).join(', ')}; ${caught.length} caught; ${tests}`,
    target: '',
  };
}

export const rows: Benchmark = async ({ practrand }) => {
  mkdirSync(SCRATCH, { recursive: true });
  for (const [file, family] of Object.entries(WIDE))
    writeFileSync(join(SCRATCH, file), JSON.stringify(member(family, 0)));
  const all: Row[] = [];
  for (const subject of [DESIGNS, WIDE, CIPHERS].flatMap(Object.keys))
    all.push(await againstPractRand(subject, practrand));
  for (const family of FAMILIES) all.push(await overDraws(family));
  return all;
};
