// A counter through a mixer, in the manner of SplitMix.
#include <stdint.h>

static uint64_t counter = 1;

uint64_t next(void) {
  uint64_t z = counter += 0x9e3779b97f4a7c15;
  z = (z ^ z >> 32) * 0xd1342543de82ef95;
  z = (z ^ z >> 29) * 0xaf251af3b0f025b5;
  return z ^ z >> 32;
}
