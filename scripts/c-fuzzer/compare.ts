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
import { HEADERS, type RandomProgram, randomProgram } from './programs';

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

function printing({ prepare, call }: RandomProgram): string {
  const word = `(unsigned long)${call} & -1ul >> (64 - 8 * sizeof ${call})`;
  return `{ ${prepare} for (int i = 0; i < ${WORDS}; i++) printf(i ? ",%lu" : "%lu", ${word}); puts(""); }`;
}

async function keystreamOf({ code, step, init }: RandomProgram, compiles: boolean): Promise<string> {
  const { machine, warnings } = resolveDesign({ kind: 'c', code: HEADERS + code, function: step, init });
  const alarm = warnings.find((warning) => !warning.includes('are always 0'));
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

/** Describes each of these programs for which tcheck differs from gcc. Every `wasmEvery`th runs on the compiled engine. */
export async function differences(numbers: readonly number[], wasmEvery: number): Promise<string[]> {
  const programs = numbers.map(randomProgram);
  const main = `int main(void) { ${programs.map(printing).join('\n')} }`;
  const expected = runWithGcc([HEADERS, ...programs.map(({ code }) => code), main].join('\n'));
  const found: string[] = [];
  for (const [at, program] of programs.entries()) {
    const words = await keystreamOf(program, numbers[at] % wasmEvery === 0).catch(messageOf);
    if (words !== expected[at]) found.push(`program ${numbers[at]}: gcc gives ${expected[at]}\nand tcheck ${words}`);
  }
  return found;
}
