import { withFlips } from '../../../../suites/battery/keys/inputs';
import { avalancheBases } from '../../../../suites/battery/keys/tests/avalanche';
import { attack, keyed, shake } from './support';

const avalanche = (subject, part, settings = {}) =>
  attack(`${part}-avalanche`, subject, { work: Infinity, ...settings });

const masked = (bytes, index, mask) => bytes.map((byte, at) => (at === index ? byte & mask : byte));

test('a key bit that is ignored is named', async () => {
  const finding = await avalanche(
    keyed(4, 2, (length, key, iv) => shake(length, masked(key, 2, 0xf7), iv)),
    'key',
  );
  expect(finding).toMatchObject({ id: 'keys/key-avalanche', status: 'fail', witness: { inputBit: 19, flips: 0 } });
});

test('one output bit that is linear in one IV bit is named', async () => {
  const leaking = (length, key, iv) => {
    const bytes = shake(length, key, iv);
    bytes[9] = (bytes[9] & 0xfe) | ((shake(1, key, masked(iv, 0, 0xdf))[0] ^ (iv[0] >> 5)) & 1);
    return bytes;
  };
  expect(await avalanche(keyed(4, 2, leaking), 'iv')).toMatchObject({
    status: 'fail',
    summary: 'Flipping IV bit 5 flips output bit 72 100.0% of the time (256 of 256), not half.',
  });
  expect((await avalanche(keyed(4, 2, leaking), 'key')).status).toBe('pass');
});

test('a weakness spread over all input bits shows in their sum', async () => {
  const biased = (length, key) =>
    shake(length, key).map((byte, at, all) => (at === 0 && all[1] < 90 ? byte | 1 : byte));
  const { witness } = await avalanche(keyed(8, 0, biased), 'key');
  expect(witness).toMatchObject({ inputBit: undefined, outputBit: 0, outputBits: 1 });
});

test('a single pair of equivalent keys is shown', async () => {
  const nonZero = (length, key) => shake(length, key.some(Boolean) ? key : Uint8Array.of(1, 0, 0, 0));
  const finding = await avalanche(keyed(4, 0, nonZero), 'key');
  expect(finding).toMatchObject({ status: 'fail', witness: { key: '00000000', otherKey: '01000000' } });
});

test('trials share no input, even where there are few', () => {
  const bases = avalancheBases({ keyBytes: 1, ivBytes: 0, label: '' }, 256, 1).map(([key]) => key);
  const inputs = bases.flatMap((base) => [0, 1, 2, 4, 8, 16, 32, 64, 128].map((bit) => base ^ bit));
  expect(bases.length).toBeGreaterThan(8);
  expect(new Set(inputs).size).toBe(inputs.length);
});

test('counts made in parts add up to the whole', async () => {
  // The last output bit is the first key bit, and 256 trials of 33 setups are three probes.
  const copying = (length, key) => {
    const bytes = shake(length, withFlips(key, key[0] & 1 ? [0] : []));
    return bytes.with(31, (bytes[31] & 0x7f) | (key[0] << 7));
  };
  const { values, witness } = await avalanche(keyed(4, 0, copying), 'key');
  expect([values.trials, witness]).toMatchObject([256, { inputBit: 0, outputBits: 256, flips: 256, of: 256 * 256 }]);
});

test('sound ciphers with tiny keys get p-values that are no smaller than uniform ones', async () => {
  const pValues = [];
  for (let seed = 0; seed < 200; seed++) {
    const subject = keyed(1, 0, (length, key) => shake(length, Uint8Array.of(seed), key));
    pValues.push((await avalanche(subject, 'key', { seed, work: 32 * 9 })).values.p);
  }
  expect(pValues.filter((p) => p < 0.1).length).toBeLessThan(30);
  expect(Math.min(...pValues)).toBeGreaterThan(1e-4);
});
