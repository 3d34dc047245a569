import { resolveDesign } from '../../../generators/design/resolve';
import { evaluator } from '../../../generators/graph/evaluate';
import { formula } from '../../../generators/formula/formula';
import { nextClock, referenceMachine } from '../../../generators/machine';
import { quietContext } from '../../../suites/core/context';
import { decideBijection, decideUpdate } from '../../../suites/proofs/update/decide';
import { Random } from '../../../suites/core/random';

const KS = '(x + (x*x | 0x298995d264ebc64d))';
const WILD = '(1 + 2*((x & x**2) + (x**3 | x**4)) / (3 + 4*(5 + 6*x**5)**(x**6 ^ x**7)))**(7 + 8*x**8 / (9 + 10*x**9))';
const DELTA = '(1 + x + 2*(g(x + 1) - g(x)))';
const MAHLER = '(3 + x + 220*binom(x, 2) + 16*binom(x, 8))';
const ADD_XOR =
  '((((x + 0xceac76c87e94f931) ^ 0x27fff0a385e23c74) + 0x8daca6a52a0cda8) ^ 0x8d3b90de38aea504) + 0xbaafc72a83c4eec4';
const XOR_LCG = '((x ^ 0x790e8a9ec516d47d) * 0x4c9336a5b933b84b)';
const LFSR_127 = { lfsr: { polynomial: [127, 63, 0] } };

const plain = (update, bits = 64) => ({ kind: 't-function', bits, update, functions: { g: WILD } });
const wreath = (control, update, bits = 64) => ({ kind: 'wreath', bits, control, update });
const decide = (spec, options = {}, context = {}) =>
  decideUpdate(resolveDesign(spec).machine, quietContext(context), options);
const frozen = (f, bit) => `${f} ^ ((${f} ^ x) & (1 << ${bit}))`;

function imagesOf(spec, { inputs, control, step }) {
  const { machine } = resolveDesign(spec);
  const listed =
    machine.control.kind === 'list' && control ? machine.control.values.indexOf(BigInt(control)) : undefined;
  const clock = BigInt(step ?? listed ?? control ?? 0);
  return inputs.map((input) => referenceMachine(machine).next({ state: BigInt(input), clock }).state);
}

function expectCollision(spec, decision, firstBadBit?) {
  expect([decision.verdict, decision.firstBadBit]).toEqual(['refuted', firstBadBit]);
  expect(new Set(decision.witness.inputs).size).toBe(2);
  expect(imagesOf(spec, decision.witness)).toEqual([0, 1].map(() => BigInt(decision.witness.image)));
}

describe('a single cycle', () => {
  const SOUND = [
    ['0x363ce07d52d710ae775c7571b9d0a329*x + 1', 'structure'],
    ['3*x + 3**x', 'structure'],
    ['-1/(2*x + 1) - x', 'structure'],
    [DELTA, 'structure'],
    [MAHLER, 'structure'],
    [XOR_LCG, 'structure'],
    ['(x + 1) ^ 4*g(x)', 'structure'],
    [ADD_XOR, 'carry automaton'],
    [KS, 'differences'],
    [`${KS} + 16*binom(x, 8)`, 'differences'],
    [KS.replaceAll(/\bx\b/g, '(x ^ 4*g(x))'), 'structure, differences'],
  ];

  describe.each([32, 64, 128, 256])('at %i bits', (bits) => {
    test.each(SOUND)('%s is proved by %s', async (update, method) => {
      const { compatible, bijective, singleCycle } = await decide(plain(update, bits));
      expect([compatible.verdict, bijective.verdict]).toEqual(['holds', 'holds']);
      expect(singleCycle).toMatchObject({ verdict: 'holds', evidence: 'proved', argument: { method } });
    });
  });

  test.each(SOUND.map(([update], index) => [update, 40 + 8 * index]))(
    '%s splits when bit %i is frozen',
    async (f, bit) => {
      const { bijective, singleCycle } = await decide(plain(frozen(`(${f})`, bit), 128));
      expect(bijective.verdict).toBe('holds');
      expect(singleCycle).toMatchObject({ firstBadBit: bit, witness: { modulus: `2^${bit + 1}`, walked: false } });
    },
  );

  test('a low split is walked', async () => {
    const { singleCycle } = await decide(plain(frozen(KS, 9)));
    expect(singleCycle).toMatchObject({ firstBadBit: 9, witness: { returnsAfterRounds: '512', walked: true } });
  });

  test("the automaton's unpaired inputs add up to the even parity", async () => {
    const spec = plain('(x + 1) ^ (((x + 0x1234567) ^ x) & (1 << 50))');
    const { singleCycle } = await decide(spec);
    const images = imagesOf(spec, { inputs: singleCycle.witness.unpairedInputs });
    expect(singleCycle.firstBadBit).toBe(50);
    expect(images.length).toBeGreaterThan(0);
    expect(images.filter((image) => (image >> 50n) & 1n).length % 2).toBe(0);
  });

  test('a fault that a product causes on one input only is found', async () => {
    // Only x = 2^k − 1 carries into bit k, and there bit 200 of the product is 1.
    const { singleCycle } = await decide(plain('(x + 1) ^ (((x + 1) ^ x) & (8*x*x*x + 2*x*x) & (1 << 200))', 256));
    expect(singleCycle.firstBadBit).toBe(200);
  });

  test.each([
    ['x + (x*x | 5)', true],
    ['x + 1', true],
    [ADD_XOR, true],
    ['x + 1 + (x & (1 << 70))', false],
    ['x + 1 + (x & 0x400000000000000000)', false],
    ['(x + 1) ^ (((x + 1) ^ x) & -0x10000000000000000)', false],
    ['x + 2*n + 1', false],
  ])('whether %s is claimed for all n: %s', async (update, allWidths) => {
    expect((await decide(plain(update))).singleCycle).toMatchObject({ verdict: 'holds', argument: { allWidths } });
  });
});

