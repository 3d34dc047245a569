// gcc is the slow and obvious twin of generators/c.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resolveDesign } from '../../generators/design/resolve';
import { createEngine } from '../../generators/engine';
import { messageOf } from '../../generators/errors';
import { referenceMachine, startOf } from '../../generators/machine';
import { range } from '../../generators/range';
import { limbsOf, readWord } from '../../generators/words';
import { compiled } from './compiled';
import { HEADERS, type ProgramShape, type RandomProgram, randomProgram } from './programs';

const WORDS = 24;

/** Compiles a program and returns the lines that it prints. */
export function runWithGcc(code: string): string[] {
  const folder = mkdtempSync(join(tmpdir(), 'tcheck-gcc-'));
  try {
    const program = join(folder, 'program');
    execFileSync(
      'gcc',
      ['-fwrapv', '-fsigned-char', '-fno-strict-aliasing', '-w', '-pipe', '-o', program, '-xc', '-'],
      { input: code },
    );
    return execFileSync(program, { encoding: 'utf8', maxBuffer: 2 ** 28 })
      .trimEnd()
      .split('\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A function that leaves the first words of the keystream in an array. Both have the name of the step in theirs. */
function driverOf({ step, prepare, call }: RandomProgram, first = ''): string {
  return `unsigned long words_${step}[${WORDS}];
void run_${step}(void) { ${first} ${prepare}
  for (int i = 0; i < ${WORDS}; i++) words_${step}[i] = ${call} & -1ul >> (64 - 8 * sizeof ${call}); }`;
}

function printed(programs: readonly RandomProgram[]): string[] {
  const show = `void show(unsigned long *w) { for (int i = 0; i < ${WORDS}; i++) printf(i ? ",%lu" : "%lu", w[i]); puts(""); }`;
  const main = `int main(void) { ${programs.map(({ step }) => `run_${step}(); show(words_${step});`).join('\n')} }`;
  return runWithGcc([HEADERS, ...programs.flatMap((one) => [one.code, driverOf(one)]), show, main].join('\n'));
}

/** It runs twice, so that whatever a restore of memory misses shows too. */
function fromWasm(program: RandomProgram, head: string): string {
  const [run, words] = [`run_${program.step}`, `words_${program.step}`];
  const { instance, call, bytesOf } = compiled(
    head + program.code + driverOf(program, '__tcheck_restore();'),
    [run],
    [words],
  );
  instance.save();
  range(2).forEach(() => call(run));
  const [alarm] = instance.warnings();
  return alarm ? `the warning ${alarm}` : new BigUint64Array(bytesOf(words).slice().buffer).join();
}

async function fromGraph({ code, step, init }: RandomProgram, head: string, compiles: boolean): Promise<string> {
  const { machine, warnings } = resolveDesign({ kind: 'c', code: head + code, function: step, init });
  const alarm = warnings.find((warning) => !/are always 0|\blong\b/.test(warning));
  if (alarm) return `the warning ${alarm}`;
  if (compiles) {
    const block = (await createEngine(machine)).outputs(WORDS);
    return range(WORDS)
      .map((at) => readWord(block, at, limbsOf(machine.outputBits)))
      .join();
  }
  const { next, output } = referenceMachine(machine);
  const positions = [startOf(machine)];
  while (positions.length < WORDS) positions.push(next(positions[positions.length - 1]));
  return positions.map(output).join();
}

/**
 * Describes each of these programs for which a back end differs from gcc. The graph of every `engineEvery`th runs on the
 * compiled engine, and the others on the reference evaluator.
 */
export async function differences(
  numbers: readonly number[],
  shapeOf: (number: number) => ProgramShape,
  engineEvery: number,
): Promise<string[]> {
  const programs = numbers.map((number) => randomProgram(number, shapeOf(number)));
  const expected = printed(programs);
  const found: string[] = [];
  for (const [at, number] of numbers.entries()) {
    const { isShort, onlyRuns } = shapeOf(number);
    // Reading the headers would be most of the work for a short program, and tcheck needs them only for their macros.
    const head = isShort && !/_M(?:IN|AX)\b/.test(programs[at].code) ? '' : HEADERS;
    const backEnds = {
      Wasm: async () => fromWasm(programs[at], head),
      ...(!onlyRuns && { graph: () => fromGraph(programs[at], head, number % engineEvery === 0) }),
    };
    for (const [name, run] of Object.entries(backEnds)) {
      const words = await run().catch(messageOf);
      if (words !== expected[at]) found.push(`program ${number}: gcc gives ${expected[at]}\nand the ${name} ${words}`);
    }
  }
  return found;
}
