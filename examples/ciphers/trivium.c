/* Trivium, by C. De Canniere and B. Preneel, 64 clocks at a time. ROUNDS counts such steps: 18 are its 1,152 clocks. */
#include "ecrypt-portable.h"

#define ECRYPT_KEYSIZE(i) (80 + (i) * 80)
#define ECRYPT_MAXKEYSIZE 80
#define ECRYPT_IVSIZE(i) (80 + (i) * 80)
#define ECRYPT_MAXIVSIZE 80
#define ECRYPT_BLOCKLENGTH 8
#define ROUNDS 18

/* The last 128 bits that went into a register. The newest is the top bit of `young`. */
typedef struct { u64 young, old; } history;
typedef struct {
  u8 key[10];
  history a, b, c;
} ECRYPT_ctx;

/* What cell n of a register holds during the next 64 clocks, for 64 < n < 128. */
static u64 cell(const history *h, int n) { return h->old >> (128 - n) | h->young << (n - 64); }

static void push(history *h, u64 bits) {
  h->old = h->young;
  h->young = bits;
}

static u64 step(ECRYPT_ctx *ctx) {
  history *a = &ctx->a, *b = &ctx->b, *c = &ctx->c;
  u64 of_a = cell(a, 66) ^ cell(a, 93), of_b = cell(b, 69) ^ cell(b, 84), of_c = cell(c, 66) ^ cell(c, 111);
  u64 to_b = of_a ^ (cell(a, 91) & cell(a, 92)) ^ cell(b, 78);
  u64 to_c = of_b ^ (cell(b, 82) & cell(b, 83)) ^ cell(c, 87);
  u64 to_a = of_c ^ (cell(c, 109) & cell(c, 110)) ^ cell(a, 69);
  push(a, to_a);
  push(b, to_b);
  push(c, to_c);
  return of_a ^ of_b ^ of_c;
}

static void load(history *h, const u8 *bytes) {
  h->old = (u64)U8TO16_LITTLE(bytes) << 48;
  h->young = U8TO64_LITTLE(bytes + 2);
}

void ECRYPT_init(void) {}

void ECRYPT_keysetup(ECRYPT_ctx *ctx, const u8 *key, u32 keysize, u32 ivsize) {
  for (int i = 0; i < 10; i++) ctx->key[i] = key[i];
}

void ECRYPT_ivsetup(ECRYPT_ctx *ctx, const u8 *iv) {
  load(&ctx->a, ctx->key);
  load(&ctx->b, iv);
  ctx->c.young = 0;
  ctx->c.old = (u64)7 << (128 - 111);
  for (int i = 0; i < ROUNDS; i++) step(ctx);
}

void ECRYPT_keystream_bytes(ECRYPT_ctx *ctx, u8 *out, u32 length) {
  for (; length >= 8; length -= 8, out += 8) {
    u64 word = step(ctx);
    U64TO8_LITTLE(out, word);
  }
  if (length == 0) return;
  for (u64 word = step(ctx); length > 0; length--, word >>= 8) *out++ = (u8)word;
}
