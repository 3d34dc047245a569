// Each attack on ciphers with a planted flaw, whose witness is then checked by hand.
import { createHash } from 'node:crypto';
import { subjectOf } from '../../../../generators/keystream';
import { range } from '../../../../generators/range';
import { withFlips } from '../../../../suites/battery/keys/inputs';
import { cipher } from '../../../support/plugins';
import { attack, keyed, shake, startOf, trivium } from './support';

const bitOf = (bytes, bit) => (bytes[bit >> 3] >> (bit & 7)) & 1;
const withBit = (bytes, bit, value) => withFlips(bytes, bitOf(bytes, bit) === value ? [] : [bit]);
/** True with the given chance, and independent of the keystream. */
const sometimes = (chance, ...parts) =>
  createHash('md5').update(Buffer.concat(parts)).digest().readUInt32LE() < chance * 2 ** 32;

const MIX = { f: '(x ^ x >> 32) * 0xd6e8feb86659fd93', mix: 'f(f(f(x))) ^ f(f(f(x))) >> 32' };
const counter = (keys) =>
  subjectOf({
    kind: 't-function',
    bits: 64,
    functions: MIX,
    update: 'x + 0x9e3779b97f4a7c15',
    output: 'mix(x)',
    ...keys,
  });

describe('keys/equivalent', () => {
  async function expectTwins(subject, settings = {}) {
    const { status, witness, values } = await attack('equivalent', subject, settings);
    expect(status).toBe('fail');
    const { key, iv, otherKey = key, otherIv = iv } = witness as Record<string, string>;
    expect([key, iv]).not.toEqual([otherKey, otherIv]);
    expect(await startOf(subject, 4096, key, iv)).toEqual(await startOf(subject, 4096, otherKey, otherIv));
    return values;
  }

  test('two top bits that cancel, at every key', async () => {
    const subject = keyed(16, 4, (length, key, iv) =>
      shake(length, withFlips(key, bitOf(key, 127) ? [31, 127] : []), iv),
    );
    expect((await expectTwins(subject)).share).toBe(1);
  });

  test('an IV that is hashed to 20 bits, by the birthday bound', async () => {
    const subject = keyed(4, 8, (length, key, iv) => shake(length, key, shake(3, iv).with(2, shake(3, iv)[2] & 15)));
    expect((await expectTwins(subject, { work: 2 ** 14 })).share).toBe(0);
  });

  test('keystreams that only begin alike are not equivalent', async () => {
    const late = (length, key) => Buffer.concat([shake(2000, key.subarray(1)), shake(length, key)], length);
    expect((await attack('equivalent', keyed(4, 0, late))).status).toBe('pass');
  });

  test('one seed that is replaced by another is found from the graph alone', async () => {
    const subject = counter({ keyBytes: 8, setup: { x: 'k0 + (k0 == 0) * 0x853c49e6748fea9b' } });
    expect((await attack('equivalent', subject, { proves: false })).status).toBe('pass');
    await expectTwins(subject);
  });

  test('a key that is longer than the state fails by counting', async () => {
    const subject = counter({ keyBytes: 16, setup: { x: 'mix(mix(k0) + k1) + mix(mix(k1) + k0 + 1)' } });
    const witness = { inputBits: 128, stateBits: 64 };
    expect(await attack('equivalent', subject)).toMatchObject({ status: 'fail', evidence: 'proved', witness });
  });

  test('a setup that can be undone is proved one to one, unless its warm-up may merge states', async () => {
    const keys = { keyBytes: 8, ivBytes: 4, setup: { x: 'mix(k0) + v0' }, discard: 500 };
    expect(await attack('equivalent', counter(keys))).toMatchObject({ status: 'pass', evidence: 'proved' });
    const merging = counter({ ...keys, update: 'x + mix(x)' });
    expect(await attack('equivalent', merging)).toMatchObject({ status: 'pass', evidence: 'sampled' });
  });
});

