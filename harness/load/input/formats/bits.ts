// The digits 0 and 1. Damaged bits must not pass for hexadecimal: text that mostly has these is given to this
// parser, which then names the damage.
import { DigitParser } from '../parsing/digits';
import type { TextFormat } from '../parsing/parser';
import { unpaddedParser } from '../parsing/unpadded';

export const bits: TextFormat<'bits'> = {
  name: 'bits',
  recognises(sample) {
    const digits = sample.replace(/\b0b(?=[01])|\.0[0e+]*/gi, '').replace(/[^0-9a-f]/gi, '');
    return !/(\b0|\\)x[0-9a-f]/i.test(sample) && digits.replace(/[^01]/g, '').length >= 0.9 * digits.length;
  },
  parser: (sample, task) => unpaddedParser(1, sample, task) ?? new DigitParser(1, task.output, task),
};
