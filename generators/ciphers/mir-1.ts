// Mir-1, an eSTREAM candidate: a four-word T-function drives a two-word memory through a keyed byte permutation.
import { loadKernel } from '../kernel';
import { joinState } from '../machine';
import type { Plugin, PluginSetup } from '../plugin/plugin';
import { blockSizes, MAX_BLOCK } from './blocks';
import wasm from './mir-1.wasm';

const CONSTANTS = { C0: 0x1248842112488421n, C1: 0x1248124812481248n, C3: 0x4812481248124812n };
/** Six words, then the keyed permutation. */
const PERMUTATION = 48;
const STATE_BYTES = PERMUTATION + 256;
/** The IV bytes that go into the low and the high half of x0, x1, x2, x3, a and b. */
const IV_SOURCES = ['35', '012', '67', '034', '01', '257', '24', '367', '056', '135', '147', '246'];

/** FIPS 197, section 5.1.1: the inverse in GF(2^8), by logarithms to the base 3, and then an affine map. */
function aesSbox(): Uint8Array {
  const powers = [1];
  while (powers.length < 255) {
    const last = powers[powers.length - 1];
    powers.push(last ^ (last << 1) ^ (last & 0x80 ? 0x11b : 0));
  }
  return Uint8Array.from({ length: 256 }, (_, byte) => {
    const twice = (byte === 0 ? 0 : powers[(255 - powers.indexOf(byte)) % 255]) * 0x101;
    return twice ^ (twice >> 7) ^ (twice >> 6) ^ (twice >> 5) ^ (twice >> 4) ^ 0x63;
  });
}

const SBOX = aesSbox();
const kernel = loadKernel<{ tick(state: number, output: number, count: number): void }>(wasm);
const memory = new Uint8Array(kernel.reserve(kernel.base + STATE_BYTES + MAX_BLOCK), kernel.base);

/** Streams share one kernel, so the state goes in and out with every call. */
function tick(state: Uint8Array, count: number): Uint8Array {
  memory.set(state);
  kernel.calls.tick(kernel.base, kernel.base + STATE_BYTES, count);
  state.set(memory.subarray(0, PERMUTATION));
  return memory.slice(STATE_BYTES, STATE_BYTES + 8 * count);
}

function setUp({ key, iv }: PluginSetup): Uint8Array {
  const state = new Uint8Array(STATE_BYTES);
  for (let byte = 0; byte < 256; byte++) {
    let value = byte;
    for (let index = 0; index < key.length; index++) value = SBOX[value ^ key[index]];
    state[PERMUTATION + byte] = value;
  }
  const [low, high] = new BigUint64Array(Uint8Array.from(key).buffer);
  new BigUint64Array(state.buffer).set([CONSTANTS.C0, low, CONSTANTS.C1, high, low, high]);
  tick(state, 8);
  IV_SOURCES.forEach((sources, half) => {
    for (const source of sources) state[4 * half] ^= state[PERMUTATION + iv[Number(source)]];
  });
  tick(state, 2);
  return state;
}

export const mir1: Plugin = {
  wordBits: 64,
  keyBytes: 16,
  ivBytes: 8,

  *keystream(setup) {
    const state = setUp(setup);
    for (const size of blockSizes()) yield tick(state, size / 8);
  },

  cores: (setup) => [
    {
      name: 'mir-1 core',
      description: 'The four-word T-function, from the keyed start. The memory that gives the output is left out.',
      kind: 'multiword',
      bits: 64,
      words: ['x0', 'x1', 'x2', 'x3'],
      start: joinState([...new BigUint64Array(setUp(setup).buffer, 0, 4)], 64),
      params: CONSTANTS,
      let: { m: 'x0 & x1 & x2 & x3', s: 'm ^ (m + C0)' },
      update: [
        'x0 + s + 2 * x2 * (x1 | C1)',
        'x1 + (s & x0) + 2 * x2 * (x3 | C3)',
        'x2 + (s & x0 & x1) + 2 * x0 * (x3 | C3)',
        'x3 + (s & x0 & x1 & x2) + 2 * x0 * (x1 | C1)',
      ],
    },
  ],
};
