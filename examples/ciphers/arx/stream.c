/* A toy behind SUPERCOP's interface: the block function in counter mode. */
#include <string.h>
#include "block.h"
#include "crypto_stream.h"

int crypto_stream(unsigned char *out, unsigned long long length, const unsigned char *nonce, const unsigned char *key) {
  crypto_uint32 in[16] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a}, block[16];
  memcpy(in + 4, key, crypto_stream_KEYBYTES);
  memcpy(in + 14, nonce, crypto_stream_NONCEBYTES);
  while (length >= sizeof block) {
    arx_block(block, in);
    memcpy(out, block, sizeof block);
    if (++in[12] == 0) in[13]++;
    out += sizeof block;
    length -= sizeof block;
  }
  if (length > 0) {
    arx_block(block, in);
    memcpy(out, block, length);
  }
  return 0;
}
