// The headers that eSTREAM and SUPERCOP give to a submission. They are used only where the files themselves are not found.
import { macroLines, WIDTHS } from './standard';

export const API_HEADER = 'api.h';
/** api.h names its lengths either CRYPTO_KEYBYTES, or after the cipher and its implementation. */
export const API_LENGTH = /^(?:CRYPTO|crypto_stream\w*)_(KEY|NONCE)BYTES$/;

const BASE_TYPES = ['char', 'short', 'int', 'long long'];

function guarded(guard: string, ...parts: string[]): string {
  return `#ifndef ${guard}\n#define ${guard}\n${parts.join('\n')}\n#endif\n`;
}

function wordMacros(bits: number): string {
  const [word, cut] = [`u${bits}`, `U${bits}V`];
  const rotations = {
    [`${cut}(v)`]: `((${word})(v))`,
    [`ROTL${bits}(v, n)`]: `(${cut}((v) << (n)) | ((v) >> (${bits} - (n))))`,
    [`ROTR${bits}(v, n)`]: `ROTL${bits}(v, ${bits} - (n))`,
  };
  const orders = {
    [`SWAP${bits}(v)`]: `__builtin_bswap${bits}(v)`,
    [`U${bits}TO${bits}_LITTLE(v)`]: '(v)',
    [`U${bits}TO${bits}_BIG(v)`]: `SWAP${bits}(v)`,
    [`U8TO${bits}_LITTLE(p)`]: `(*(${word} *)(p))`,
    [`U8TO${bits}_BIG(p)`]: `SWAP${bits}(*(${word} *)(p))`,
    [`U${bits}TO8_LITTLE(p, v)`]: `(*(${word} *)(p) = (v))`,
    [`U${bits}TO8_BIG(p, v)`]: `(*(${word} *)(p) = SWAP${bits}(v))`,
  };
  return macroLines({ ...rotations, ...(bits > 8 && orders) });
}

const ECRYPT_CONFIG = guarded(
  'ECRYPT_CONFIG',
  '#include <limits.h>',
  macroLines({
    ...{ ECRYPT_LITTLE_ENDIAN: '', ECRYPT_NATIVE64: '', ECRYPT_I8T_IS_BYTE: '', MAXT: '__int128' },
    ...{ I8T: 'char', I16T: 'short', I32T: 'int', I64T: 'long long' },
    ...{ 'U8C(v)': '(v##U)', 'U16C(v)': '(v##U)', 'U32C(v)': '(v##U)', 'U64C(v)': '(v##UL)' },
  }),
);

const ECRYPT_PORTABLE = guarded(
  'ECRYPT_PORTABLE',
  '#include "ecrypt-config.h"',
  ...WIDTHS.map((bits) => `typedef signed I${bits}T s${bits};\ntypedef unsigned I${bits}T u${bits};`),
  ...WIDTHS.map(wordMacros),
  macroLines({
    'AT_LEAST_ONE(n)': '((n) < 1 ? 1 : (n))',
    'ALIGN(t, v, n)': 'union { t b[n]; MAXT l[AT_LEAST_ONE(n * sizeof(t) / sizeof(MAXT))]; } v',
  }),
);

const FIXED: ReadonlyMap<string, string> = new Map([
  ['ecrypt-config.h', ECRYPT_CONFIG],
  ['ecrypt-portable.h', ECRYPT_PORTABLE],
  ['ecrypt-machine.h', ''],
  // It wraps eSTREAM's interface in SUPERCOP's, and the first is called directly.
  ['estream-convert-api.h', ''],
  ...WIDTHS.flatMap((bits, at) =>
    ['int', 'uint'].map((kind): [string, string] => {
      const [name, sign] = [`crypto_${kind}${bits}`, kind === 'int' ? 'signed' : 'unsigned'];
      return [`${name}.h`, guarded(`${name}_h`, `typedef ${sign} ${BASE_TYPES[at]} ${name};`)];
    }),
  ),
]);

function streamHeader(api: string): string {
  const lengths = [...api.matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+(.*)/gm)].flatMap(([, name, body]) => {
    const part = API_LENGTH.exec(name)?.[1];
    return part ? [`#define crypto_stream_${part}BYTES ${body}`] : [];
  });
  const [out, bytes, length] = ['unsigned char *', 'const unsigned char *', 'unsigned long long'];
  return guarded(
    'crypto_stream_H',
    ...lengths,
    `int crypto_stream(${out}, ${length}, ${bytes}, ${bytes});`,
    `int crypto_stream_xor(${out}, ${bytes}, ${length}, ${bytes}, ${bytes});`,
  );
}

export const FRAMEWORK_HEADERS = [...FIXED.keys(), 'crypto_stream.h'];

/** `api` gives the text of the submission's api.h, if it has one. The path that leads to a header does not matter. */
export function frameworkHeader(path: string, api: () => string | undefined): string | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return name === 'crypto_stream.h' ? streamHeader(api() ?? '') : FIXED.get(name);
}
