// Binary or hexadecimal numbers that were printed without their leading zeros, as by %x or Python's hex().
import { quoted } from '../../../../generators/errors';
import { WORD_BITS } from './number-writer';
import type { FormatParser, ReadingTask } from './parser';
import { tokenSink, tokensOf } from './tokens';

const NOTATIONS = {
  1: { name: 'binary', prefix: '0b', number: /^(0b)?([01]+)[ul]{0,3}$/i },
  4: { name: 'hexadecimal', prefix: '0x', number: /^(0x)?([0-9a-f]+)[ul]{0,3}$/i },
};
/** Fewer bare groups than this may be pieces of one long string that start with no zero by chance. */
const FEWEST_BARE = 32;

/** Undefined unless the sample is plainly such numbers. */
export function unpaddedParser(digitBits: 1 | 4, sample: string, task: ReadingTask): FormatParser<string> | undefined {
  const { name, prefix, number } = NOTATIONS[digitBits];
  const matches = tokensOf(sample).map((token) => number.exec(token));
  if (!matches.every((match) => match !== null)) return undefined;
  const lengths = matches.map((match) => match[2].length);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  const prefixed = 2 * matches.filter((match) => match[1]).length > matches.length;
  const fitsGiven = task.wordBits !== undefined && Math.ceil(task.wordBits / digitBits) === longest;
  const width = fitsGiven ? task.wordBits : WORD_BITS.find((bits) => bits >= longest * digitBits);
  const padded = matches.some((match) => /^0./.test(match[2]));
  // A padded string of digits may end in a shorter piece.
  const ragged = (padded || !prefixed ? lengths.slice(0, -1) : lengths).some((length) => length < longest);
  const plain =
    prefixed || (!padded && (fitsGiven || (matches.length >= FEWEST_BARE && width === longest * digitBits)));
  const split = fitsGiven && (width ?? 0) % digitBits !== 0;
  if (width === undefined || !((ragged && plain) || split)) return undefined;

  if (!prefixed && !fitsGiven) {
    task.warn(
      `the numbers differ in length, so they were printed without leading zeros. Each is read as ${width} bits.`,
    );
  }
  const sink = tokenSink(task, (token) => {
    const match = number.exec(token);
    if (!match || (prefixed && !match[1] && match[2] !== '0')) {
      return `${quoted(token)} is not a ${name} number${prefixed ? ` with ${prefix}` : ''}, as the others are.`;
    }
    const value = BigInt(prefix + match[2]);
    if (value >> BigInt(width)) return `${quoted(token)} does not fit in ${width} bits.`;
    return void task.output.writeTopFirst(value, width);
  });
  const description = `${width}-bit ${name} numbers, each from its top bit and with its leading zeros`;
  return { ...sink, description, wordBits: width > 8 || fitsGiven ? width : undefined, topBitFirst: true };
}
