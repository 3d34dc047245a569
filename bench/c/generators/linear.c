// 256 bits of XORs, shifts and rotations under a scrambler, in the manner of xoshiro.
#include <stdint.h>

#define ROTATED(v, k) ((v) << (k) | (v) >> (64 - (k)))
static uint64_t s[4] = {1, 2, 3, 4};

uint64_t next(void) {
  uint64_t a = s[0], b = s[1], c = s[2] ^ a, d = s[3] ^ b;
  s[0] = a ^ d;
  s[1] = b ^ c;
  s[2] = c ^ b << 17;
  s[3] = ROTATED(d, 45);
  return ROTATED(b * 5, 7) * 9;
}
