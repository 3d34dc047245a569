import { findingOfDecision, settleByWalk, updateFindings } from '../../../../suites/exact/judge/decisions';
import { stepEngine } from '../../../../suites/exact/plugin/engine';
import { isSoundRun, premisesOfLowBits, singleCycleLine, soundBits } from '../../../../suites/exact/sequence/premises';
import { sequenceOf } from '../../../../suites/exact/sequence/sequence';
import { findCycle } from '../../../../suites/proofs/common/cycle';
import { holds, machineOf, premisesWith, refuted, sequenceWith, unknown } from './made-up';

test.each([
  [{}, 4],
  [{ compatible: unknown(4) }, 0],
  [{ compatible: refuted() }, 0],
  [{ singleCycle: refuted(3) }, 3],
  [{ singleCycle: refuted() }, 0],
  [{ singleCycle: unknown(2) }, 2],
])('the theorems reach as far as a T-function is known to be a single cycle (%#)', (more, bits) => {
  const premises = premisesWith(more);
  expect(soundBits(premises)).toBe(bits);
  const runs = [bits - 1, bits].map((length) => isSoundRun(premises, sequenceWith({ lowestBit: 1, bits: length })));
  expect(runs).toEqual([true, false]);
  expect(isSoundRun(premises, sequenceWith({ lowestBit: undefined, bits: 0 }))).toBe(false);
});

test.each([
  [holds(), holds()],
  [refuted(3), { verdict: 'holds', argument: { allWidths: false } }],
  [unknown(3), { verdict: 'holds', argument: { allWidths: false } }],
  [refuted(2), refuted(2)],
  [unknown(2), { verdict: 'unknown', certainBits: 2 }],
  [refuted(), { verdict: 'unknown', certainBits: 0 }],
])('the low 3 bits inherit what is known of them, and no more (%#)', (singleCycle, inherited) => {
  const low = machineOf({ bits: 3 });
  const premises = premisesOfLowBits(premisesWith({ singleCycle }), low);
  expect(premises.singleCycle).toMatchObject(inherited);
  expect(premises.machine).toBe(low);
});

test('an argument names the width at which the run of bits ends, and the round', () => {
  expect(singleCycleLine(sequenceWith({ lowestBit: 1, bits: 2 }))).toMatch(/^The update .* n = 3 bits/);
  expect(singleCycleLine(sequenceWith({ lowestBit: undefined, bits: 2, round: 5n }))).toMatch(/m = 5 .* n = 4 bits/);
});

test.each([
  [{}, 0],
  [{ output: 'x >> 1', outputBits: 3 }, 1],
  [{ output: 'x >> 2', outputBits: 3 }, undefined],
  [{ output: '(x >> 1) & 3', outputBits: 2 }, 1],
  [{ output: '(x >> 1) & 5', outputBits: 2 }, undefined],
  [{ output: '(x >> 1) + 3', outputBits: 2 }, undefined],
  [{ output: '(x >> 1) & (x + 3)', outputBits: 2 }, undefined],
  [{ output: '(x + 1) >> 1', outputBits: 3 }, undefined],
  [{ output: 'rotl(x, 1)', outputBits: 3 }, undefined],
  [{ kind: 'wreath', control: [1], output: 'c >> 1', outputBits: 3 }, undefined],
  [{ kind: 'wreath', control: [1, 2], output: ['x >> 1', 'x >> 1'], outputBits: 2 }, 1],
  [{ kind: 'wreath', control: [1, 2], output: ['x >> 1', 'x >> 2'], outputBits: 2 }, undefined],
  [{ kind: 'multiword', words: ['u', 'v'], update: ['v', 'u'], output: 'u' }, undefined],
])('the output of %j is the run of state bits from %p up', (spec, lowestBit) => {
  const machine = machineOf(spec);
  expect(sequenceOf('output', machine, 1n)).toMatchObject({ name: 'output', bits: machine.outputBits, lowestBit });
  const state = spec.words ? { bits: 8, lowestBit: undefined } : { bits: 4, lowestBit: 0 };
  expect(sequenceOf('state', machine, 1n)).toMatchObject({ name: 'state', ...state });
});

test.each([
  [holds(), { status: 'pass', evidence: 'proved', bits: 64, values: {} }],
  [refuted(3), { status: 'fail', bits: 64, values: { firstBadBit: 3 }, witness: { made: 'up' } }],
  [unknown(1), { status: 'unknown', evidence: 'reduced', bits: 1, values: { certainBits: 1 } }],
  [unknown(0), { status: 'unknown', evidence: 'sampled', values: { certainBits: 0 } }],
])('a decision is reported at the width that it covers (%#)', (decision, finding) => {
  expect(findingOfDecision('a/b', decision, 64)).toMatchObject(finding);
});

describe('a walk', () => {
  function settled(table, known = {}) {
    const engine = stepEngine({ bits: 2, step: (state) => BigInt(table[Number(state)]) }, 2);
    const walk = {
      ...findCycle(engine, { limit: Infinity, invertible: false, controlTail: 0, progress: () => undefined }),
      engine,
    };
    return settleByWalk({ compatible: unknown(), bijective: unknown(), singleCycle: unknown(), ...known }, walk, 4);
  }
  const statusesOf = (table) => updateFindings(settled(table), 2).map(({ status }) => status);

  test('settles a single cycle only if it meets every state, and bijectivity only if it shows it', () => {
    expect(statusesOf([1, 2, 3, 0])).toEqual(['unknown', 'pass', 'pass']);
    expect(statusesOf([1, 2, 0, 3])).toEqual(['unknown', 'unknown', 'fail']);
    expect(statusesOf([1, 2, 3, 1])).toEqual(['unknown', 'fail', 'fail']);
  });

  test('gives witnesses, which hold at this width alone', () => {
    const { bijective, singleCycle } = settled([1, 2, 3, 2]);
    expect(bijective.witness).toEqual({ inputs: ['1', '3'], image: '2', atStep: 1 });
    expect(settled([1, 2, 3, 1]).bijective.witness).toEqual({ inputs: ['0', '3'], image: '1', atStep: 0 });
    expect(singleCycle.witness).toEqual({ state: '2', returnsAfter: '2' });
    expect(singleCycle).toMatchObject({ evidence: 'exhaustive', argument: { allWidths: false } });
  });

  test('keeps a proof that it agrees with, and is a fault where it does not', () => {
    expect(settled([1, 2, 3, 0], { singleCycle: holds() }).singleCycle).toEqual(holds());
    expect(settled([1, 2, 3, 1], { bijective: refuted(1) }).bijective).toEqual(refuted(1));
    expect(() => settled([1, 2, 3, 0], { singleCycle: refuted(1) })).toThrow('CONTRADICTS');
    expect(() => settled([1, 2, 3, 1], { bijective: holds() })).toThrow('CONTRADICTS');
  });
});
