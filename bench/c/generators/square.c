// Klimov and Shamir's x + (x² | 5), with the top half as output.
#include <stdint.h>

static uint64_t x = 1;

uint32_t next(void) {
  x += x * x | 5;
  return x >> 32;
}
