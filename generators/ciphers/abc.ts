// ABC, by V. Anashin, A. Bogdanov and I. Kizhvatov: the eSTREAM code labelled v3. That code does not screen out weak
// filters, so it may behave as v2. Known failures: the filter is not a bijection (Berbain and Gilbert; Khazaei), and
// filters whose coefficients are all even leak the LFSR (Wu and Preneel).
import { range } from '../range';
import type { CipherInC } from './cipher';

const WEIGHTS = range(32).map((j) => `e_${j}`);

const CODE = `#define ROUNDS 8

typedef struct { uint32_t z[4], x, d0, d1, d2; } generator;
typedef struct { uint32_t constant, weight[32]; } filter;

static const filter FIXED = {0xa883b17d, {
  0x8bbc7b0a, 0xe774a906, 0x13040ec0, 0xea149bd0, 0x32e3281d, 0x38c15589, 0xbdc92ea9, 0x6b587ba0,
  0xe1009816, 0xeaa84751, 0x77f1ce29, 0xeb94ad46, 0xffd624d0, 0x89581695, 0xf0bbfbd3, 0x83404b20,
  0x9e66abea, 0x798ce417, 0x8d1adfb3, 0xb8c6bf9f, 0x3bbad552, 0x923ddd55, 0xa6461e22, 0xcbf825b8,
  0x1139265e, 0xb9cf4535, 0xe7c87f14, 0xf4f855d3, 0x7c77f154, 0x46c0f13c, 0x2d1229e6, 0xcf390000}};
static generator g;
static filter keyed;

static uint32_t swap(uint32_t w) { return w << 16 | w >> 16; }

static uint32_t tick(const filter *f) {
  uint32_t fed = g.z[2] ^ g.z[1] << 31 ^ g.z[0] >> 1, sum = 0;
  g.z[0] = g.z[1], g.z[1] = g.z[2], g.z[2] = g.z[3], g.z[3] = fed;
  uint32_t x = g.x = (((g.x ^ g.d0) + g.d1) ^ g.d2) + fed;
  for (int j = 0; j < 32; j++) sum += (x >> j & 1) * f->weight[j];
  return swap(f->constant + sum) + g.z[0];
}

uint32_t next(void) { return tick(&keyed); }

/* These residues modulo 4 make the transition a single cycle. */
static void fix_transition(void) { g.d0 &= ~3u, g.d1 = (g.d1 & ~3u) | 1, g.d2 &= ~3u; }

/* Mixes in a key or an IV. Bit 1 of z[0] keeps the LFSR from being zero. */
static void absorb(const uint32_t w[4], const filter *f, int rounds) {
  uint32_t *stirred[8] = {&g.x, &g.d0, &g.d1, &g.d2, &g.z[2], &g.z[2], &g.z[2], &g.z[2]};
  for (int i = 0; i < 4; i++) g.z[i] ^= swap(w[i]);
  g.x ^= w[0], g.d2 ^= w[1], g.d1 ^= w[2], g.d0 ^= w[3];
  g.z[0] |= 2;
  fix_transition();
  for (int i = 0; i < rounds; i++) {
    uint32_t y = tick(f);
    *stirred[i % 8] ^= y;
    fix_transition();
  }
  g.z[0] |= 2;
}

void setup(const uint32_t key[4], const uint32_t iv[4]) {
  uint32_t y[41];
  absorb(key, &FIXED, 8);
  for (int i = 0; i < 41; i++) y[i] = tick(&FIXED);
  y[32] = (y[32] & ~0xffffu) | 0x10000;
  keyed = (filter){e, {${WEIGHTS.join(', ')}}};
  g = (generator){{y[37] | 2, y[38], y[39], y[40]}, y[36], y[33], y[34], y[35]};
  fix_transition();
  absorb(iv, &keyed, ROUNDS);
}
`;

export const abc: CipherInC = {
  code: CODE,
  derived: Object.fromEntries(['e', ...WEIGHTS].map((name, at) => [name, `y[${at}]`])),
  free: { e: 'any', 'e_0..e_30': 'any', e_31: '0x10000 mod 0x20000' },
  lfsr: [127, 63, 0],
  filtered: 'x',
};
