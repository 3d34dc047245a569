import type { Plugin } from '../plugin/plugin';
import type { CipherInC } from './cipher';

export interface Cipher {
  readonly description: string;
  load(): Promise<CipherInC | Plugin>;
}

/** The ciphers of the catalogue. The eSTREAM candidates are subjects of study: none is fit to protect data. */
export const CIPHERS: Readonly<Record<string, Cipher>> = {
  'abc-v3': {
    description: 'ABC, by V. Anashin, A. Bogdanov and I. Kizhvatov: an eSTREAM candidate, for study only',
    load: async () => (await import('./abc.js')).abc,
  },
  'tsc-4': {
    description: 'TSC-4: an eSTREAM candidate on two four-word T-functions, for study only',
    load: async () => (await import('./tsc-4.js')).tsc4,
  },
  'mir-1': {
    description: 'Mir-1: an eSTREAM candidate on a four-word T-function with memory, for study only',
    load: async () => (await import('./mir-1.js')).mir1,
  },
  'aes-ctr': {
    description: 'AES-128 in counter mode, from node:crypto: a control that no test should fail',
    load: async () => (await import('./controls.js')).aesCtr,
  },
  chacha20: {
    description: 'ChaCha20, from node:crypto: a control that no test should fail',
    load: async () => (await import('./controls.js')).chacha20,
  },
};
