// SUPERCOP's crypto_stream, which takes the key and the nonce and writes the whole keystream in one call.
import type { CipherInterface } from './interface';

export const supercop: CipherInterface = {
  callsIn(defines) {
    if (defines('crypto_stream')) return { fill: 'crypto_stream($OUT, $LEN, $IV, $KEY)' };
    return defines('crypto_stream_xor') ? { fill: 'crypto_stream_xor($OUT, $OUT, $LEN, $IV, $KEY)' } : undefined;
  },
};
