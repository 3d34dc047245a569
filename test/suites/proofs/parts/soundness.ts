// Random generators against brute force: first the facts, decided without any walk so that every claim comes from a
// theory, and then the findings as a user gets them.
import { print } from '../../../../generators/graph/print';
import { stateBits } from '../../../../generators/machine';
import { quietContext } from '../../../../suites/core/context';
import { decidePeriod } from '../../../../suites/proofs/parts/period';
import { allStates, walkedCycle } from './brute-force';
import { falseFacts, isRearranged, type Truth } from './facts';
import { falseFindings, falseSuggestion } from './findings';
import { type DrawnGenerator, randomGenerator } from './random-generator';

/** Up to these sizes every state is tried. Where the generator falls short, fewer claims are about all states. */
const TABLE_BITS = { always: 8, most: 12 };

/** Of so many generators, one gets the findings on its periods, one all findings, and one is read as C and repaired. */
export interface CaseShares {
  readonly checked: number;
  readonly thorough: number;
  readonly repaired: number;
}

export interface PartsTally {
  /** How often each type gave the most, fell short or was left open, and each finding had each status. */
  readonly outcomes: Record<string, number>;
  readonly disagreements: string[];
}

async function falseClaims(drawn: DrawnGenerator, seed: number, shares: CaseShares, count: (key: string) => void) {
  const { machine } = drawn;
  const proof = await decidePeriod(machine, quietContext(), { walks: false, walkBits: 0 });
  const isChecked = seed % shares.checked === 0;
  const isTabled = stateBits(machine) <= (isChecked || !proof.shortfall ? TABLE_BITS.most : TABLE_BITS.always);
  const truth: Truth = { ...drawn, cycle: walkedCycle(machine), all: isTabled ? allStates(machine) : undefined };
  for (const { type, cycle } of proof.parts) count(`${type} ${cycle.cause ? 'short' : cycle.exact ? 'full' : 'open'}`);
  count(proof.shortfall ? 'fail' : proof.exact ? 'pass' : 'unknown');
  if (isRearranged(proof, machine)) count(proof.stride > 1n ? 'blocks' : 'rings');
  return [
    ...falseFacts(proof, truth),
    ...(isChecked ? await falseFindings(truth, seed % shares.thorough === 0, count) : []),
    ...(seed % shares.repaired === 0 ? await falseSuggestion(truth, count) : []),
  ];
}

export async function compareWithWalks(
  firstSeed: number,
  cases: number,
  shares: CaseShares = { checked: 4, thorough: 32, repaired: 1024 },
): Promise<PartsTally> {
  const { outcomes, disagreements }: PartsTally = { outcomes: {}, disagreements: [] };
  const count = (key: string): number => (outcomes[key] = (outcomes[key] ?? 0) + 1);
  for (let seed = firstSeed; seed < firstSeed + cases; seed++) {
    const drawn = randomGenerator(seed);
    const [found] = await falseClaims(drawn, seed, shares, count).catch((error: Error) => [error.message]);
    if (!found) continue;
    const { words, widths, updates, start } = drawn.machine;
    const steps = words.map((name, word) => `${name}:${widths[word]} = ${print(updates[0][word])}`);
    disagreements.push(`seed ${seed}: ${found}; ${steps.join('; ')}; start ${start}`);
  }
  return { outcomes, disagreements };
}
