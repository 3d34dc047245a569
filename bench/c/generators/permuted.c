// A linear congruential generator whose output is rotated by its own top bits, in the manner of PCG.
#include <stdint.h>

static uint64_t x = 1;

uint32_t next(void) {
  x = x * 0xd1342543de82ef95 + 1;
  uint32_t word = (x ^ x >> 18) >> 27, turn = x >> 59;
  return word >> turn | word << (-turn & 31);
}
