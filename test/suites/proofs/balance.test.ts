import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { resolveDesign } from '../../../generators/design/resolve';
import { type Machine, nextClock, referenceMachine, startOf, stateBits } from '../../../generators/machine';
import { decideBalance } from '../../../suites/proofs/balance';
import type { Refuted } from '../../../suites/proofs/common/decision';

const RUNS = Number(process.env.BALANCE_RUNS ?? 700);

const machineOf = (spec) => resolveDesign({ kind: 't-function', update: 'x + 1', ...spec }).machine;
const wreath = (control, rest) => machineOf({ kind: 'wreath', control, update: 'x + c', ...rest });
const LONG_LFSR = { polynomial: [127, 63, 0], start: 4 };

const randomWord = (label, bits) =>
  BigInt.asUintN(bits, BigInt(`0x${createHash('sha256').update(String(label)).digest('hex')}`));

function abc(bits, weight) {
  const weights = Array.from({ length: bits }, (_, j) => BigInt.asUintN(bits, weight(j)));
  return resolveDesign({ kind: 'abc', bits, lfsr: LONG_LFSR, a: [1, 4, 8], b: [4, 8], d: 7, weights }).machine;
}

const soundWeight = (j) => (randomWord(j, 256) | 1n) << BigInt(j);

function expectRealCollision(machine: Machine, { witness }: Refuted) {
  let { clock } = startOf(machine);
  for (let step = 0; step < Number(witness.step ?? 0); step++) clock = nextClock(machine.control, clock);
  const inputs = (witness.inputs as string[]).map(BigInt);
  expect(new Set(inputs).size).toBe(2);
  const images = inputs.map((state) => String(referenceMachine(machine).output({ state, clock })));
  expect(images).toEqual([witness.image, witness.image]);
}

