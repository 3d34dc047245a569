// A counter whose 128-bit product is folded, in the manner of wyrand.
#include <stdint.h>

static uint64_t counter = 1;

uint64_t next(void) {
  counter += 0x9e3779b97f4a7c15;
  unsigned __int128 product = (unsigned __int128)counter * (counter ^ 0xd1342543de82ef95);
  return product ^ product >> 64;
}