describe('a collision', () => {
  test.each([
    ['x + 1 + (x & (1 << 52))', 52],
    [`${KS} ^ (x & (${KS} ^ x) & (1 << 61))`, 61],
    [`${KS} ^ (x*x*x & (1 << 40))`, 40],
    ['(x + 1) ^ (x & ((x + 1) ^ x) & (1 << 63))', 63],
    [`${DELTA} + (x & (1 << 40))`, 40],
    ['((x + 4*g(x)) + 1) ^ ((x + 4*g(x)) & (((x + 4*g(x)) + 1) ^ (x + 4*g(x))) & (1 << 45))', 45],
    ['x*x', 1],
  ])('%s collides at bit %i, and the witness does at the full width', async (update, bit) => {
    const { bijective, singleCycle } = await decide(plain(update));
    expectCollision(plain(update), bijective, bit);
    expect(singleCycle.verdict).toBe('refuted');
  });

  test('a split below a collision is the first bad bit of the cycle', async () => {
    const { bijective, singleCycle } = await decide(plain(`(${frozen('(x + 1)', 20)}) + (x & (1 << 50))`));
    expect([singleCycle.firstBadBit, bijective.firstBadBit]).toEqual([20, 50]);
  });

  test('one expression is decided for every value of its other variables', async () => {
    const decision = (text) => decideBijection(formula(text, 64, ['x', 'c']).root, 64);
    expect((await decision('x*(2*c + 1) + (c >> 3)')).verdict).toBe('holds');
    const { witness, firstBadBit } = await decision('x ^ (x & c & (c << 1) & (1 << 40))');
    const evaluate = evaluator([formula('x ^ (x & c & (c << 1) & (1 << 40))', 64, ['x', 'c']).root]);
    const [left, right] = witness.inputs.map((x) => evaluate({ x: BigInt(x), c: BigInt(witness.control) }));
    expect([firstBadBit, left]).toEqual([40, right]);
  });
});

