// The verdicts on an update, from methods whose answers are given: one letter for each bit, from the lowest.
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { GiveUp } from '../../../suites/math/budget';
import { confirm } from '../../../suites/proofs/common/method';
import { enumeration } from '../../../suites/proofs/methods/enumeration';
import { decideCompatible } from '../../../suites/proofs/update/compatible';
import { decideBijection, decideUpdate, isProvedSound } from '../../../suites/proofs/update/decide';
import { decideLevels } from '../../../suites/proofs/update/levels';
import { prepareRound } from '../../../suites/proofs/update/prepare';
import { bijectiveVerdict, singleCycleVerdict } from '../../../suites/proofs/update/verdicts';

const machineOf = (spec) =>
  resolveDesign({ kind: spec.control ? 'wreath' : 't-function', bits: 4, update: 'x + 1', ...spec }).machine;

/** `y` is yes, `n` is no, `?` is no answer and `!` gives up. `above` lists what it knows of all higher bits. */
function scripted({ bijective = 'yyyy', parity = 'yyyy', above = ['bijective', 'parity'], name = 'scripted' }) {
  const answer = (letter, no) => {
    if (letter === '!') throw new GiveUp();
    return { y: true, n: no }[letter];
  };
  const prover = {
    bijective: (level) => answer(bijective[level], { x: 0n }),
    parity: (level) => answer(parity[level], false),
    holdsAbove: (question) => above.includes(question),
    explain: (question) => [`${name} on ${question}.`],
  };
  return { name, work: 1, open: () => prover };
}

async function decided(methods, spec = {}, plan = {}) {
  const machine = machineOf(spec);
  const round = prepareRound(machine, { proofs: false });
  const results = await decideLevels(round.steps, { methods, scale: 1, ...plan }, quietContext());
  const bijective = bijectiveVerdict(round, results);
  return { bijective, singleCycle: singleCycleVerdict(machine, round, results, bijective) };
}

const brief = ({ verdict, certainBits, firstBadBit }) => [verdict, certainBits ?? firstBadBit].join(' ').trim();
const briefly = async (...args) => Object.values(await decided(...args)).map(brief);

/** Bit 2 splits the cycle, and bit 2 is lost. */
const [SPLITS, COLLIDES] = ['x + (x*x | 3)', '(x + 1) & ~4'];

test.each([
  ['yyyy', 'yyyy', 'x + 1', 'holds', 'holds'],
  ['yyyy', 'yyy?', 'x + 1', 'holds', 'unknown 3'],
  ['yyyy', 'y?yy', 'x + 1', 'holds', 'unknown 1'],
  ['yyyy', '!yyy', 'x + 1', 'holds', 'unknown 0'],
  ['yyy?', 'yyyy', 'x + 1', 'unknown 3', 'unknown 3'],
  ['y?yy', 'yyyy', 'x + 1', 'unknown 1', 'unknown 1'],
  ['yyyy', 'yynn', SPLITS, 'holds', 'refuted 2'],
  ['yyyy', 'y?ny', SPLITS, 'holds', 'refuted'],
  ['yy?y', 'yyny', SPLITS, 'unknown 2', 'unknown 2'],
  ['yynn', 'yyyy', COLLIDES, 'refuted 2', 'refuted 2'],
  ['yyny', 'y?yy', COLLIDES, 'refuted 2', 'refuted'],
  ['y?ny', 'yyyy', COLLIDES, 'refuted', 'refuted'],
  ['yy?y', 'yyyy', COLLIDES, 'refuted 2', 'refuted 2'],
])('bijective %s and odd %s, of %s, give %s and %s', async (bijective, parity, update, ...verdicts) => {
  expect(await briefly([scripted({ bijective, parity })], { update })).toEqual(verdicts);
});

test('a fault above a gap says that it may not be the first', async () => {
  const summaryOf = async (parity) => (await decided([scripted({ parity })], { update: SPLITS })).singleCycle.summary;
  expect(await summaryOf('yyny')).toBe('Bit 2 flips an even number of times per lap, so the cycle splits modulo 2^3.');
  expect(await summaryOf('y?ny')).toContain('Bit 1 is undecided');
});

