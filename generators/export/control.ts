// A design's control in C: a list is a table with an index, and an LFSR is one or more 64-bit integers.
import { CONTROL_TOP, type ControlList, type Lfsr } from '../machine';
import { range } from '../range';
import { mask } from '../words';
import { type CExpression, integerText, type WordSyntax } from './expressions';
import { block, packed } from './text';

export const CONTROL_NAMES = ['control', 'phase', 'lfsr', 'feedback'];

export interface ControlCode {
  readonly fields: readonly string[];
  /** Definitions that `value` needs. */
  readonly tables: readonly string[];
  readonly step: readonly string[];
  /** Of `c`, or of the top of the register. */
  value(variable: string): string;
  /** From the words that the setup gives, lowest first, or else from the control's own start. */
  setup(words: readonly CExpression[]): string[];
}

function listCode({ values }: ControlList, syntax: WordSyntax): ControlCode {
  if (values.length === 1) {
    return { fields: [], tables: [], step: [], value: () => syntax.constant(values[0]).text, setup: () => [] };
  }
  const entries = packed(values.map((value) => syntax.initialiser(value)));
  return {
    fields: ['uint32_t phase;'],
    tables: block(`static const word control[${values.length}] =`, entries).with(-1, '};'),
    step: [`ctx->phase = (ctx->phase + 1) % ${values.length};`],
    value: () => 'control[ctx->phase]',
    setup: () => ['ctx->phase = 0;'],
  };
}

function registerCode({ polynomial, degree, start }: Lfsr, syntax: WordSyntax): ControlCode {
  const { bits } = syntax;
  const limbs = range(Math.ceil(degree / 64));
  const limb = (at: number): string => (limbs.length > 1 ? `ctx->lfsr[${at}]` : 'ctx->lfsr');
  const partOf = (value: bigint, at: number): bigint => BigInt.asUintN(64, (value & mask(degree)) >> BigInt(64 * at));
  const cut = (text: string, at: number): string =>
    64 * (at + 1) > degree ? `(${text}) & ${integerText(partOf(-1n, at))}` : text;
  const overlap = (word: number, at: number): boolean => word < 64 * (at + 1) && 64 * at < word + bits;
  const shifts = limbs.toReversed().map((at) => {
    const moved = cut(`${limb(at)} << 1${at > 0 ? ` | ${limb(at - 1)} >> 63` : ''}`, at);
    const taps = partOf(polynomial, at);
    return `${limb(at)} = ${taps ? `(${moved}) ^ (feedback & ${integerText(taps)})` : moved};`;
  });
  return {
    fields: [`uint64_t lfsr${limbs.length > 1 ? `[${limbs.length}]` : ''}; /* ${degree} bits, the lowest first. */`],
    tables: [],
    step: [`const uint64_t feedback = 0 - (${limb(limbs.length - 1)} >> ${(degree - 1) % 64} & 1);`, ...shifts],
    value(variable) {
      const from = variable === CONTROL_TOP ? Math.max(0, degree - bits) : 0;
      const pieces = limbs.flatMap((at) => {
        const offset = 64 * at - from;
        const piece = syntax.fromInteger(offset < 0 ? `${limb(at)} >> ${-offset}` : limb(at));
        return overlap(from, at) ? [syntax.shifted(piece, Math.max(0, offset))] : [];
      });
      return syntax.exact(pieces.reduce((low, high) => syntax.plain('or', low, high)));
    },
    setup: (words) =>
      limbs.map((at) => {
        if (words.length === 0) return `${limb(at)} = ${integerText(partOf(start, at))};`;
        const pieces = words.flatMap((word, index) => {
          const offset = index * bits - 64 * at;
          if (!overlap(index * bits, at)) return [];
          return [syntax.toInteger(syntax.shifted(word, Math.min(0, offset))) + (offset > 0 ? ` << ${offset}` : '')];
        });
        return `${limb(at)} = ${pieces.length > 0 ? cut(pieces.join(' | '), at) : 0};`;
      }),
  };
}

export function controlCode(control: ControlList | Lfsr, syntax: WordSyntax): ControlCode {
  return control.kind === 'list' ? listCode(control, syntax) : registerCode(control, syntax);
}