describe('compatibility', () => {
  const weights = Array.from({ length: 64 }, (_, j) => `${4 * j + 1}*2**${j}*bit(x, ${j})`);

  test.each([
    '((x >> 3) << 3) + (x & 7) + 1',
    `${KS} + bit(x, 30)*2**40`,
    `${KS} + 2**33*bit(x, 30)*bit(x, 31)`,
    'rev(rev(x)) + (x*x | 5)',
    'rotl(rotr(x + 1, 7), 7)',
    `1 + ${weights.join(' + ')}`,
  ])('%.60s is a T-function, and a single cycle', async (update) => {
    expect(Object.values(await decide(plain(update))).map(({ verdict }) => verdict)).toEqual([
      'holds',
      'holds',
      'holds',
    ]);
  });

  test('decision diagrams prove what rewriting cannot', async () => {
    const { compatible } = await decide(plain('x + (((x << 3) + (x << 4)) >> 3)'), { budget: 0.1 });
    expect(compatible).toMatchObject({ verdict: 'holds', argument: { method: 'decision diagrams' } });
  });

  test.each([
    '(x + 1) ^ (x >> 47)',
    'x + bit(x, 41)*2**40',
    '1 + x + 4*binom(x, 8)',
    'rotl(x, 1) + 1',
    'x ^ (((x ^ 0x5a5a5a5a5a5a) + 1 ^ x ^ 0x5a5a5a5a5a5a) >> 48 & 1)',
  ])('%s is not, as two inputs show', async (update) => {
    const { witness } = (await decide(plain(update))).compatible;
    const [inputs, images] = [witness.inputs.map(BigInt), imagesOf(plain(update), witness)];
    expect(BigInt.asUintN(witness.inputBit, inputs[0] ^ inputs[1])).toBe(0n);
    expect(BigInt.asUintN(witness.inputBit, images[0] ^ images[1])).not.toBe(0n);
  });

  test('other maps are searched and walked, and never passed unseen', async () => {
    const random = plain('x*x + (x >> 3) + 1', 32);
    expectCollision(random, (await decide(random)).bijective);
    const singular = plain('x ^ (x >> 7) ^ (x << 9)');
    expectCollision(singular, (await decide(singular)).singleCycle);
    expect((await decide(plain('rotl(5*x, 7)'))).singleCycle.witness).toMatchObject({
      returnsAfterRounds: '1',
    });
    expect((await decide(plain('rev(rev(x) + 1)', 16))).singleCycle).toMatchObject({
      verdict: 'holds',
      evidence: 'exhaustive',
    });
    expect((await decide(plain('rev(rev(x) + 1)'))).singleCycle).toMatchObject({ verdict: 'unknown', certainBits: 0 });
  });
});

describe('a wreath product', () => {
  const random = new Random('constants');
  const evens = Array.from({ length: 3001 }, () => random.bits(128) & ~1n);

  test('with thousands of control words, the parity of their sum decides', async () => {
    expect((await decide(wreath(evens, `c + ${KS}`, 128))).singleCycle.verdict).toBe('holds');
    expect((await decide(wreath([...evens, 0, 1], `c + ${KS}`, 128))).singleCycle.firstBadBit).toBe(0);
  });

  test('one step of a list can spoil one bit', async () => {
    const steps = ['x + 1', KS, XOR_LCG];
    expect((await decide(wreath(undefined, steps))).singleCycle.verdict).toBe('holds');
    expect((await decide(wreath(undefined, steps.with(1, frozen(KS, 47))))).singleCycle.firstBadBit).toBe(47);
    const collides = wreath(undefined, steps.with(2, 'x + 1 + (x & (1 << 9))'));
    expectCollision(collides, (await decide(collides)).bijective, 9);
  });

  test.each([64, 256])('an LFSR of period 2^127 − 1 needs no walk at %i bits', async (bits) => {
    for (const update of [`c + ${KS}`, `c ^ ${KS}`, 'x + (x*x | c | 5)', '(4*c + 1)*x + 1 + 2*(c >> 7)']) {
      expect((await decide(wreath(LFSR_127, update, bits))).singleCycle.verdict).toBe('holds');
    }
    expect((await decide(wreath(LFSR_127, `c + (${frozen(KS, 60)})`, bits))).singleCycle.firstBadBit).toBe(60);
    const collides = wreath(LFSR_127, '(x + 1) ^ (x & c & (1 << 50))', bits);
    expectCollision(collides, (await decide(collides)).bijective, 50);
  });

  test.each([
    // (X + 1)(X^15 + X + 1) and (X + 1)^2 (X^15 + X + 1), from starts with an even and an odd number of ones.
    [[16, 15, 2, 0], 1],
    [[16, 15, 2, 0], 3],
    [[17, 15, 3, 2, 1, 0], 1],
  ])('the long cycle of the reducible LFSR %j from %i is summed as its list would be', async (polynomial, start) => {
    const control = { lfsr: { polynomial, start } };
    const lfsr = resolveDesign(wreath(control, 'x')).machine.control;
    const list = [BigInt(start)];
    for (let c = nextClock(lfsr, list[0]); c !== list[0]; c = nextClock(lfsr, c)) list.push(c);
    for (const update of [`c + ${KS}`, `(c >> 15) + 1 + ${KS}`]) {
      const { machine } = resolveDesign(wreath(control, update));
      const listed = await decideUpdate({ ...machine, control: { kind: 'list', values: list } }, quietContext());
      const { verdict, firstBadBit } = (await decideUpdate(machine, quietContext())).singleCycle;
      expect([verdict, firstBadBit]).toEqual([listed.singleCycle.verdict, listed.singleCycle.firstBadBit]);
    }
  });
});

