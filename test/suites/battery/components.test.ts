import fc from 'fast-check';
import { resolveDesign } from '../../../generators/design/resolve';
import { designSubject } from '../../../generators/keystream';
import { quietContext } from '../../../suites/core/context';
import { declaredTests } from '../../../suites/battery/components';
import { seededBytes } from '../../../suites/core/random';
import { cipher, take } from '../../support/plugins';

const LEAK = 'declared/lfsr-leak';
const COLLISIONS = 'declared/output-collisions';

async function run(subject, id, maxBytes = 1 << 18) {
  return (await declaredTests(subject, { maxBytes }, quietContext({ only: [id] }))).findings[0];
}
const design = (spec) => designSubject(resolveDesign({ kind: 't-function', update: 'x + 1', ...spec }), 'd');

describe(LEAK, () => {
  test('counts what a bit-by-bit sum counts, at any word width', async () => {
    const sound = await cipher('aes-ctr');
    const bytes = take(await sound.open(), 8000);
    const taps = fc.uniqueArray(fc.integer({ min: 1, max: 70 }), { minLength: 1, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 130 }), taps, async (wordBits, exponents) => {
        const lfsr = [...exponents, 0];
        const { values } = (await run({ ...sound, wordBits, lfsr }, LEAK, 8000)) as never as {
          values: Record<string, number>;
        };
        const words = 8 * Math.floor((64000 / wordBits - Math.max(...lfsr)) / 8);
        const bit = (at) => (bytes[at >> 3] >> (at & 7)) & 1;
        let zeros = 0;
        for (let t = 0; t < words; t++)
          zeros += lfsr.reduce((sum, tap) => sum ^ bit((t + tap) * wordBits + values.bit), 1);
        expect(values.fraction).toBe((values.commoner ? words - zeros : zeros) / words);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('finds the bias of 4/7 in bit 16 of ABC when its coefficients are even, and none when they are not', async () => {
    const words = new Uint32Array(seededBytes('even', 4 * 31).buffer);
    const set = Object.fromEntries([...words].map((word, j) => [`e_${j}`, String((word & ~1) >>> 0)]));
    expect(await run(await cipher('abc-v3', { set }), LEAK)).toMatchObject({
      status: 'fail',
      values: { leakingBits: [16], fraction: expect.closeTo(4 / 7, 1.8) },
    });
    expect((await run(await cipher('abc-v3'), LEAK)).status).toBe('pass');
  });

  test('reads the taps of a design in the right direction', async () => {
    const control = { lfsr: { polynomial: [31, 3, 0] } };
    const subject = design({ kind: 'wreath', bits: 16, control, update: 'c + x + (x*x | 5)', output: '(x & ~32) ^ c' });
    expect(await run(subject, LEAK)).toMatchObject({ status: 'fail', values: { fraction: 1 } });
    expect((await run(subject, LEAK)).values.leakingBits).toContain(5);
  });

  test('is skipped on too little keystream', async () => {
    expect((await run(await cipher('abc-v3'), LEAK, 512)).status).toBe('skipped');
  });
});

describe(COLLISIONS, () => {
  test('gives a pair on which the filter of ABC collides', async () => {
    const subject = await cipher('abc-v3');
    const { status, witness } = await run(subject, COLLISIONS);
    const inputs = (witness.inputs as string[]).map(BigInt);
    expect([status, new Set(inputs).size]).toEqual(['fail', 2]);
    expect(inputs.map((input) => String(subject.outputFunction.apply(input)))).toEqual([
      witness.output,
      witness.output,
    ]);
  });

  test.each([
    ['pass', { bits: 16, output: 'rev(x) * 5' }],
    ['pass', { bits: 64, outputBits: 16, output: '(x * 0x9e3779b97f4a7c15) >> 48' }],
    ['pass', { bits: 9, outputBits: 8 }],
    ['fail', { bits: 64, outputBits: 16, output: '(x >> 48) * (x >> 48)' }],
    ['fail', { bits: 128, output: 'x & ~(1 << 90)' }],
    ['fail', { kind: 'wreath', bits: 12, control: [1, 3, 4], output: 'x * c' }],
    ['fail', { kind: 'multiword', bits: 16, words: ['a', 'b'], update: ['a + 1', 'b'], output: 'a & b' }],
  ])('is a %s for %j', async (status, spec) => {
    expect((await run(design(spec), COLLISIONS)).status).toBe(status);
  });
});

describe.each(['aes-ctr', 'chacha20'])('%s', (name) => {
  test('passes what applies to it, and nothing else is listed', async () => {
    const { findings } = await declaredTests(await cipher(name), {}, quietContext());
    expect(findings).toMatchObject([{ id: COLLISIONS, status: 'pass' }]);
  });

  test('gives p-values that are not too small, under the taps of ABC', async () => {
    const subject = await cipher(name);
    const pValues = [];
    for (let index = 0; index < 200; index++) {
      const keying = { ...subject.keying, key: seededBytes(`key ${index}`, subject.keying.key.length) };
      const keyed = { name, wordBits: 32, keying, lfsr: [127, 63, 0], open: () => subject.open(keying) };
      pValues.push((await run(keyed, LEAK, 1 << 13)).values.p);
    }
    expect(Math.min(...pValues)).toBeGreaterThan(1e-4);
    expect(pValues.filter((p) => p < 0.1).length).toBeLessThan(32);
  });
});
