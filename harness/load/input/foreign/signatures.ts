// Files that announce their kind. Each mark is long enough that random bytes have it less than once in 10^9.
import { inflateSync } from 'node:zlib';
import { errorCode } from '../../../system/files';
import { isGzip } from '../gzip';

const pipe = (command: string): string => `Unpack it into a pipe: ${command} FILE | tcheck battery -`;
const EXPORT = 'Save the numbers in it as text, as .npy or as raw bytes.';

/** The mark is matched against the start of the file in hex. */
const SIGNATURES: readonly (readonly [mark: RegExp, kind: string, remedy: string])[] = [
  [/^504b(0304..00|05060000|0708504b)/, 'a zip archive (.npz and .xlsx are too)', pipe('unzip -p')],
  [/^425a683[1-9](314159265359|177245385090)/, 'a bzip2 archive', pipe('bzcat')],
  [/^fd377a585a00/, 'an xz archive', pipe('xzcat')],
  [/^5d0000.{4}(f{16}|.{10}0{6})/, 'an lzma archive', pipe('xzcat')],
  [/^(28b52ffd|502a4d1804000000)/, 'a zstd archive', pipe('zstdcat')],
  [/^(04224d18[4-7]|02214c18.{6}00)/, 'an lz4 archive', pipe('lz4cat')],
  [/^4c5a495001/, 'an lzip archive', pipe('lzip -dc')],
  [/^894c5a4f000d0a/, 'an lzop archive', pipe('lzop -dc')],
  [/^377abcaf271c/, 'a 7z archive', pipe('7z x -so')],
  [/^526172211a07/, 'a RAR archive', pipe('unrar p -inul')],
  [/^.{514}7573746172(00|20)/, 'a tar archive', pipe('tar -xOf')],
  [/^4d41544c414220.{6}204d4154/, 'a MATLAB file', EXPORT],
  [/^894844460d0a/, 'an HDF5 file', EXPORT],
  [/^5041523115/, 'a Parquet file', EXPORT],
  [/^4152524f5731/, 'an Arrow file', EXPORT],
  [/^53514c69746520666f726d6174/, 'an SQLite database', EXPORT],
  [/^d0cf11e0a1b11ae1/, 'an Office document', EXPORT],
  [/^(5244583[23]0a)?580a0000000[23]/, "a file of R's", EXPORT],
  [/^80(0[45](95.{8}0{8}|5d9428)|0[23](5d710[01]28|636e756d7079))/, 'a Python pickle', EXPORT],
  [/^52494646.{8}57415645/, 'a WAV recording', EXPORT],
  [/^(89504e470d0a|ffd8ffe..{4}(4a464946|45786966)|474946383[79]61)/, 'a picture', EXPORT],
  [/^255044462d/, 'a PDF document', EXPORT],
  [/^7f454c460[12]/, 'a program', 'Run it into a pipe: PROGRAM | tcheck battery -'],
];

/** Kinds whose mark is too short to go by, or that have none. */
const EXTENSIONS: readonly (readonly [name: RegExp, kind: string, remedy: string])[] = [
  [/\.Z$/, "an archive of compress's", pipe('zcat')],
  [/\.br$/i, 'a Brotli archive', pipe('brotli -dc')],
  [/\.(pkl|pickle)$/i, 'a Python pickle', EXPORT],
];

/** Its mark has two bytes, so the data must also unpack: to its checksum, or to more than a sample holds. */
function isZlib(sample: Buffer): boolean {
  if (sample[0] !== 0x78 || sample.length < 8 || sample.readUInt16BE() % 31 !== 0) return false;
  try {
    return inflateSync(sample, { maxOutputLength: 1 << 15 }).length > 0;
  } catch (error) {
    return errorCode(error) === 'ERR_BUFFER_TOO_LARGE';
  }
}

/** What the file is, and what to do about it. */
export function announcedKind(sample: Buffer, name: string): [kind: string, remedy: string] | undefined {
  if (isGzip(sample)) return ['a gzip archive', pipe('zcat')];
  if (isZlib(sample)) return ['zlib data', pipe('pigz -dzc')];
  const start = sample.toString('hex', 0, 264);
  const row = SIGNATURES.find(([mark]) => mark.test(start)) ?? EXTENSIONS.find(([ending]) => ending.test(name));
  return row && [row[1], row[2]];
}
