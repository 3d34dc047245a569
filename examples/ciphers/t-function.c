/* A toy behind eSTREAM's interface. A 64-bit LFSR drives the Klimov-Shamir map, whose constant comes from the key. */
#include "ecrypt-portable.h"

#define ECRYPT_KEYSIZE(i) (128 + (i) * 128)
#define ECRYPT_MAXKEYSIZE 128
#define ECRYPT_IVSIZE(i) (64 + (i) * 64)
#define ECRYPT_MAXIVSIZE 64
#define ECRYPT_BLOCKLENGTH 4
#define ROUNDS 16

typedef struct {
  u32 key[4];
  u32 x, constant;
  u64 lfsr;
} ECRYPT_ctx;

static u32 tick(ECRYPT_ctx *ctx) {
  u32 word = ROTL32(ctx->x * 0x9e3779b1u, 15) + (u32)(ctx->lfsr >> 32);
  ctx->x += (ctx->x * ctx->x | ctx->constant) + (u32)ctx->lfsr;
  ctx->lfsr = ctx->lfsr << 1 ^ (-(ctx->lfsr >> 63) & 0x1b);
  return word;
}

void ECRYPT_init(void) {}

void ECRYPT_keysetup(ECRYPT_ctx *ctx, const u8 *key, u32 keysize, u32 ivsize) {
  for (int i = 0; i < 4; i++) ctx->key[i] = U8TO32_LITTLE(key + 4 * i);
}

void ECRYPT_ivsetup(ECRYPT_ctx *ctx, const u8 *iv) {
  ctx->x = ctx->key[0];
  ctx->constant = ctx->key[1] | 5;
  ctx->lfsr = (((u64)ctx->key[3] << 32 | ctx->key[2]) ^ U8TO64_LITTLE(iv)) | 1;
  for (int i = 0; i < ROUNDS; i++) tick(ctx);
}

void ECRYPT_keystream_bytes(ECRYPT_ctx *ctx, u8 *out, u32 length) {
  for (; length >= 4; length -= 4, out += 4) {
    u32 word = tick(ctx);
    U32TO8_LITTLE(out, word);
  }
  if (length == 0) return;
  for (u32 word = tick(ctx); length > 0; length--, word >>= 8) *out++ = (u8)word;
}
