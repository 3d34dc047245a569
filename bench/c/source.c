// Usage: source BYTES. Writes the keystream of the file that -DGENERATOR names.
#include GENERATOR
#include <stdlib.h>
#include <unistd.h>

int main(int count, char **arguments) {
  enum { BLOCK = 1 << 18 };
  for (long left = count > 1 ? atol(arguments[1]) : 0; left > 0; left -= BLOCK) {
    // A local, so that the compiler knows that it is not the state, and keeps that in registers.
    __typeof__(next()) words[BLOCK / sizeof next()];
    for (size_t at = 0; at < BLOCK / sizeof *words; at++) words[at] = next();
    for (long done = 0, written; done < BLOCK; done += written) {
      if ((written = write(1, (char *)words + done, BLOCK - done)) < 0) return 1;
    }
  }
  return 0;
}