describe('keys/shifted', () => {
  test.each([
    ['whole bytes', 8 * 40],
    ['bits', 13],
  ])('an IV that skips %s', async (_, step) => {
    const skipping = (length, key, iv) => {
      const shift = step * iv[3];
      const bytes = shake(length + (shift >> 3) + 1, key, iv.subarray(0, 3)).subarray(shift >> 3);
      return bytes.subarray(0, length).map((byte, at) => (byte | (bytes[at + 1] << 8)) >> (shift & 7));
    };
    const { status, witness, summary } = await attack('shifted', keyed(4, 4, skipping));
    const [first, second] = [witness!.iv, witness!.otherIv].map((iv) => parseInt(String(iv).slice(6), 16));
    expect([status, witness!.shiftBits]).toEqual(['fail', step * (second - first)]);
    expect(summary).toMatch(/under 8 of 8 fresh keys/);
  });

  test('a short cycle, on which random seeds fall near each other', async () => {
    const subject = counter({ keyBytes: 8, update: 'x + 1 & 0xfffff', setup: { x: 'mix(k0) >> 44' } });
    expect((await attack('shifted', subject)).status).toBe('fail');
  });

  test('equal keystreams are not shifted ones', async () => {
    expect(
      (
        await attack(
          'shifted',
          keyed(4, 4, (length, key) => shake(length, key)),
        )
      ).status,
    ).toBe('pass');
  });
});

describe('keys/related', () => {
  test('seeds of a multiplicative generator', async () => {
    const subject = subjectOf({
      ...{ kind: 't-function', bits: 128, update: 'x * 0xda942042e4dd58b5a8442658901344a5', output: 'x >> 64' },
      ...{ outputBits: 64, keyBytes: 8, setup: { x: '2*k0 + 1' }, discard: 4 },
    });
    expect((await attack('related', subject)).summary).toMatch(/depend on each other/);
  });

  test('an IV that enters linearly, behind a sound key', async () => {
    const linear = (length, key, iv) =>
      range(8 * iv.length)
        .filter((bit) => bitOf(iv, bit))
        .map((bit) => shake(length, key, Uint8Array.of(bit)))
        .reduce((sum, stream) => sum.map((byte, at) => byte ^ stream[at]), shake(length, key));
    const { summary, witness } = await attack('related', keyed(4, 2, linear), { work: 2 ** 8 });
    expect([summary, witness!.ivs]).toEqual([expect.stringMatching(/fails on their XOR/), expect.any(Array)]);
  });

  test('weak keystreams that are independent pass', async () => {
    const stuck = (length, key, iv) => shake(length, key, iv).map((byte, at) => (at % 4 === 0 ? byte | 1 : byte));
    expect(await attack('related', keyed(4, 4, stuck))).toMatchObject({
      status: 'pass',
      summary: expect.stringMatching(/left out/),
    });
  });

  test('the equation of Mir-1 holds wherever two keystreams agree in the byte', async () => {
    const subject = await cipher('mir-1');
    const { witness, values } = await attack('related', subject, { work: 2 ** 18 });
    const { key, iv, otherIv, agreeingByte, equationBits } = witness as Record<string, never>;
    const [one, other] = await Promise.all(
      [iv, otherIv].map((own) => startOf(subject, 2 * Number(values.bytesEach), key, own)),
    );
    const difference = one.map((byte, at) => byte ^ other[at]);
    const parities = range(difference.length / 8 - 2)
      .filter((word) => difference[8 * word + 8 + agreeingByte] === 0)
      .map((word) => (equationBits as number[]).reduce((sum, bit) => sum ^ bitOf(difference, 64 * word + bit), 0));
    expect([parities.length > 400, new Set(parities).size]).toEqual([true, 1]);
  });
});

describe('keys/first-bytes', () => {
  const planted = (chance, change) =>
    keyed(8, 0, (length, key) => {
      const bytes = shake(length, key);
      return sometimes(chance, key) ? bytes.with(200, change(bytes[200])) : bytes;
    });

  test.each([
    ['a value', planted(0.03, () => 77), [77]],
    ['a bit', planted(0.2, (byte) => byte | 8), range(256).filter((value) => value & 8)],
    ['a third of the values', planted(0.4, (byte) => 3 * (byte % 85)), expect.arrayContaining([0, 30, 252])],
  ])('%s that comes too often', async (_, subject, byteValues) => {
    const finding = await attack('first-bytes', subject, { work: 2 ** 14 });
    expect(finding).toMatchObject({ status: 'fail', witness: { byte: 200, byteValues } });
  });

  test('the bias that a pass names is seen', async () => {
    const { status, values } = await attack('first-bytes', keyed(8, 0));
    const biased = planted(2 * Number(values.leastBias), (byte) => byte | 8);
    expect([status, (await attack('first-bytes', biased)).status]).toEqual(['pass', 'fail']);
  });
});

