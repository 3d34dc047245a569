// eSTREAM's interface for synchronous ciphers, as ecrypt-sync.h declares it. Lengths of keys and IVs are in bits.
import type { CipherInterface } from './interface';

const FILLS = Object.entries({
  ECRYPT_keystream_bytes: '$state, $OUT, $LEN',
  ECRYPT_process_bytes: '0, $state, $OUT, $OUT, $LEN',
  ECRYPT_encrypt_bytes: '$state, $OUT, $OUT, $LEN',
});

export const estream: CipherInterface = {
  callsIn(defines) {
    const fill = FILLS.find(([name]) => defines(name));
    if (!fill) return undefined;
    return {
      prepare: defines('ECRYPT_init') ? 'ECRYPT_init()' : undefined,
      init: 'ECRYPT_keysetup($state, $KEY, 8 * sizeof $KEY, 8 * sizeof $IV); ECRYPT_ivsetup($state, $IV)',
      fill: `${fill[0]}(${fill[1]})`,
    };
  },
};
