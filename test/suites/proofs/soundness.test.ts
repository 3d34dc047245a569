import { automaton } from '../../../suites/proofs/methods/automaton';
import { Budget, unlessGivenUp } from '../../../suites/math/budget';
import { differences } from '../../../suites/proofs/methods/differences';
import { enumeration } from '../../../suites/proofs/methods/enumeration';
import { prepareRound } from '../../../suites/proofs/update/prepare';
import { structure } from '../../../suites/proofs/methods/structure';
import { quietContext } from '../../../suites/core/context';
import { machineOf, plainDraft, RandomDesigns } from './random-designs';
import { compareWithBruteForce } from './soundness';

const METHODS = [structure, automaton, differences, enumeration];

test('each method alone, and all together, agree with brute force', async () => {
  const tally = await compareWithBruteForce(2006, 700);
  const answers = METHODS.flatMap(({ name }) =>
    ['bijective', 'collision', 'odd', 'even'].map((one) => `${name}: ${one}`),
  );
  const verdicts = ['compatible', 'bijective', 'single cycle'].flatMap((one) => [`${one}: holds`, `${one}: refuted`]);
  expect([...answers, ...verdicts, 'all widths'].filter((answer) => !(tally[answer] >= 5))).toEqual([]);
});

test.each([64, 128, 256])('the methods agree with each other at %i bits, where brute force cannot go', async (bits) => {
  const designs = new RandomDesigns(bits);
  const shared = { true: 0, false: 0 };
  for (let run = 0; run < 25; run++) {
    const update = designs.faultyUpdate(bits);
    const [{ exact, reduced }] = prepareRound(machineOf(plainDraft(update, bits)), {}).steps;
    const provers = METHODS.map((method) =>
      method.open(method === structure ? reduced : exact, new Budget(method.work / 20), quietContext()),
    );
    const answersTo = async (query) => {
      const answers = await Promise.all(
        provers.map((prover) => (async () => prover && query(prover))().catch(unlessGivenUp)),
      );
      const given = answers.filter((answer) => answer !== undefined).map((answer) => answer === true);
      if (new Set(given).size > 1) throw new Error(`the methods disagree on ${update}`);
      return given;
    };
    for (let level = 0; level < bits && (await answersTo((prover) => prover.bijective(level)))[0]; level++) {
      const parities = await answersTo((prover) => prover.parity(level));
      if (level > 32 && parities.length > 1) shared[String(parities[0])]++;
    }
  }
  expect(Math.min(shared.true, shared.false)).toBeGreaterThan(20);
});
