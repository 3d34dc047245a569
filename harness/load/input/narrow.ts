// Narrow words that are stored in wider ones, as the 31 bits of rand() are in 32.
import { describeElements, elementSink, elementsOf, type ElementType, elementTypes } from './parsing/elements';
import { PLAIN_BITS, WORD_BITS } from './parsing/number-writer';
import { numberParser, parsedReading, type Reading, type ReadingTask } from './parsing/parser';
import { type ByteSource, peek } from './source';

const MOST_WORDS = 4096;

/** The type whose top bits are plainly never set, and how many of its bits are. */
export function narrowWords(sample: Uint8Array): { type: ElementType; bits: number } | undefined {
  const found = elementTypes('unsigned', [1, 2, 4, 8]).flatMap((type) => {
    const words = elementsOf(sample, type, MOST_WORDS);
    const used = words.reduce<bigint>((all, word) => all | BigInt(word), 0n);
    const bits = used.toString(2).length;
    const spare = 8 * type.size - bits;
    const solid = used > 1n && (used & (used + 1n)) === 0n;
    return solid && words.length * spare >= PLAIN_BITS ? [{ type, bits }] : [];
  });
  // Bytes that are kept in 64 bits also look like bytes in 16.
  return found.sort((a, b) => a.bits / a.type.size - b.bits / b.type.size)[0];
}

/** With a width that no machine word has, the bytes either hold such words one each, or run on without gaps. */
export async function narrowed(reading: Reading, source: ByteSource, task: ReadingTask): Promise<Reading> {
  const { wordBits } = task;
  if (wordBits === undefined || WORD_BITS.includes(wordBits) || reading.wordBits === wordBits) return reading;
  const [sample, whole] = await peek({ ...source, read: reading.read });
  const narrow = narrowWords(sample);
  if (narrow?.bits !== wordBits) return { ...reading, read: whole.read };
  task.numbers.declare(wordBits);
  const what = `${reading.description}, holding ${describeElements(narrow.type)}`;
  const parser = numberParser(what, elementSink(narrow.type, task), task);
  return parsedReading(whole, reading.format, parser, parser, task);
}
