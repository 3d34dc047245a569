// Additions, shifts and a rotation with a counter, in the manner of sfc.
#include <stdint.h>

static uint64_t a = 1, b = 2, c = 3, count;

uint64_t next(void) {
  uint64_t sum = a + b + count++;
  a = b ^ b >> 11;
  b = c * 9;
  c = sum + (c << 24 | c >> 40);
  return sum;
}
