// Each method alone, and then all together, against brute force.
import { inspect } from 'node:util';
import type { Machine } from '../../../generators/machine';
import { quietContext } from '../../../suites/core/context';
import { automaton } from '../../../suites/proofs/methods/automaton';
import { attempt, Budget, unlessGivenUp } from '../../../suites/math/budget';
import { decideUpdate } from '../../../suites/proofs/update/decide';
import type { Decision } from '../../../suites/proofs/common/decision';
import { differences } from '../../../suites/proofs/methods/differences';
import { enumeration } from '../../../suites/proofs/methods/enumeration';
import type { Method, Prover } from '../../../suites/proofs/common/method';
import { prepareRound, type PreparedFunction } from '../../../suites/proofs/update/prepare';
import { structure } from '../../../suites/proofs/methods/structure';
import { collisionWitness } from '../../../suites/proofs/update/witness';
import { bruteForce, type Truth } from './brute-force';
import { type Draft, machineOf, RandomDesigns } from './random-designs';

/** How often each answer was given and found right. */
export type Tally = Record<string, number>;

const context = quietContext();
/** A small budget keeps the run quick. It can only leave answers out. */
const BUDGET = 0.02;
const WIDEST = 12;

class Check {
  private readonly machine: Machine;
  private readonly truth: Truth;

  constructor(
    private readonly draft: Draft,
    private readonly tally: Tally,
  ) {
    this.machine = machineOf(draft);
    this.truth = bruteForce(this.machine);
  }

  async run(): Promise<void> {
    const { truth } = this;
    if (truth.compatible) {
      const { steps } = prepareRound(this.machine, {});
      for (const method of [automaton, differences, enumeration]) {
        await this.alone(
          method,
          steps.map((step) => ({ ...step, reduced: step.exact, core: undefined })),
        );
      }
      await this.alone(structure, steps);
    }
    const { compatible, bijective, singleCycle } = await decideUpdate(this.machine, context, { budget: BUDGET });
    this.verdict('compatible', compatible, truth.compatible);
    this.verdict('bijective', bijective, truth.bijective, truth.firstCollision);
    this.verdict('single cycle', singleCycle, truth.singleCycle, truth.firstSplit);
    const general = [bijective, singleCycle].map(
      (decision) => decision.verdict === 'holds' && decision.argument.allWidths,
    );
    const widest = Math.floor(WIDEST / this.draft.words.length);
    if (!general.includes(true) || this.draft.bits > widest - 2 || this.draft.control.kind === 'lfsr') return;
    const wider = bruteForce(machineOf(this.draft, widest));
    this.expect('all widths', wider.bijective && (wider.singleCycle || !general[1]));
  }

  private expect(answer: string, right: boolean): void {
    if (!right) throw new Error(`wrong: ${answer}`);
    this.tally[answer] = (this.tally[answer] ?? 0) + 1;
  }

  private verdict(property: string, decision: Decision, holds: boolean, firstBadBit?: number): void {
    const answer = `${property}: ${decision.verdict}`;
    if (decision.verdict === 'unknown') this.expect(answer, decision.certainBits <= (firstBadBit ?? Infinity));
    else if (decision.verdict === 'holds') this.expect(answer, holds);
    else this.expect(answer, !holds && (decision.firstBadBit ?? firstBadBit) === firstBadBit);
  }

  /** Asks about every level up to the first collision, also above a split. */
  private async alone(method: Method, steps: readonly PreparedFunction[]): Promise<void> {
    const { truth, machine } = this;
    const provers = steps.map(({ reduced }) =>
      attempt(() => method.open(reduced, new Budget(BUDGET * method.work), context)),
    );
    const ask = <T>(query: (prover: Prover) => T): Promise<(Awaited<T> | undefined)[]> =>
      Promise.all(provers.map((prover) => (async () => prover && query(prover))().catch(unlessGivenUp)));
    for (let level = 0; level < machine.bits && provers.some(Boolean); level++) {
      const answers = await ask((prover) => prover.bijective(level));
      const collides = level === truth.firstCollision;
      if (answers.every((answer) => answer === true)) this.expect(`${method.name}: bijective`, !collides);
      answers.forEach((answer, index) => {
        if (answer && answer !== true)
          this.expect(
            `${method.name}: collision`,
            collides && 'image' in collisionWitness(steps[index], answer, level),
          );
      });
      if (collides) return;
      if (machine.words.length > 1 && level > (truth.firstSplit ?? Infinity)) continue;
      const parities = await ask((prover) => prover.parity(level));
      if (parities.includes(undefined)) continue;
      const odd = parities.filter(Boolean).length % 2 === 1;
      const expected = machine.words.length > 1 ? level !== truth.firstSplit : truth.parities[level];
      this.expect(`${method.name}: ${odd ? 'odd' : 'even'}`, odd === expected);
      if (level === machine.bits - 1) await ask((prover) => prover.recheck?.(level));
    }
  }
}

/** Throws at the first disagreement, with the design. */
export async function compareWithBruteForce(seed: number, count: number): Promise<Tally> {
  const designs = new RandomDesigns(seed);
  const tally: Tally = {};
  for (let run = 0; run < count; run++) {
    const draft = designs.draft();
    try {
      await new Check(draft, tally).run();
    } catch (error) {
      throw new Error(`seed ${seed}, run ${run}: ${inspect(draft, { depth: 3, breakLength: Infinity })}`, {
        cause: error,
      });
    }
  }
  return tally;
}
