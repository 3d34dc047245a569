// Mir-1, an eSTREAM candidate: a four-word T-function drives a two-word memory through a keyed byte permutation.
import type { CipherInC } from './cipher';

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

const CODE = `#define ROUNDS 2
#define C0 0x1248842112488421u
#define C1 0x1248124812481248u
#define C3 0x4812481248124812u
#define HIGH 0xffffffff00000000u

static const uint8_t AES[256] = {${aesSbox().join(', ')}};
static uint64_t x0, x1, x2, x3, a, b;
static uint8_t keyed[256];

uint64_t next(void) {
  uint64_t all = x0 & x1 & x2 & x3, s = all ^ (all + C0), w0 = x0, w1 = x1, w2 = x2, w3 = x3, substituted = 0;
  x0 += s + 2 * w2 * (w1 | C1);
  x1 += (s & w0) + 2 * w2 * (w3 | C3);
  x2 += (s & w0 & w1) + 2 * w0 * (w3 | C3);
  x3 += (s & w0 & w1 & w2) + 2 * w0 * (w1 | C1);
  for (int shift = 0; shift < 64; shift += 8) substituted |= (uint64_t)keyed[b >> shift & 255] << shift;
  uint64_t mixed = a ^ substituted ^ x0 >> 32 ^ (x2 & HIGH);
  a = mixed + (b << 29 | b >> 35) + (x1 >> 32) + (x3 & HIGH);
  return b = mixed;
}

/* A byte of the IV, through the keyed permutation. */
#define V(i) (uint64_t)keyed[iv[i]]
void setup(const uint8_t key[16], const uint8_t iv[8]) {
  for (int byte = 0; byte < 256; byte++) keyed[byte] = byte;
  for (int i = 0; i < 16; i++)
    for (int byte = 0; byte < 256; byte++) keyed[byte] = AES[keyed[byte] ^ key[i]];
  memcpy(&a, key, 8), memcpy(&b, key + 8, 8);
  x0 = C0, x1 = a, x2 = C1, x3 = b;
  for (int i = 0; i < 8; i++) next();
  x0 ^= V(3) ^ V(5) ^ (V(0) ^ V(1) ^ V(2)) << 32;
  x1 ^= V(6) ^ V(7) ^ (V(0) ^ V(3) ^ V(4)) << 32;
  x2 ^= V(0) ^ V(1) ^ (V(2) ^ V(5) ^ V(7)) << 32;
  x3 ^= V(2) ^ V(4) ^ (V(3) ^ V(6) ^ V(7)) << 32;
  a ^= V(0) ^ V(5) ^ V(6) ^ (V(1) ^ V(3) ^ V(5)) << 32;
  b ^= V(1) ^ V(4) ^ V(7) ^ (V(2) ^ V(4) ^ V(6)) << 32;
  for (int i = 0; i < ROUNDS; i++) next();
}
`;

export const mir1: CipherInC = { code: CODE };
