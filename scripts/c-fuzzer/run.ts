// Usage: npx ts-node scripts/c-fuzzer/run.ts COUNT [FIRST]. With a count of 1 it also prints the program.
import { range } from '../../generators/range';
import { differences } from './compare';
import { randomProgram } from './programs';

const BATCH = 250;
const WASM_EVERY = 20;

async function run(count: number, first: number): Promise<void> {
  let failures = 0;
  if (count === 1) console.log(randomProgram(first).code);
  for (let done = 0; done < count; done += BATCH) {
    const found = await differences(range(Math.min(BATCH, count - done), first + done), WASM_EVERY);
    for (const difference of found) console.log(difference);
    failures += found.length;
    console.log(`${failures} of ${Math.min(count, done + BATCH)} programs differ from gcc`);
  }
  process.exitCode = failures > 0 ? 1 : 0;
}

void run(Number(process.argv[2] ?? 1000), Number(process.argv[3] ?? 0));
