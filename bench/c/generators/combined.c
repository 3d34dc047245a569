// The sum of a congruential generator, an xorshift and a multiply with carry, in the manner of KISS.
#include <stdint.h>

static uint32_t x = 1, y = 2, z = 3, carry = 4;

uint32_t next(void) {
  uint64_t product = 698769069ull * z + carry;
  carry = product >> 32;
  z = product;
  x = 69069 * x + 1;
  y ^= y << 13;
  y ^= y >> 17;
  y ^= y << 5;
  return x + y + z;
}
