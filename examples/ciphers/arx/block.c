/* A block function in the manner of ChaCha, with rotations of its own. */
#include "block.h"

#define ROUNDS 12
#define HALF(a, b, c, n) x[a] += x[b], x[c] ^= x[a], x[c] = x[c] << n | x[c] >> (32 - n)
#define QUARTER(a, b, c, d) HALF(a, b, d, 17), HALF(c, d, b, 13), HALF(a, b, d, 9), HALF(c, d, b, 5)

void arx_block(crypto_uint32 out[16], const crypto_uint32 in[16]) {
  crypto_uint32 x[16];
  for (int i = 0; i < 16; i++) x[i] = in[i];
  for (int round = 0; round < ROUNDS; round++) {
    if (round % 2 == 0) QUARTER(0, 4, 8, 12), QUARTER(1, 5, 9, 13), QUARTER(2, 6, 10, 14), QUARTER(3, 7, 11, 15);
    else QUARTER(0, 5, 10, 15), QUARTER(1, 6, 11, 12), QUARTER(2, 7, 8, 13), QUARTER(3, 4, 9, 14);
  }
  for (int i = 0; i < 16; i++) out[i] = x[i] + in[i];
}
