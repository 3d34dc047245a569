/* A toy with an interface of its own: a 128-bit counter through a keyed mixer, and a buffer for what a call leaves over.
   tcheck check counter.c --init 'counter_start(s, KEY, IV)' --fill 'counter_read(s, OUT, LEN)' */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define ROUNDS 6

typedef struct {
  uint64_t key[2], low, high;
  uint8_t block[16];
  unsigned used;
} counter_state;

void counter_start(counter_state *s, const uint8_t key[16], uint64_t nonce) {
  memcpy(s->key, key, 16);
  s->low = 0;
  s->high = nonce;
  s->used = sizeof s->block;
}

static void refill(counter_state *s) {
  uint64_t words[2] = {s->low, s->high};
  for (int round = 0; round < ROUNDS; round++) {
    uint64_t mixed = (words[0] ^ s->key[round & 1]) * 0xd6e8feb86659fd93u + round;
    mixed = (mixed ^ mixed >> 32) * 0xa0761d6478bd642fu;
    mixed ^= mixed >> 29 ^ words[1];
    words[1] = words[0];
    words[0] = mixed;
  }
  memcpy(s->block, words, sizeof s->block);
  s->used = 0;
  if (++s->low == 0) s->high++;
}

void counter_read(counter_state *s, uint8_t *out, size_t length) {
  while (length > 0) {
    if (s->used == sizeof s->block) refill(s);
    if (s->used == 0 && length >= sizeof s->block) {
      memcpy(out, s->block, sizeof s->block);
      s->used = sizeof s->block;
      out += sizeof s->block;
      length -= sizeof s->block;
    } else {
      *out++ = s->block[s->used++];
      length--;
    }
  }
}
