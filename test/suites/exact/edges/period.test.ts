import { period } from '../../../../suites/exact/checks/period';
import { together } from '../../../../suites/exact/facts/periods';
import { factsOf, holds, machineOf, refuted, sequenceWith, unknown } from './made-up';

async function periodOf(spec, name = 'state', decisions = {}, balanced = undefined) {
  const machine = machineOf(spec.control ? { kind: 'wreath', update: 'c + x', ...spec } : spec);
  const state = factsOf(machine, 'state', decisions);
  return (name === 'state' ? state : factsOf(machine, name, decisions, { state, balanced })).period();
}
const boundsOf = ({ multipleOf, atMost }) => [Number(multipleOf), Number(atMost)];

test.each([
  [48, 0, true, 'The period is 48.'],
  [48, 1, false, 'The period is 48, after a tail of 1, where 48 is wanted.'],
  [16, 0, false, 'The period is 16 where 48 is wanted.'],
])('a period of %i after a tail of %i is the full one: %p', (length, tail, holds, summary) => {
  expect(period.fromLengths({ period: length, tail }, sequenceWith({ round: 3n }))).toEqual({
    holds,
    summary,
    values: { period: String(length), tail: String(tail), expected: '48' },
    witness: holds ? undefined : { index: String(tail), repeatsAfter: String(length) },
  });
});

test('the period of the state follows from the single cycle, one way or the other', async () => {
  const argument = { method: 'single cycle', allWidths: true };
  expect(await periodOf({})).toMatchObject({ multipleOf: 16n, atMost: 16n, tail: 0, argument });
  const split = await periodOf({}, 'state', { singleCycle: refuted(2) });
  expect(split).toMatchObject({ multipleOf: 4n, atMost: 8n, witness: { made: 'up' } });
  expect(boundsOf(await periodOf({}, 'state', { singleCycle: refuted(), compatible: refuted() }))).toEqual([1, 15]);
  expect(boundsOf(await periodOf({}, 'state', { singleCycle: unknown(3) }))).toEqual([8, 16]);
});

/** The same function under both control words, in a way that the formulas do not show. */
const DISGUISED = 'x + 1 + c*x*(x + 1)';

test.each([
  [{ control: [0, 0, 1] }, [48, 48]],
  [{ control: [1, 1, 1] }, [16, 16]],
  [{ control: [0, 0, 1, 0, 0, 1, 0, 0, 1] }, [48, 48]],
  [{ control: [0, 0, 8, 0, 0, 8, 0, 0, 8], update: DISGUISED }, [16, 48]],
  [{ control: [0, 0, 8], update: DISGUISED }, [16, 48]],
])('the period of %j is that of its clock functions, where that is known', async (spec, bounds) => {
  expect(boundsOf(await periodOf(spec))).toEqual(bounds);
});

const ODD_ROUND = { control: [0, 0, 1] };

test.each([
  [{ output: 'x >> 2', outputBits: 2 }, {}, undefined, [16, 16]],
  [{ output: 'x >> 1', outputBits: 2 }, {}, undefined, [8, 8]],
  [{ output: 'x*x' }, {}, undefined, [2, 16]],
  [{ output: 'x >> 1', outputBits: 2 }, { compatible: refuted() }, holds(), [4, 16]],
  [{ ...ODD_ROUND, output: 'rev(x)' }, {}, holds(), [48, 48]],
  [{ ...ODD_ROUND, output: 'rev(x)' }, {}, unknown(), [48, 48]],
  [{ ...ODD_ROUND, output: 'rev(x) + c' }, {}, holds(), [48, 48]],
  [{ ...ODD_ROUND, output: 'x >> 2', outputBits: 2 }, {}, holds(), [48, 48]],
  [{ control: [1, 1, 1], output: 'x >> 2', outputBits: 2 }, {}, undefined, [16, 16]],
  [{ control: [0, 0, 8], update: DISGUISED, output: 'rev(x)' }, {}, holds(), [16, 48]],
])('the output period of %j has the bounds that can be proved (%#)', async (spec, decisions, balanced, bounds) => {
  expect(boundsOf(await periodOf(spec, 'output', decisions, balanced))).toEqual(bounds);
});

test('the top bit of one word says nothing of the period of several', async () => {
  const spec = { kind: 'multiword', words: ['u', 'v'], update: ['v', 'u'], output: 'v' };
  expect(boundsOf(await periodOf(spec, 'output', {}, holds()))).toEqual([16, 256]);
});

test('two sources give the tighter of their bounds, and must not contradict each other', () => {
  const fact = (multipleOf, atMost) => ({ multipleOf, atMost, evidence: 'proved' }) as const;
  expect(boundsOf(together(fact(4n, 100n), fact(6n, 200n)))).toEqual([12, 100]);
  expect(boundsOf(together(fact(4n, 100n), fact(6n, 12n)))).toEqual([12, 12]);
  expect(() => together(fact(4n, 100n), fact(6n, 11n))).toThrow('CONTRADICTS');
});
