// Usage: keyed stream BYTES, or keyed setups COUNT. It is linked with a cipher and the driver that tcheck writes for it.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void __tcheck_setup(const unsigned char *key, const unsigned char *iv);
void __tcheck_keystream(unsigned char *out, unsigned long length);

int main(int count, char **arguments) {
  enum { FIRST_BYTES = 64, BATCH = 4096 };
  static unsigned char key[256], iv[256];
  long amount = count > 2 ? atol(arguments[2]) : 0, block = IS_ONE_SHOT ? amount : 1 << 16;
  if (amount > 0 && strcmp(arguments[1], "setups") == 0) {
    static unsigned char outputs[BATCH][FIRST_BYTES];
    for (long done = 0; done < amount; done++) {
      unsigned char *out = memset(outputs[done % BATCH], 0, FIRST_BYTES);
      key[0] = done;
      iv[0] = done % BATCH >> 8;
      __tcheck_setup(key, iv);
      __tcheck_keystream(out, FIRST_BYTES);
    }
    return fwrite(outputs, sizeof outputs, 1, stdout) != 1;
  }
  unsigned char *out = malloc(block);
  __tcheck_setup(key, iv);
  for (; amount > 0; amount -= block) {
    __tcheck_keystream(memset(out, 0, block), block);
    if (fwrite(out, block, 1, stdout) != 1) return 1;
  }
  return 0;
}
