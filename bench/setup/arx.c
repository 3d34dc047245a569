/* Salsa20 and ChaCha, by D. J. Bernstein, with any number of rounds. Both have a key of 256 bits and a nonce of 64. */
#include <stdint.h>

#define ROUNDS 20
#define ROTL(v, n) ((v) << (n) | (v) >> (32 - (n)))

typedef struct { uint32_t key[8], nonce[2]; uint64_t block; } cipher;

void setup(cipher *s, const uint32_t key[8], const uint32_t nonce[2]) {
  for (int i = 0; i < 8; i++) s->key[i] = key[i];
  s->nonce[0] = nonce[0], s->nonce[1] = nonce[1], s->block = 0;
}

static void chacha_round(uint32_t x[16], int turn) {
  for (int i = 0; i < 4; i++) {
    uint32_t *a = x + i, *b = x + 4 + (i + turn) % 4, *c = x + 8 + (i + 2 * turn) % 4, *d = x + 12 + (i + 3 * turn) % 4;
    *a += *b, *d = ROTL(*d ^ *a, 16), *c += *d, *b = ROTL(*b ^ *c, 12);
    *a += *b, *d = ROTL(*d ^ *a, 8), *c += *d, *b = ROTL(*b ^ *c, 7);
  }
}

/* Each quarter starts on the diagonal, and goes down a column or along a row. */
static void salsa_round(uint32_t x[16], int turn) {
  for (int i = 0; i < 4; i++) {
    uint32_t *w[4];
    for (int j = 0; j < 4; j++) w[j] = turn ? x + 4 * i + (i + j) % 4 : x + 4 * ((i + j) % 4) + i;
    *w[1] ^= ROTL(*w[0] + *w[3], 7), *w[2] ^= ROTL(*w[1] + *w[0], 9);
    *w[3] ^= ROTL(*w[2] + *w[1], 13), *w[0] ^= ROTL(*w[3] + *w[2], 18);
  }
}

#define BLOCK(round, ...)                              \
  const uint32_t *k = s->key, *n = s->nonce;           \
  uint32_t low = s->block, high = s->block++ >> 32;    \
  uint32_t in[16] = {__VA_ARGS__}, x[16];              \
  for (int i = 0; i < 16; i++) x[i] = in[i];           \
  for (int r = 0; r < ROUNDS; r++) round(x, r % 2);    \
  for (int i = 0; i < 16; i++) out[i] = x[i] + in[i];

enum { C0 = 0x61707865, C1 = 0x3320646e, C2 = 0x79622d32, C3 = 0x6b206574 };

void chacha(cipher *s, uint32_t out[16]) {
  BLOCK(chacha_round, C0, C1, C2, C3, k[0], k[1], k[2], k[3], k[4], k[5], k[6], k[7], low, high, n[0], n[1])
}

void salsa(cipher *s, uint32_t out[16]) {
  BLOCK(salsa_round, C0, k[0], k[1], k[2], k[3], C1, n[0], n[1], low, high, C2, k[4], k[5], k[6], k[7], C3)
}
