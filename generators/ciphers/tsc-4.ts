// TSC-4, an eSTREAM candidate: two independent four-word T-functions, and a filter that gives a byte a tick.
import type { CipherInC } from './cipher';

const CODE = `#define ROUNDS 8

static uint32_t x[4], y[4];

/* Each column of the four words (w[0] lowest) goes through a 16-cycle where the selector p has a 1, and through its sixth
   power elsewhere. Both are written in algebraic normal form, so that all columns move at once. */
static void advance(uint32_t w[4], uint32_t constant) {
  uint32_t a = w[0], b = w[1], c = w[2], d = w[3];
  uint32_t ab = a & b, ac = a & c, ad = a & d, bc = b & c, bd = b & d, cd = c & d, all = ab & cd;
  uint32_t p = all ^ (all + constant) ^ (a + b + c + d) << 1;
  w[0] = (p & ~(a ^ d ^ ab ^ bc ^ (ab & d) ^ (ac & d))) | (~p & (a ^ c ^ ab ^ ad ^ bd));
  w[1] = (p & (a ^ b ^ c ^ d ^ ab ^ bc ^ cd ^ (ab & c))) | (~p & ~(a ^ b ^ c ^ d ^ ab ^ ac ^ bc));
  w[2] = (p & (ab ^ ad ^ bc ^ bd ^ cd ^ (ab & c))) | (~p & ~b);
  w[3] = (p & ~(a ^ c ^ ab ^ ac ^ ad ^ bc ^ (bc & d))) | (~p & (a ^ b ^ bc ^ bd ^ cd));
}

static uint8_t rotated(uint8_t sum, int count) { return sum >> count | sum << (8 - count); }

uint8_t next(void) {
  advance(x, 0x51291089);
  advance(y, 0x12910895);
  return ((x[3] >> 24) + (y[1] >> 8)) ^ rotated((x[0] >> 24) + (y[2] >> 8), 5) ^
    rotated((x[2] >> 16) + (y[3] >> 16), 2) ^ rotated((x[1] >> 16) + (y[0] >> 16), 5) ^
    rotated((x[3] >> 8) + (y[2] >> 24), 6) ^ rotated((x[0] >> 8) + (y[1] >> 24), 2);
}

void setup(const uint8_t key[10], const uint8_t iv[10]) {
  uint8_t *low = (uint8_t *)x, *high = (uint8_t *)y;
  memcpy(low, key, 8), memcpy(low + 8, iv, 8);
  memcpy(high, iv + 8, 2), memcpy(high + 2, iv, 6), memcpy(high + 8, key + 8, 2), memcpy(high + 10, key, 6);
  for (int round = 0; round < ROUNDS; round++) {
    uint8_t byte = next();
    x[1] = (x[1] << 8 | x[1] >> 24) ^ byte;
    y[0] = (y[0] << 8 | y[0] >> 24) ^ byte;
  }
}
`;

export const tsc4: CipherInC = { code: CODE };
