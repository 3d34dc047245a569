// Patterns that fail the tests, and that come from the way of saving more often than from a generator.
import { narrowWords } from './narrow';
import { WORD_BITS } from './parsing/number-writer';

function narrowness(start: Buffer): string | undefined {
  const narrow = narrowWords(start);
  if (!narrow) return undefined;
  const { type, bits } = narrow;
  const remedy = WORD_BITS.includes(bits) ? `save them as ${bits}-bit words` : `give --word-bits ${bits}`;
  return `each ${8 * type.size}-bit word uses only its low ${bits} bits. If the generator gives no more, ${remedy}.`;
}

function separator(start: Buffer): string | undefined {
  const step = [2, 3, 5, 9, 17, 33, 65].find((size) => {
    const ends = start.filter((_, index) => index % size === size - 1);
    return ends.length >= 8 && ends.every((byte) => byte === 10) && new Set(start).size > 16;
  });
  return step
    ? `a line end follows every ${step === 2 ? 'byte' : `${step - 1} bytes`}. Write the bytes alone.`
    : undefined;
}

function header(start: Buffer): string | undefined {
  const length = start.toString('latin1').search(/[^\t\r\n -~]/);
  return length >= 24 && new Set(start.subarray(0, length)).size > 8
    ? 'it starts with text, which is tested with the rest. Cut it off.'
    : undefined;
}

function padding(start: Buffer): string | undefined {
  const length = start.findLastIndex((byte) => byte !== 0) + 1;
  const varied = new Set(start).size > 128;
  return varied && start.length - length >= 64
    ? `only zeros follow byte ${length}, as in a buffer that was not filled. --max-bytes ${length} leaves them out.`
    : undefined;
}

function alphabet(start: Buffer): string | undefined {
  const values = new Set(start).size;
  // A short cycle also has few values, but has few runs of eight too.
  const runs = new Set(start.subarray(0, 2048).toString('latin1').match(/.{8}/gs)).size;
  const few = values <= 100 && start.length >= 1024 && runs > 64;
  return few
    ? `it has only ${values} different bytes, as if each stood for a symbol. Save the generator's words.`
    : undefined;
}

/** Why a failure may be due to the file, judged by the first bytes that were read from it. */
export function doubtAbout(start: Buffer): string | undefined {
  return narrowness(start) ?? separator(start) ?? alphabet(start) ?? header(start) ?? padding(start);
}
