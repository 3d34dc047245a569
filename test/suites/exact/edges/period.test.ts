import { period } from '../../../../suites/exact/checks/period';
import { roundOf } from '../../../../suites/proofs/round';
import { derive, holds, machineOf, MIXED_OUTPUT, refuted, sequenceWith, unknown } from './made-up';

function derivedOf(spec, sequence = {}, premises = {}) {
  const machine = machineOf(spec.control ? { kind: 'wreath', update: 'c + x', ...spec } : spec);
  const round = roundOf(machine);
  return derive(period, { machine, round, ...premises }, { round: round.length, ...sequence });
}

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

test('the period of the state follows from the single cycle, one way or the other', () => {
  const values = { period: '16', tail: '0', expected: '16' };
  expect(derivedOf({})).toMatchObject({ holds: true, values, method: 'single cycle', allWidths: true });
  expect(derivedOf({}, {}, { singleCycle: refuted(3) })).toMatchObject({ holds: false, witness: { made: 'up' } });
  expect(derivedOf({}, {}, { singleCycle: unknown(3) })).toBeUndefined();
  expect([derivedOf({}).lines.length, derivedOf({ control: [0, 0, 1] }).lines.length]).toEqual([1, 3]);
});

/** The same function under both control words, in a way that the formulas do not show. */
const DISGUISED = 'x + 1 + c*x*(x + 1)';

test.each([
  [{ control: [0, 0, 1] }, { holds: true, values: { period: '48' }, method: 'Theorem 7.3', allWidths: false }],
  [{ control: [1, 1, 1] }, { holds: false, values: { period: '16' }, witness: { repeatsAfter: '16' } }],
  [{ control: [0, 0, 1, 0, 0, 1, 0, 0, 1] }, { holds: false, values: { period: '48' } }],
  [
    { control: [0, 0, 8, 0, 0, 8, 0, 0, 8], update: DISGUISED },
    { holds: false, values: { atMost: '48' } },
  ],
  [{ control: [0, 0, 8], update: DISGUISED }, undefined],
])('the period of %j is that of its clock functions, where that is known', (spec, derived) => {
  expect({ derived: derivedOf(spec) }).toMatchObject({ derived });
});

const BALANCED = { balanced: holds() };
const WHOLE_ROUND = { period: '48', atLeast: '48', atMost: '48', tail: '0' };
const ODD_ROUND = { control: [0, 0, 1] };
const NOT_COMPATIBLE = { compatible: refuted() };

test.each([
  [{ output: 'x >> 2', outputBits: 2 }, {}, true, { period: '16', tail: '0' }],
  [{ output: 'x >> 1', outputBits: 2 }, {}, false, { atMost: '8' }],
  [{ output: 'x*x' }, {}, undefined, { atLeast: '1', atMost: '16', tail: '0' }],
  [
    { output: 'x >> 1', outputBits: 2 },
    { ...NOT_COMPATIBLE, ...BALANCED },
    undefined,
    { atLeast: '4', atMost: '16', tail: '0' },
  ],
  [{ ...ODD_ROUND, output: 'rev(x)' }, BALANCED, true, { period: '48', tail: '0' }],
  [{ ...ODD_ROUND, output: 'rev(x)' }, { balanced: unknown() }, true, WHOLE_ROUND],
  [{ ...ODD_ROUND, output: 'rev(x) + c' }, BALANCED, true, WHOLE_ROUND],
  [{ ...ODD_ROUND, output: 'x >> 2', outputBits: 2 }, BALANCED, true, WHOLE_ROUND],
  [{ control: [1, 1, 1], output: 'x >> 2', outputBits: 2 }, {}, false, { atMost: '16' }],
  [
    { control: [0, 0, 8], update: DISGUISED, output: 'rev(x)' },
    BALANCED,
    undefined,
    { atLeast: '16', atMost: '48', tail: '0' },
  ],
])('the output period of %j has the bounds that can be proved (%#)', (spec, premises, answer, values) => {
  const derived = derivedOf(spec, { ...MIXED_OUTPUT, bits: spec.outputBits ?? 4 }, premises);
  expect([derived.holds, derived.values]).toEqual([answer, { ...values, expected: spec.control ? '48' : '16' }]);
  expect(derived.witness?.repeatsAfter).toBe(answer === false ? values.atMost : undefined);
});

test('the top bit of one word says nothing of the period of several', () => {
  const spec = { kind: 'multiword', words: ['u', 'v'], update: ['v', 'u'], output: 'v' };
  expect(derivedOf(spec, { ...MIXED_OUTPUT, stateBits: 8 }).holds).toBeUndefined();
});
