// Whole numbers in decimal, also where a program printed them as floats.
import { quoted } from '../../../../generators/errors';
import { LINE_BREAK, placeOf } from '../parsing/lines';
import { type WholeNumber, whole } from '../parsing/number-writer';
import { numberParser, type ReadingTask, type Sink, type TextFormat } from '../parsing/parser';
import { tokenSink, tokensOf } from '../parsing/tokens';

const SHORT = /^-?\d{1,15}$/;
const INTEGER = /^([-+]?)(\d+(?:_\d+)*)(?:[ul]{0,3}|n)$/i;
const FLOAT = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i;
const MAX_DIGITS = 100;
const FRACTION = 'is a fraction, which does not say what bits the generator gave. Save its whole words instead.';

/** The number, or what is wrong with the token. */
function valueOf(written: string): WholeNumber | string {
  if (SHORT.test(written)) return Number(written);
  if (written.length > MAX_DIGITS) return 'is too long for a number. Put spaces or line ends between numbers.';
  const token = written.replace('\u2212', '-');
  const integer = INTEGER.exec(token);
  if (integer) return whole(BigInt(integer[1] + integer[2].replaceAll('_', '')));
  if (/^(true|false)$/i.test(token)) return Number(token.length === 4);
  if (token === '...') return 'stands for numbers that were left out in printing. Save them all, as with np.save.';
  const float = FLOAT.exec(token);
  if (!float) return 'is not a whole number. Remove it, start a comment with #, or give another --format.';
  const [, sign, before, after = '', exponent = '0'] = float;
  const point = before.length + Number(exponent);
  const digits = before + after;
  if (/[1-9]/.test(digits.slice(Math.max(point, 0)))) return FRACTION;
  const value = Number(sign + (digits.slice(0, Math.max(point, 0)) || '0'));
  const exact = point <= digits.length && Number.isSafeInteger(value);
  return exact ? value : 'has lost digits, as a float or in a spreadsheet. Save the numbers as integers or as text.';
}

export function decimalSink(task: ReadingTask): Sink<string> {
  return tokenSink(task, (token) => {
    const value = valueOf(token);
    return typeof value === 'string' ? `${quoted(token)} ${value}` : task.numbers.add(value);
  });
}

/** Why each line is one number with marks inside it, which would be taken for several numbers. */
export function markedNumbers(sample: string): string | undefined {
  const lines = sample.split(LINE_BREAK).map((line) => line.replace(/["';]/g, ' ').trim());
  const filled = lines.filter(Boolean);
  const all = (pattern: RegExp): boolean => filled.length >= 4 && filled.every((line) => pattern.test(line));
  const groups = /\d[,.\s’](0\d\d|2[6-9]\d|[3-9]\d\d)\b/;
  if (all(/^-?\d{1,3}([,.\s’]\d{3})*([,.]00?)?$/) && filled.some((line) => groups.test(line)) && !all(/^-?0[,.]/)) {
    return 'seems to have separators of thousands. Save the numbers without them.';
  }
  if (all(/^-?0,\d+$|^\d,\d+e-\d+$/i) && /,\d{3}/.test(sample)) return FRACTION;
  return all(/^-?\d+,0+$/) && /[2-9]/.test(sample) ? 'seems to have a decimal comma. Save it without.' : undefined;
}

/** Why digits with zeros in front may be in another base. */
function otherBase(sample: string): string | undefined {
  if (!tokensOf(sample).some((token) => /^0\d+$/.test(token))) return undefined;
  const digits = sample.replace(/\D/g, '');
  if (digits.length < 64) return 'starts a list that could be decimal or hexadecimal. Say which with --format.';
  return /[89]/.test(digits) ? undefined : 'starts a list without any 8 or 9, which may be octal. That is not read.';
}

export const decimal: TextFormat<'decimal'> = {
  name: 'decimal',
  recognises(sample) {
    if (/(\b0|\\)x[0-9a-f]/i.test(sample)) return false;
    if (/^\W{0,80}(true|false)\b/i.test(sample.trimStart())) return true;
    const digits = sample.replace(/\b0b(?=[01])|\.0+(e\+0+)?\b/gi, '').replace(/(?<=\d)e[-+]\d+/gi, '9');
    const count = (pattern: RegExp): number => digits.match(pattern)?.length ?? 0;
    const [low, high, letters] = [count(/[01]/g), count(/[2-9]/g), count(/[a-f]/gi)];
    // One letter among many numbers of all lengths is damage, which must not turn them into hexadecimal.
    const isHex =
      letters > 0 && (50 * letters > high || new Set(tokensOf(sample).map(({ length }) => length)).size < 2);
    return !isHex && (9 * high > low || /(?<![\w-])[-\u2212]\d/.test(sample));
  },
  parser(sample, task) {
    const cause = task.format === 'decimal' ? undefined : (markedNumbers(sample) ?? otherBase(sample));
    if (cause) {
      const at = sample.search(/-?\d/);
      const [first] = sample.slice(at).split(LINE_BREAK, 1);
      const otherwise = cause === FRACTION ? '' : ' --format decimal reads each run of digits as a decimal number.';
      throw task.refusal(...placeOf(sample, at), `${quoted(first.trim())} ${cause}${otherwise}`);
    }
    return numberParser('decimal numbers', decimalSink(task), task);
  },
};