test('a later method fills the gaps of an earlier one, and the argument says which did what', async () => {
  const methods = [
    { work: 1, open: () => undefined },
    scripted({ name: 'a', parity: 'y!?y' }),
    scripted({ name: 'b', parity: 'nyyn' }),
  ];
  const { bijective, singleCycle } = await decided(methods);
  const conclusion = 'The condition holds for every k, so for all n.';
  expect(bijective.argument).toEqual({ method: 'a', allWidths: true, lines: ['a on bijective.', conclusion] });
  expect(singleCycle.argument).toMatchObject({
    method: 'a, b',
    lines: [
      expect.stringContaining('Theorem 6.21'),
      'Bits 0 and 3: a on parity.',
      'Bits 1 and 2: b on parity.',
      conclusion,
    ],
  });
});

test('an error in a method is no gap', async () => {
  const faulty = { work: 1, open: () => ({ bijective: () => Promise.reject(new Error('fault')) }) };
  await expect(decided([faulty, scripted({})])).rejects.toThrow('fault');
});

test.each([
  [['bijective', 'parity'], 'x + 1', [true, true]],
  [['bijective'], 'x + 1', [true, false]],
  [['parity'], 'x + 1', [false, false]],
  [['bijective', 'parity'], 'x + 1 + n', [false, false]],
])('knowing %p of all higher bits of %s holds at all widths: %p', async (above, update, allWidths) => {
  const decisions = await decided([scripted({ above })], { update });
  expect(Object.values(decisions).map(({ argument }) => argument.allWidths)).toEqual(allWidths);
});

test('enumeration alone is exhaustive, and holds at this width only', async () => {
  const { singleCycle } = await decided([enumeration], {}, { scale: Infinity });
  expect(singleCycle).toMatchObject({ evidence: 'exhaustive', argument: { allWidths: false } });
  expect((await decided([scripted({ parity: 'y???' }), enumeration])).singleCycle.evidence).toBe('proved');
});

test('the parities of a round add up, and one undecided clock function leaves it open', async () => {
  const ofRound = (update, scripts) => {
    const provers = scripts.map((script) => scripted(script).open());
    return decided([{ ...scripted({}), open: () => provers.shift() }], { kind: 'wreath', update });
  };
  const briefOf = async (...args) => Object.values(await ofRound(...args)).map(brief);
  expect(await briefOf(['x + 1', 'x + 2'], [{ parity: 'yyny' }, { parity: 'nnyn' }])).toEqual(['holds', 'holds']);
  expect(await briefOf(['x + 1', 'x + 3'], [{}, {}])).toEqual(['holds', 'refuted 0']);
  expect(await briefOf(['x + 1', 'x'], [{}, { parity: 'nn?n' }])).toEqual(['holds', 'unknown 2']);
  expect(await briefOf(['x + 1', 'x'], [{ bijective: 'yy?y' }, { parity: 'nnnn' }])).toEqual([
    'unknown 2',
    'unknown 2',
  ]);
  const { singleCycle } = await ofRound(['x + 1', 'x'], [{}, { parity: 'nnnn', above: [] }]);
  expect(singleCycle.argument).toMatchObject({
    allWidths: false,
    lines: expect.arrayContaining([expect.stringContaining('7.3')]),
  });
});

test('work that was not asked for is left undecided', async () => {
  const methods = [scripted({ parity: 'yynn' })];
  expect(await briefly(methods, { update: SPLITS }, { only: 'parity' })).toEqual(['unknown 3', 'refuted 2']);
  expect(await briefly(methods, { update: SPLITS }, { only: 'bijective' })).toEqual(['holds', 'unknown 0']);
});

