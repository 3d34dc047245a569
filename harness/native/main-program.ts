// The C that calls a natively built cipher, and the form in which it is told what to do. It reads and writes files,
// so that whatever the cipher prints does no harm.
import type { Keying } from '../../generators/subject';

export const ORDERS_FILE = 'tcheck-orders';
export const KEYSTREAM_FILE = 'tcheck-keystream';

/** One setup, and then a call for each size. */
export interface NativeOrder {
  readonly keying: Keying;
  readonly sizes: readonly number[];
}

export function encodedOrders(orders: readonly NativeOrder[]): Buffer {
  const number = (value: number): Uint8Array => Uint8Array.of(value, value >> 8, value >> 16, value >> 24);
  return Buffer.concat(
    orders.flatMap(({ keying, sizes }) => [number(sizes.length), keying.key, keying.iv, ...sizes.map(number)]),
  );
}

/** The cipher's own `main`, if it has one, is renamed by a macro that applies here too. */
export function mainProgram({ key, iv }: Keying): string {
  return `#undef main
#include <stdio.h>
#include <stdlib.h>

void __tcheck_setup(const unsigned char *key, const unsigned char *iv);
void __tcheck_keystream(unsigned char *out, unsigned long length);

static unsigned long tcheck_number(FILE *file) {
  unsigned char b[4];
  if (fread(b, 1, 4, file) != 4) return 0;
  return b[0] | (unsigned long)b[1] << 8 | (unsigned long)b[2] << 16 | (unsigned long)b[3] << 24;
}

int main(void) {
  FILE *orders = fopen("${ORDERS_FILE}", "rb"), *keystream = fopen("${KEYSTREAM_FILE}", "wb");
  unsigned char *key = (unsigned char *)calloc(${key.length} + 1, 1), *iv = (unsigned char *)calloc(${iv.length} + 1, 1);
  unsigned long calls;
  if (!orders || !keystream || !key || !iv) return 1;
  while ((calls = tcheck_number(orders)) > 0) {
    if (fread(key, 1, ${key.length}, orders) != ${key.length} || fread(iv, 1, ${iv.length}, orders) != ${iv.length}) return 1;
    __tcheck_setup(key, iv);
    for (; calls > 0; calls--) {
      unsigned long length = tcheck_number(orders);
      unsigned char *out = (unsigned char *)calloc(length, 1);
      if (!out) return 1;
      __tcheck_keystream(out, length);
      if (fwrite(out, 1, length, keystream) != length) return 1;
      free(out);
    }
  }
  free(key);
  free(iv);
  return fclose(keystream) != 0;
}
`;
}
