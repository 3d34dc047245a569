/* Trivium, 64 clocks at a time, with any number of clocks in its setup. */
#include <stdint.h>

#define CLOCKS 1152

/* The last 128 bits that went into a register. The newest is the top bit of `young`. */
typedef struct { uint64_t young, old; } history;
typedef struct { history a, b, c; } trivium;

static inline uint64_t cell(history h, int n) { return h.old >> (128 - n) | h.young << (n - 64); }

static inline history pushed(history h, uint64_t bits, int count) {
  if (count == 64) return (history){bits, h.young};
  return (history){h.young >> count | bits << (64 - count), h.old >> count | h.young << (64 - count)};
}

static inline uint64_t clocked(trivium *s, int count) {
  history a = s->a, b = s->b, c = s->c;
  uint64_t of_a = cell(a, 66) ^ cell(a, 93), of_b = cell(b, 69) ^ cell(b, 84), of_c = cell(c, 66) ^ cell(c, 111);
  s->a = pushed(a, of_c ^ (cell(c, 109) & cell(c, 110)) ^ cell(a, 69), count);
  s->b = pushed(b, of_a ^ (cell(a, 91) & cell(a, 92)) ^ cell(b, 78), count);
  s->c = pushed(c, of_b ^ (cell(b, 82) & cell(b, 83)) ^ cell(c, 87), count);
  return of_a ^ of_b ^ of_c;
}

static inline history loaded(const uint8_t *p) {
  uint64_t low = p[2] | p[3] << 8 | p[4] << 16 | (uint64_t)p[5] << 24;
  uint64_t high = p[6] | p[7] << 8 | p[8] << 16 | (uint64_t)p[9] << 24;
  return (history){low | high << 32, (uint64_t)(p[0] | p[1] << 8) << 48};
}

uint64_t next(trivium *s) { return clocked(s, 64); }

void setup(trivium *s, const uint8_t key[10], const uint8_t iv[10]) {
  trivium t = {loaded(key), loaded(iv), {0, 7 << 17}};
  if (CLOCKS % 64) clocked(&t, CLOCKS % 64);
  for (int i = 0; i < CLOCKS / 64; i++) clocked(&t, 64);
  *s = t;
}