describe('keys/differential', () => {
  /** With the chance 2·bias, output bit 300 ignores a difference. */
  const planted = (bias, difference) =>
    keyed(8, 5, (length, key, iv) => {
      const [bytes, pair] = [shake(length, key, iv), withFlips(iv, bitOf(iv, difference[0]) ? difference : [])];
      return sometimes(2 * bias, key, pair) ? withBit(bytes, 300, shake(1, pair, key)[0] & 1) : bytes;
    });

  test('two bits that cancel', async () => {
    const { witness, values } = await attack('differential', planted(0.4, [5, 37]), { work: 2 ** 15 });
    expect(witness).toMatchObject({ inputBits: [5, 37], outputBit: 300 });
    expect(values.bias).toBeCloseTo(0.4, 1);
  });

  test('the bias that a pass names is seen', async () => {
    const { status, values } = await attack('differential', keyed(8, 5), { work: 2 ** 16 });
    const { witness } = await attack('differential', planted(values.leastBias, [17]), { work: 2 ** 16 });
    expect([status, witness]).toMatchObject(['pass', { inputBits: [17], outputBit: 300 }]);
  });
});

describe('keys/cube', () => {
  test('Trivium at 640 rounds, within the default budget', async () => {
    const subject = subjectOf(trivium(10));
    const { status, witness } = await attack('cube', subject, { work: (13 / 32) * 2 ** 22 });
    expect([status, witness!.iv]).toEqual(['fail', '00'.repeat(10)]);
    expect(Math.abs(Number(witness!.ones) / Number(witness!.of) - 0.5)).toBeGreaterThan(0.2);
  });

  test('an output bit of degree 3 in a seed, whose sum is checked by hand', async () => {
    const cubic = (key) =>
      range(30).reduce((sum, at) => sum ^ (bitOf(key, at) & bitOf(key, at + 1) & bitOf(key, at + 2)), 0);
    const subject = keyed(4, 0, (length, key) => withBit(shake(length, key), 70, cubic(key)));
    const { key, cube, outputBit, ones, of } = (await attack('cube', subject, { work: 2 ** 14 })).witness as Record<
      string,
      never
    >;
    const corners = (cube as number[]).reduce(
      (all, bit) => [...all, ...all.map((one) => withFlips(one, [bit]))],
      [Buffer.from(key, 'hex') as Uint8Array],
    );
    expect(outputBit).toBe(70);
    expect(corners.reduce((sum, corner) => sum ^ cubic(corner), 0)).toBe(ones / of);
  });
});

const SEARCHES = ['equivalent', 'shifted', 'related', 'first-bytes', 'differential', 'cube'];

describe.each(SEARCHES)('keys/%s on sound ciphers', (name) => {
  test.each([
    [1, 0],
    [0, 2],
    [16, 1],
    [300, 0],
  ])('passes with %i bytes of key and %i of IV, within its work', async (keyBytes, ivBytes) => {
    let setups = 0;
    const subject = keyed(keyBytes, ivBytes, (length, key, iv) => (setups++, shake(length, key, iv)));
    const { status, values } = await attack(name, subject);
    // No cube leaves enough of a key of one byte.
    if (name === 'cube' && keyBytes + ivBytes === 1 && status === 'skipped') return;
    expect([status, Number(values.p) > 1e-3, setups <= 2 ** 12]).toEqual(['pass', true, true]);
  });

  test('with any little work it passes or is skipped, and keeps within it', async () => {
    for (const work of [0, 30, 64, 129, 257, 700]) {
      let setups = 0;
      const subject = keyed(4, 2, (length, key, iv) => (setups++, shake(length, key, iv)));
      const { status } = await attack(name, subject, { work });
      expect([work < 50 ? ['skipped'] : ['pass', 'skipped'], setups <= work]).toEqual([
        expect.arrayContaining([status]),
        true,
      ]);
    }
  });
});

test.each(['first-bytes', 'differential', 'cube'])(
  'keys/%s gives no small p-values where inputs are scarce',
  async (name) => {
    const pValues = [];
    for (const seed of range(20)) {
      const subject = keyed(1, 1, (length, key, iv) => shake(length, Uint8Array.of(seed), key, iv));
      pValues.push((await attack(name, subject, { seed, work: 2 ** 10 })).values.p);
    }
    expect(pValues.filter((p) => p < 0.1).length).toBeLessThan(7);
    expect(Math.min(...pValues)).toBeGreaterThan(1e-3);
  },
);