describe('at full width', () => {
  it.each([
    ['x >> 32', 32],
    ['x', 5],
    ['rev(x)', 64],
    ['5*rotl(x, 1) + 3', 64],
    ['x ^ (x >> 7)', 64],
    ['x ^ rotl(x, 5) ^ rotl(x, 23)', 64],
    ['(x + (x*x | 5)) >> 40', 24],
    ['g(rotl(x, 1))', 64],
    ['(x >> 32) ^ x', 32],
    ['(x >> 32) + x*x', 32],
    ['mix(mix(x) * 0xff51afd7ed558ccd) * 0xc4ceb9fe1a85ec53 >> 16', 48],
    ['g(mix((g(x) >> 16) * 77 & 0xffffffffffff))', 48],
    ['rotl(x * (2*x + 1), 5)', 64],
    ['rev(1/(2*rev(x) + 1) * 2 + 3**rev(x) * 2 + rev(x))', 64],
  ])('%s is proved balanced in %i bits', async (output, outputBits) => {
    const functions = { g: 'x + (x*x | 5)', mix: 'x ^ (x >> 33)' };
    const decision = await decideBalance(machineOf({ bits: 64, functions, output, outputBits }));
    expect(decision).toMatchObject({ verdict: 'holds', evidence: 'proved' });
  });

  it.each(['x*x', '(x >> 1) * 3', 'rev(x + (x & 0x400000000000))', 'x | 4', '7'])(
    '%s is refuted by a colliding pair',
    async (output) => {
      const machine = machineOf({ bits: 64, output });
      const decision = await decideBalance(machine);
      expect(decision.verdict).toBe('refuted');
      expectRealCollision(machine, decision as Refuted);
    },
  );

  it.each([
    ['(x*x) >> 2', 'exhaustive'],
    ['rev(x*5) & (rev(x*5) >> 32)', 'proved'],
    ['(x*x >> 32) & (x*x*x >> 32)', 'sampled'],
  ])('the bias of %s is found (%s)', async (output, evidence) => {
    const decision = await decideBalance(machineOf({ bits: 64, output, outputBits: 32 }));
    expect(decision).toMatchObject({ verdict: 'refuted', evidence });
  });

  it('a singular linear map is refuted by a sum of bits that never changes', async () => {
    const { witness } = (await decideBalance(machineOf({ bits: 64, output: 'x ^ rotl(x, 6)' }))) as Refuted;
    const [first, ...rest] = witness.constantXorOfBits as number[];
    expect(rest).toEqual(Array.from({ length: 31 }, (_, index) => first + 2 * index + 2));
  });

  it('a bias too small to find is unknown', async () => {
    const decision = await decideBalance(machineOf({ bits: 128, output: 'x*x >> 96', outputBits: 32 }));
    expect(decision.verdict).toBe('unknown');
  });

  it.each([32, 64, 256])('the ABC template is proved balanced at %i bits', async (bits) => {
    expect(await decideBalance(abc(bits, soundWeight))).toMatchObject({ verdict: 'holds', evidence: 'proved' });
  });

  it.each([
    ['random weights', 32, (j) => randomWord(j, 32)],
    ['one weight doubled', 128, (j) => soundWeight(j) << BigInt(j === 40)],
    ['one weight too odd', 128, (j) => soundWeight(j) >> BigInt(j === 40)],
  ])('a filter with %s collides', async (_, bits, weight) => {
    const machine = abc(bits, weight);
    expectRealCollision(machine, (await decideBalance(machine)) as Refuted);
  });

  it('random weights at 64 bits are refuted by their valuations', async () => {
    expect(await decideBalance(abc(64, (j) => randomWord(j, 64)))).toMatchObject({
      verdict: 'refuted',
      witness: { noWeightOfValuation: expect.any(Number) },
    });
  });

  it('control words count only if they occur', async () => {
    const output = 'rev(x*c)';
    expect((await decideBalance(wreath([3, 5, 7], { bits: 64, output }))).verdict).toBe('holds');
    expect(await decideBalance(wreath([3, 5, 6], { bits: 64, output }))).toMatchObject({ witness: { step: 2 } });
    expect((await decideBalance(wreath({ lfsr: LONG_LFSR }, { bits: 64, output }))).verdict).toBe('refuted');
    const odd = wreath({ lfsr: LONG_LFSR }, { bits: 64, output: 'rev(x*(c | 1)) + c*c' });
    expect((await decideBalance(odd)).verdict).toBe('holds');
  });

  it('a rotation by the control word is proved once every count has occurred', async () => {
    const machine = wreath({ lfsr: LONG_LFSR }, { bits: 32, output: 'rotl(x, c & 31)' });
    expect(await decideBalance(machine)).toMatchObject({ verdict: 'holds', evidence: 'proved' });
  });

  it('an LFSR too long to walk gives no pass for the words that were tried', async () => {
    const rare = wreath(
      { lfsr: LONG_LFSR },
      { bits: 64, output: 'x * (1 ^ (((c ^ 0x123456789abcdef) - 1 & ~(c ^ 0x123456789abcdef)) >> 63))' },
    );
    expect((await decideBalance(rare, { budget: 0.02 })).verdict).toBe('unknown');
  });

  it('one word that is mixed bijectively is enough', async () => {
    const output = 'rotl(a * (2*a + 1), 7) * 5 + b*b';
    const machine = machineOf({ kind: 'multiword', bits: 64, words: ['a', 'b'], update: ['a + 1', 'b + a'], output });
    expect((await decideBalance(machine)).verdict).toBe('holds');
  });
});

