/* The plain loop: sums the first 16 bytes of Trivium over the cube of every third IV bit, under a key of ones. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "trivium.c"

int main(int count, char **arguments) {
  int dimension = atoi(arguments[1]);
  uint8_t key[10], iv[10] = {0};
  uint64_t sum[2] = {0};
  memset(key, 0xff, sizeof key);
  for (uint64_t corner = 1; corner <= 1ull << dimension; corner++) {
    trivium s;
    setup(&s, key, iv);
    sum[0] ^= next(&s);
    sum[1] ^= next(&s);
    int bit = 3 * __builtin_ctzll(corner);
    iv[bit / 8] ^= 1 << bit % 8;
  }
  for (int at = 0; at < 16; at++) printf("%02x", ((uint8_t *)sum)[at]);
}
