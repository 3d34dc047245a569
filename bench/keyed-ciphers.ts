// A T-function under an LFSR, with setups that are sound and that have a slip: in C and as a design file.
import type { WreathSpec } from '../generators/design/spec';

export interface SetupInC {
  readonly constant: string;
  readonly register: string;
}

const SOUND = {
  constant: 'word(key, 0) | 5',
  register: '(word(key, 2) ^ word(iv, 0)) | 1 | (uint64_t)word(key, 3) << 32',
};

export const KEYED_C = {
  sound: SOUND,
  halfTheKeys: { ...SOUND, constant: 'word(key, 0) | 1' },
  oneKeyInMany: {
    ...SOUND,
    register: '(word(key, 2) * 0x2c9277b5u ^ 0x6a09e667) | (uint64_t)(word(key, 3) + 0x3c6ef372) << 32',
  },
};

export function keyedCipher({ constant, register }: SetupInC): string {
  return `#include <stdint.h>
#define ECRYPT_BLOCKLENGTH 4
#define ECRYPT_KEYSIZE(i) (128 + (i) * 32)
#define ECRYPT_IVSIZE(i) (64 + (i) * 32)
typedef struct { uint8_t key[16]; uint32_t C, x; uint64_t r; } ECRYPT_ctx;

static uint32_t word(const uint8_t *bytes, int at) {
  bytes += 4 * at;
  return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}
static uint32_t step(ECRYPT_ctx *ctx) {
  uint32_t out = (ctx->x ^ ctx->x >> 15) + (uint32_t)ctx->r;
  ctx->x += (uint32_t)ctx->r + (ctx->x * ctx->x | ctx->C);
  ctx->r = ctx->r << 1 ^ (ctx->r >> 60 & 1 ? 0x2000000000000027 : 0);
  return out;
}
void ECRYPT_init(void) {}
void ECRYPT_keysetup(ECRYPT_ctx *ctx, const uint8_t *key, uint32_t keyBits, uint32_t ivBits) {
  for (int i = 0; i < 16; i++) ctx->key[i] = key[i];
}
void ECRYPT_ivsetup(ECRYPT_ctx *ctx, const uint8_t *iv) {
  const uint8_t *key = ctx->key;
  ctx->C = ${constant};
  ctx->x = word(key, 1) ^ word(iv, 1);
  ctx->r = (${register}) & 0x1fffffffffffffff;
  for (int i = 0; i < 8; i++) step(ctx);
}
void ECRYPT_keystream_bytes(ECRYPT_ctx *ctx, uint8_t *out, uint32_t length) {
  for (uint32_t done = 0; done < length; done += 4) {
    uint32_t next = step(ctx);
    for (int i = 0; i < 4; i++) out[done + i] = next >> 8 * i;
  }
}
`;
}

export function keyedWreath(setup: WreathSpec['setup'] = {}): WreathSpec {
  return {
    kind: 'wreath',
    bits: 32,
    keyBytes: 16,
    ivBytes: 8,
    params: { C: 5 },
    control: { lfsr: { polynomial: [61, 5, 2, 1, 0] } },
    update: 'c + x + (x*x | C)',
    output: '(x ^ (x >> 15)) + c',
    setup: { C: 'k0 | 5', x: 'k1', lfsr: ['(k2 ^ v0) | 1', 'k3 ^ v1'], ...setup },
    discard: 8,
  };
}

/** The seed 3000000000 gives the state 0, and so does no other. */
export const SEEDED_C = `#include <stdint.h>
static uint32_t state;
void seed(uint32_t value) { state = (value | 0x80000000) % 1500000000; }
uint32_t next(void) { return state = (uint64_t)state * 16807 % 2147483647; }
`;