describe('against brute force', () => {
  /** Compositions of steps that are bijections for some of their constants, and of arbitrary expressions. */
  function outputs(variables) {
    const leaf = fc.oneof(
      fc.constantFrom('x', 'x', 'x', 'x', ...variables, ...variables.map((name) => `(${name} & 2)`)),
      fc.nat(70).map(String),
    );
    const small = fc.integer({ min: 1, max: 5 });
    const { term } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 2 },
        leaf,
        fc.tuple(tie('term'), fc.constantFrom(...'+-*&|^'), tie('term')).map(([a, op, b]) => `(${a} ${op} ${b})`),
        fc.tuple(tie('term'), fc.constantFrom('>>', '<<'), small).map(([a, op, k]) => `(${a} ${op} ${k})`),
        fc.tuple(fc.constantFrom('rotl', 'bit', 'binom'), tie('term'), small).map(([f, a, k]) => `${f}(${a}, ${k})`),
        fc.tuple(tie('term'), tie('term')).map(([a, b]) => `((${a} | 1) ** (zero + ${b}))`),
      ),
    }));
    const step = fc.tuple(term, leaf, small, fc.nat(15)).map(([any, k, r, choice]) => {
      const forms = [any, `x + 2*${any}`, `x ^ (${any} << ${r})`, `x ^ (${any} >> ${r})`, `x * (${k} | 1)`, `x * ${k}`];
      forms.push(
        `rotl(x, ${r})`,
        'rev(~x)',
        `x >> ${r}`,
        `x - ${k}`,
        `x ^ rotl(x, ${r}) ^ rotl(${k}, 1)`,
        'x + x*x + 1',
      );
      return [...forms, `x + ${k}*bit(x, ${r})`, 'x / (2*x + 1)', `1/(x*x + x + 1) + ${k}`, `x + (x*x | ${k})`][choice];
    });
    return fc.array(step, { minLength: 1, maxLength: 4 }).map((steps) => ({
      let: Object.fromEntries([
        ['zero', '0*x'],
        ...steps.map((text, i) => [`s${i}`, i ? text.replace(/\bx\b/g, `s${i - 1}`) : text]),
      ]),
      output: `s${steps.length - 1}`,
    }));
  }

  const widths = (max) =>
    fc.tuple(fc.integer({ min: 2, max }), fc.constantFrom(0, 0, 1, 2, 3)).map(([bits, cut]) => {
      return { bits, outputBits: Math.max(1, bits - cut) };
    });
  const controls = fc.oneof(
    fc.array(fc.nat(63), { minLength: 1, maxLength: 3 }),
    fc.constant({ lfsr: { polynomial: [3, 1, 0] } }),
  );
  const multiword = { kind: 'multiword', words: ['y', 'x'], update: ['y + 1', 'x + y'] };
  const specs = fc.oneof(
    fc.tuple(widths(8), outputs([])),
    fc.tuple(
      widths(6),
      outputs(['c']),
      controls.map((control) => ({ kind: 'wreath', control, update: 'x + c' })),
    ),
    fc.tuple(widths(4), outputs(['y']), fc.constant(multiword)),
  );

  function isBalanced(machine: Machine) {
    const { output } = referenceMachine(machine);
    const clocks = new Set([startOf(machine).clock]);
    for (const clock of clocks) clocks.add(nextClock(machine.control, clock));
    return [...clocks].every((clock) => {
      const counts = new Array(2 ** machine.outputBits).fill(0);
      for (let state = 0n; state < 2 ** stateBits(machine); state++) counts[Number(output({ state, clock }))]++;
      return new Set(counts).size === 1;
    });
  }

  it('every verdict is right, and every method gives both', async () => {
    const seen = new Set();
    for (const parts of fc.sample(fc.noBias(specs), { seed: 2006, numRuns: RUNS })) {
      const spec = Object.assign({}, ...parts);
      const machine = machineOf(spec);
      const verdict = isBalanced(machine) ? 'holds' : 'refuted';
      for (const proofs of [true, false]) {
        const decision = await decideBalance(machine, { proofs });
        expect({ spec, verdict: decision.verdict }).toEqual({ spec, verdict });
        if (decision.verdict === 'unknown') continue;
        if (decision.verdict === 'refuted' && decision.summary.includes('both give')) {
          expectRealCollision(machine, decision);
        }
        for (const method of decision.argument.method.split(', ')) seen.add(`${method.split(' ')[0]} ${verdict}`);
      }
    }
    const methods = ['weighted', 'elimination', 'bijectivity', 'counting'];
    expect([...seen]).toEqual(expect.arrayContaining(methods.flatMap((name) => [`${name} holds`, `${name} refuted`])));
  });
});
