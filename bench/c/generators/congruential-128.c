// The top half of a linear congruential generator of 128 bits.
#include <stdint.h>

static unsigned __int128 x = 1;

uint64_t next(void) {
  x = x * 0xd1342543de82ef95 + 1;
  return x >> 64;
}
