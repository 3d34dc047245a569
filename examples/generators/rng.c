#include <stdint.h>
#define SHIFT 13
static uint32_t x = 1, y = 2463534242;

uint32_t next(void) {
  x += (x * x) | 5;  /* a T-function */
  y ^= y << SHIFT;   /* an xorshift register */
  y ^= y >> 17;
  y ^= y << 5;
  return x + y;
}
