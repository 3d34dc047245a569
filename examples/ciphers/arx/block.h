#include "crypto_uint32.h"

void arx_block(crypto_uint32 out[16], const crypto_uint32 in[16]);
