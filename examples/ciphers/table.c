/* A toy in the manner of RC4: a permutation of 256 bytes that every step changes, stirred by a 32-bit LFSR. */
#include "ecrypt-portable.h"

#define ECRYPT_KEYSIZE(i) (128 + (i) * 128)
#define ECRYPT_MAXKEYSIZE 128
#define ECRYPT_IVSIZE(i) (64 + (i) * 64)
#define ECRYPT_MAXIVSIZE 64
#define ECRYPT_BLOCKLENGTH 1
#define ROUNDS 2

typedef struct {
  u8 key[16], table[256], i, j;
  u32 lfsr;
} ECRYPT_ctx;

void ECRYPT_init(void) {}

void ECRYPT_keysetup(ECRYPT_ctx *ctx, const u8 *key, u32 keysize, u32 ivsize) {
  for (int i = 0; i < 16; i++) ctx->key[i] = key[i];
}

void ECRYPT_ivsetup(ECRYPT_ctx *ctx, const u8 *iv) {
  u8 *table = ctx->table, j = 0;
  for (int i = 0; i < 256; i++) table[i] = (u8)i;
  for (int i = 0; i < 256 * ROUNDS; i++) {
    u8 held = table[i & 255];
    j += held + (i & 16 ? iv[i & 7] : ctx->key[i & 15]);
    table[i & 255] = table[j];
    table[j] = held;
  }
  ctx->i = 0;
  ctx->j = j;
  ctx->lfsr = U8TO32_LITTLE(table) | 1;
}

void ECRYPT_process_bytes(int action, ECRYPT_ctx *ctx, const u8 *in, u8 *out, u32 length) {
  u8 *table = ctx->table, i = ctx->i, j = ctx->j;
  u32 lfsr = ctx->lfsr;
  for (u32 at = 0; at < length; at++) {
    u8 first = table[++i], second;
    lfsr = lfsr << 1 ^ (-(lfsr >> 31) & 0xc5);
    j += first + (u8)lfsr;
    second = table[j];
    table[i] = second;
    table[j] = first;
    out[at] = in[at] ^ table[(u8)(first + second)];
  }
  ctx->i = i;
  ctx->j = j;
  ctx->lfsr = lfsr;
}