describe('with the real methods', () => {
  const decide = (spec, options = {}) => decideUpdate(machineOf(spec), quietContext(), options);

  test.each([
    [{}, {}, ['holds', 'holds', 'holds']],
    [{ update: SPLITS }, {}, ['holds', 'holds', 'refuted 2']],
    [{ update: SPLITS }, { stopAtSplit: true }, ['holds', 'unknown 3', 'refuted 2']],
    [{ update: 'rev(rev(x) + 1)' }, {}, ['refuted', 'holds', 'holds']],
    [{ update: 'rev(x)' }, {}, ['refuted', 'holds', 'refuted']],
    [{ update: 'x + (x*x | 5)', bits: 64 }, { budget: 0 }, ['holds', 'unknown 0', 'unknown 0']],
    // Only the word 1, of the register's tail, makes the update constant.
    [
      { update: 'x*(1 - (c & 1)) + 1', control: { lfsr: { polynomial: [2, 1], start: 1 } } },
      {},
      ['holds', 'refuted 0', 'holds'],
    ],
  ])('%j is a T-function, a bijection and a single cycle (%#)', async (spec, options, verdicts) => {
    expect(Object.values(await decide(spec, options)).map(brief)).toEqual(verdicts);
    expect(await isProvedSound(machineOf(spec), options)).toBe(verdicts.every((verdict) => verdict === 'holds'));
  });

  test('without proofs there is enumeration alone, and no budget', async () => {
    expect((await decide({}, { proofs: false, budget: 0 })).singleCycle).toMatchObject({
      verdict: 'holds',
      evidence: 'exhaustive',
    });
    expect((await decide({})).singleCycle).toMatchObject({ evidence: 'proved', argument: { allWidths: true } });
  });

  test('a refutation holds at its own width, and has a witness', async () => {
    const { bijective, singleCycle } = await decide({ update: COLLIDES });
    const split = (await decide({ update: SPLITS })).singleCycle;
    const leak = (await decide({ update: 'x ^ (x >> 3)' })).compatible;
    for (const { argument } of [bijective, singleCycle, split, leak]) expect(argument.allWidths).toBe(false);
    expect(singleCycle.witness).toEqual(bijective.witness);
    expect(leak.witness).toMatchObject({ inputBit: 3, outputBit: 0, images: [expect.any(String), expect.any(String)] });
  });

  test('several words are judged by columns', async () => {
    const { singleCycle } = await decide({ kind: 'multiword', words: ['u', 'v'], update: ['u + 1', 'v + 1'] });
    expect(singleCycle.summary).toMatch(/^Column 0 does not run through all its values/);
    expect(singleCycle.argument.lines.at(-1)).toBe('For k = 0 they do not.');
  });

  test.each([
    ['3*x', 'holds'],
    ['2*x', 'refuted'],
    ['rev(x)', 'holds'],
    ['x >> 1', 'refuted'],
  ])('that %s is a bijection %s', async (update, verdict) => {
    expect((await decideBijection(machineOf({ update }).updates[0][0], 4)).verdict).toBe(verdict);
  });
});

/** The identity, since the shifts cancel, but not in a way that a rewriting sees. */
const HIDDEN = 'x + (x + 1 >> 1) - (x - (-1) >> 1)';

test.each([
  [{}, {}, ['holds', 'proved', 'structure', true]],
  [{ update: 'x + n' }, {}, ['holds', 'proved', 'structure', false]],
  [{ update: '2*binom(x, 2)' }, {}, ['holds', 'proved', 'structure', false]],
  [{ update: HIDDEN }, {}, ['holds', 'proved', 'decision diagrams', false]],
  [{ update: HIDDEN }, { budget: 0, proofs: false }, ['holds', 'exhaustive', 'enumeration', false]],
  [{ update: HIDDEN }, { budget: 0 }, ['unknown']],
  [{ update: 'x >> 1' }, { budget: 0, proofs: false }, ['refuted', 'proved', 'counterexample', false]],
  [{ kind: 'wreath', update: ['x', HIDDEN] }, { budget: 0 }, ['unknown']],
  [{ kind: 'wreath', update: [HIDDEN, 'x'] }, {}, ['holds', 'proved', 'decision diagrams', false]],
])('%j is shown to be a T-function by the plainest means that will do (%#)', async (spec, options, grounds) => {
  const { verdict, evidence, argument } = await decideCompatible(prepareRound(machineOf(spec), options), options);
  expect([verdict, ...(argument ? [evidence, argument.method, argument.allWidths] : [])]).toEqual(grounds);
});