describe('several words', () => {
  const twoWords = (update) => ({
    kind: 'multiword',
    bits: 128,
    words: ['u', 'v'],
    let: { s: '((u & v) + 1) ^ (u & v)' },
    update,
  });

  test.each([
    [['u ^ s', 'v ^ (s & u)'], 'carry automaton'],
    [['u ^ (s & (u ^ ~v))', 'v ^ (s & (u ^ v))'], 'carry automaton'],
    [['u ^ s ^ 4*u*v', 'v ^ (s & u) ^ 4*v*v'], 'differences'],
  ])('%j is proved by %s', async (update, method) => {
    expect((await decide(twoWords(update))).singleCycle).toMatchObject({ verdict: 'holds', argument: { method } });
  });

  test('faults are counted in columns', async () => {
    expect((await decide(twoWords(['u ^ s ^ 4*u*v', 'v ^ (s & u & ~(1 << 77))']))).singleCycle.firstBadBit).toBe(77);
    const collides = twoWords(['u ^ s ^ (v & (1 << 66))', 'v ^ (s & u)']);
    expectCollision(collides, (await decide(collides)).bijective, 66);
  });

  test('sixteen words with products are decided', async () => {
    const words = Array.from({ length: 16 }, (_, index) => `x${index}`);
    const update = words.map(
      (word, index) => `${word} ^ (${['s', ...words.slice(0, index)].join(' & ')}) ^ 2*x0*${word}`,
    );
    const spec = { kind: 'multiword', bits: 32, words, update, let: { a: words.join(' & '), s: '(a + 1) ^ a' } };
    expect((await decide(spec)).singleCycle.verdict).toBe('holds');
  });
});

describe('budgets', () => {
  test('what a budget leaves open is unknown, with the width that is certain', async () => {
    const decisions = [0.0002, 0.0005].map((budget) => decide(plain(frozen(KS, 250), 256), { budget }));
    const [less, more] = (await Promise.all(decisions)).map(({ singleCycle }) => singleCycle);
    expect([less.verdict, more.verdict]).toEqual(['unknown', 'unknown']);
    expect(less.certainBits).toBeGreaterThan(0);
    expect(more.certainBits).toBeGreaterThan(less.certainBits);
  });

  test('a long formula ends within them, and the same way twice', async () => {
    const spec = plain(
      `x + 1 + (${Array.from({ length: 300 }, (_, index) => `(x*x & ${4 * index}*x)`).join(' + ')})`,
      256,
    );
    expect(await decide(spec, { budget: 0.05 })).toEqual(await decide(spec, { budget: 0.05 }));
  });

  test('asking for the cycle alone ends at its first fault', async () => {
    const { singleCycle } = await decide(plain('x + 2'), { proofs: false, stopAtSplit: true });
    expect(singleCycle).toMatchObject({ firstBadBit: 0, evidence: 'exhaustive' });
  });
});

test('a binomial of the control word is not claimed for all widths, since it reads bits that a narrow word lacks', async () => {
  const at = async (bits) => (await decide(wreath([8, 0, 0], 'x + (binom(c, 8) + 1)', bits))).singleCycle;
  expect(await at(3)).toMatchObject({ verdict: 'holds', argument: { allWidths: false } });
  expect(await at(4)).toMatchObject({ verdict: 'refuted', firstBadBit: 0 });
});

test("a collision in an LFSR's tail says nothing of the round", async () => {
  // The control words are 1, 2, 2, …
  const control = { lfsr: { polynomial: [2, 1], start: 1 } };
  expect(await decide(wreath(control, 'x + 1 - (c & 1)*x'))).toMatchObject({
    bijective: { verdict: 'refuted', firstBadBit: 0 },
    singleCycle: { verdict: 'holds' },
  });
  expect((await decide(wreath(control, 'x + (x*x | 1) - (c & 1)*x'))).singleCycle.firstBadBit).toBe(2);
});

test.each([
  ['x + (x*x | 5) + 2*(4*(binom(x, 7)*binom(x, 7)))', 3],
  ['x + 1 + ((4*binom(x, 8)) & 0x10000000000000003)', 64],
  ['x + 1 + 8*((4*binom(x, 2)) & 0x100000001)*(x & 0x100000001)', 32],
])('%s holds at %i bits by a step that needs that width, so not for all', async (update, bits) => {
  const { singleCycle } = await decideUpdate(
    resolveDesign({ kind: 't-function', bits, update }).machine,
    quietContext(),
  );
  expect(singleCycle).toMatchObject({ verdict: 'holds', argument: { allWidths: false } });
});
