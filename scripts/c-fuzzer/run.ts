// Usage: npx ts-node scripts/c-fuzzer/run.ts COUNT [FIRST]. With a count of 1 it also prints the program.
import { range } from '../../generators/range';
import { differences } from './compare';
import { type ProgramShape, randomProgram } from './programs';

const BATCH = 500;
const ENGINE_EVERY = 50;

/** Every other program is no graph, and one in 25 is long. */
const shapeOf = (number: number): ProgramShape => ({ onlyRuns: number % 2 === 1, isShort: number % 25 > 0 });

async function run(count: number, first: number): Promise<void> {
  let failures = 0;
  if (count === 1) console.log(randomProgram(first, shapeOf(first)).code);
  for (let done = 0; done < count; done += BATCH) {
    const found = await differences(range(Math.min(BATCH, count - done), first + done), shapeOf, ENGINE_EVERY);
    for (const difference of found) console.log(difference);
    failures += found.length;
    console.log(`${failures} of ${Math.min(count, done + BATCH)} programs differ from gcc`);
  }
  process.exitCode = failures > 0 ? 1 : 0;
}

void run(Number(process.argv[2] ?? 1000), Number(process.argv[3] ?? 0));