test('an update that is no T-function is not sound, whatever its levels say', async () => {
  // On inputs below 2^(k+1), bit k is that of x + 1.
  expect(await isProvedSound(machineOf({ update: '(x + 1) ^ (x >> 3)' }), {})).toBe(false);
});

test('every clock function of a round is looked at, up to the first that collides', async () => {
  const ofRound = (update, scripts) => {
    const provers = scripts.map((script) => scripted(script).open());
    return decided([{ ...scripted({}), open: () => provers.shift() }], { kind: 'wreath', update });
  };
  const [sound, open, colliding] = [{}, { bijective: 'yy?y' }, { bijective: 'yyny' }];
  const even = { parity: 'nnnn' };
  expect(brief((await ofRound(['x + 1', 'x'], [sound, { ...open, ...even }])).bijective)).toBe('unknown 2');
  expect(brief((await ofRound(['x', COLLIDES], [{ ...open, ...even }, colliding])).bijective)).toBe('refuted 2');
  const twice = await ofRound([COLLIDES, 'x & ~4'], [colliding, { ...colliding, ...even }]);
  expect(twice.bijective.summary).toContain('step 0');
  const { bijective, singleCycle } = await ofRound(['x + 1', 'x'], [sound, even]);
  expect([bijective.summary, singleCycle.summary]).toEqual([
    'Every clock function permutes the 2^4 states.',
    'One round of the clock functions is a single cycle through all 2^4 states.',
  ]);
});

test('a summary says how far the update is known', async () => {
  const summariesOf = async (script) => Object.values(await decided([scripted(script)])).map(({ summary }) => summary);
  expect(await summariesOf({})).toEqual([
    'The update permutes the 2^4 states.',
    'The update is a single cycle through all 2^4 states.',
  ]);
  expect(await summariesOf({ bijective: 'y???', parity: '????' })).toEqual([
    'It is bijective modulo 2^1, but no method decides bit 1 within its budget.',
    'No method decides bit 0 within its budget.',
  ]);
});

test('a split is rechecked, and what that shows is kept if it speaks of the update itself', async () => {
  const checkedOf = async (spec, recheck = (level) => ({ level })) => {
    const methods = [{ work: 1, open: () => ({ ...scripted({ parity: 'nnnn' }).open(), recheck }) }];
    return (await decideLevels(prepareRound(machineOf(spec), {}).steps, { methods, scale: 1 }, quietContext())).split
      .checked;
  };
  expect(await checkedOf({ update: 'x' })).toEqual({ level: 0 });
  expect(await checkedOf({ kind: 'wreath', update: ['x', 'x + 2'] })).toEqual({});
  expect(await checkedOf({ update: 'x + 4*(x*x | x)' })).toEqual({});
  await expect(checkedOf({ update: 'x' }, () => confirm(false, 'this'))).rejects.toThrow('does not confirm');
});

test('a hard question does not use up the budget of the other', async () => {
  const open = (_, budget) => ({
    ...scripted({}).open(),
    bijective: () => (budget.spend(1), true),
    parity: () => (budget.spend(2), true),
  });
  expect(await briefly([{ ...scripted({}), work: 4, open }])).toEqual(['holds', 'unknown 2']);
});

test('an argument names the terms that were taken out of the update first', async () => {
  const { argument } = (await decideUpdate(machineOf({ bits: 64, update: 'x + 1 + 4*(x*x | x)' }), quietContext()))
    .singleCycle;
  expect(argument.lines).toContainEqual(expect.stringContaining('Proposition 6.23'));
});
