/* The toy cipher of lark.yaml, as its designer would submit it. It is not fit to protect data. */
#include "ecrypt-portable.h"

#define ECRYPT_KEYSIZE(i) (128 + (i) * 128)
#define ECRYPT_MAXKEYSIZE 128
#define ECRYPT_IVSIZE(i) (64 + (i) * 64)
#define ECRYPT_MAXIVSIZE 64
#define ECRYPT_BLOCKLENGTH 4

typedef struct {
  u64 k0, k1;
  u64 x, C;
  u64 low, high; /* The 127 bits of the LFSR. */
} ECRYPT_ctx;

static u64 mix(u64 x) { return (x ^ x >> 32) * 0xd6e8feb86659fd93; }

static u64 scramble(u64 x) { return mix(mix(mix(x + 1))); }

void ECRYPT_init(void) {}

void ECRYPT_keysetup(ECRYPT_ctx *ctx, const u8 *key, u32 keysize, u32 ivsize) {
  ctx->k0 = U8TO64_LITTLE(key);
  ctx->k1 = U8TO64_LITTLE(key + 8);
}

void ECRYPT_ivsetup(ECRYPT_ctx *ctx, const u8 *iv) {
  ctx->C = scramble(ctx->k0 ^ ctx->k1) | 5;
  ctx->x = scramble(scramble(ctx->k0 ^ U8TO64_LITTLE(iv)) ^ ctx->k1);
  ctx->low = scramble(ctx->k0) | 1;
  ctx->high = scramble(ctx->k1) << 1 >> 1;
}

static u32 next(ECRYPT_ctx *ctx) {
  u32 word = mix(mix(mix(ctx->x) ^ ctx->low)) >> 32;
  u64 feedback = -(ctx->high >> 62);
  ctx->x += ctx->low + (ctx->x * ctx->x | ctx->C);
  ctx->high = (ctx->high << 2 >> 1) | ctx->low >> 63;
  ctx->low = ctx->low << 1 ^ (feedback & 0x8000000000000001);
  return word;
}

void ECRYPT_keystream_bytes(ECRYPT_ctx *ctx, u8 *out, u32 length) {
  for (u32 at = 0, word = 0; at < length; at++, word >>= 8) {
    if (at % 4 == 0) word = next(ctx);
    out[at] = (u8)word;
  }
}
