// Hexadecimal digits, in the order written.
import { DigitParser } from '../parsing/digits';
import type { TextFormat } from '../parsing/parser';
import { tokensOf } from '../parsing/tokens';
import { unpaddedParser } from '../parsing/unpadded';

/** Shorter groups are as often mere spacing, and show no width. */
function shownWidth(sample: string): number | undefined {
  const tokens = tokensOf(sample);
  return tokens.length > 1 && tokens.every((token) => /^(0x)?[0-9a-f]{16}[ul]{0,3}$/i.test(token)) ? 64 : undefined;
}

export const hex: TextFormat<'hex'> = {
  name: 'hex',
  recognises: (sample) => /[0-9a-f]/i.test(sample),
  parser: (sample, task) =>
    unpaddedParser(4, sample, task) ?? new DigitParser(4, task.output, task, shownWidth(sample)),
};
