// Random families that are small enough to try every value: one to three parameters, which are free or come from a key
// of one byte through a random setup. Each formula is built as text and, apart from tcheck, as a function.
import type { FreeParameters } from '../../generators/design/free';
import type { DesignSpec } from '../../generators/design/spec';
import { seededInteger } from '../../suites/core/random';
import { Dice } from '../c-fuzzer/dice';

export type SmallValues = Readonly<Record<string, number>>;

export interface SmallFormula {
  readonly text: string;
  /** Right modulo 2^bits, if the values are reduced. */
  at(values: SmallValues): number;
}

export interface SmallFamily {
  readonly spec: DesignSpec;
  readonly bits: number;
  readonly words: readonly string[];
  readonly update: readonly SmallFormula[];
  readonly output: SmallFormula;
  readonly outputBits: number;
  readonly control: { readonly list: readonly number[] } | { readonly polynomial: number; readonly degree: number };
  readonly free: FreeParameters;
  /** The parameters and the LFSR's start for each key, or for each choice of the free values. */
  readonly members: readonly SmallValues[];
}

const OPERATIONS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': Math.imul,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
};
/** The last is not primitive. */
const POLYNOMIALS = [
  [2, 1, 0],
  [3, 1, 0],
  [4, 1, 0],
  [4, 3, 2, 1, 0],
];
/** With the values that each allows. */
const DOMAINS: readonly (readonly [string, (value: number) => boolean])[] = [
  ['any', () => true],
  ['odd', (value) => value % 2 === 1],
  ['1 mod 4', (value) => value % 4 === 1],
  ['2..6', (value) => value >= 2 && value <= 6],
];

/** Looking a name up by a string at every state would take most of the fuzzer's time. */
const READERS: Readonly<Record<string, SmallFormula['at']>> = {
  x: ({ x }) => x,
  c: ({ c }) => c,
  A: ({ A }) => A,
  B: ({ B }) => B,
  C: ({ C }) => C,
};

const named = (name: string): SmallFormula => ({ text: name, at: READERS[name] ?? ((values) => values[name]) });
const constant = (value: number): SmallFormula => ({ text: String(value), at: () => value });

function binary(a: SmallFormula, symbol: string, b: SmallFormula): SmallFormula {
  const operate = OPERATIONS[symbol];
  return { text: `(${a.text} ${symbol} ${b.text})`, at: (values) => operate(a.at(values), b.at(values)) };
}

class Drawer extends Dice {
  private readonly ones: number;

  constructor(
    seed: number,
    private readonly bits: number,
  ) {
    super(seed);
    this.ones = 2 ** bits - 1;
  }

  term(names: readonly string[], depth: number): SmallFormula {
    if (depth === 0) return this.below(5) === 0 ? constant(this.below(this.ones + 1)) : named(this.pick(names));
    return binary(this.term(names, depth - 1), this.pick(Object.keys(OPERATIONS)), this.term(names, this.below(depth)));
  }

  rotated(inner: SmallFormula): SmallFormula {
    const [count, { bits, ones }] = [1 + this.below(this.bits - 1), this];
    const at = (values: SmallValues): number => ((inner.at(values) & ones) * (ones + 2)) >> (bits - count);
    return { text: `rotl(${inner.text}, ${count})`, at };
  }

  /** It also moves bits down. */
  mixed(names: readonly string[]): SmallFormula {
    const [inner, count] = [this.term(names, this.below(3)), 1 + this.below(this.bits - 1)];
    const down = (values: SmallValues): number => (inner.at(values) & this.ones) >> count;
    const forms = [
      inner,
      binary(inner, '|', constant(this.pick([1, 5, 7]))),
      binary(inner, '^', { text: `(${inner.text} >> ${count})`, at: down }),
      this.rotated(inner),
    ];
    return this.pick(forms);
  }

  /** Random terms are seldom bijections, so most updates have a shape that often is one. */
  update(others: readonly string[]): SmallFormula {
    const x = named('x');
    const [p, q] = [0, 1].map(() => this.term(others, this.below(2)));
    const g = this.term(['x', 'x', ...others], 1 + this.below(2));
    const join = (a: SmallFormula, b: SmallFormula): SmallFormula => binary(a, this.pick(['+', '+', '-', '^']), b);
    const next = binary(x, '+', constant(1));
    const shifted: SmallFormula = {
      text: g.text.replaceAll('x', '(x + 1)'),
      at: ({ x: value, y, c, A, B, C }) => g.at({ x: value + 1, y, c, A, B, C }),
    };
    const shapes = [
      () => g,
      () => join(join(x, binary(binary(x, '*', x), '|', p)), this.below(2) ? q : constant(0)),
      () => join(binary(join(x, p), '*', q), this.term(others, 0)),
      () => join(join(join(x, p), q), this.term(others, 0)),
      () => join(join(x, p), binary(g, '*', constant(this.pick([2, 2, 4])))),
      () => binary(join(x, p), '+', binary(binary(shifted, '-', g), '*', constant(2))),
      () => binary(join(next, q), '^', binary(binary(next, '^', x), '&', p)),
      () => join(join(binary(binary(x, '*', x), '*', p), binary(x, '*', q)), constant(1)),
    ];
    return this.pick(shapes)();
  }
}

function everyChoice(names: readonly string[], allowed: readonly (readonly number[])[]): SmallValues[] {
  return names.reduce<SmallValues[]>(
    (choices, name, at) => choices.flatMap((choice) => allowed[at].map((value) => ({ ...choice, [name]: value }))),
    [{}],
  );
}

export function smallFamily(seed: number): SmallFamily {
  const shape = new Dice(seededInteger(`shape ${seed}`)).below(1 << 16);
  const kind = (['t-function', 't-function', 'list', 'lfsr', 'multiword'] as const)[shape % 5];
  const [isKeyed, names] = [(shape >> 4) % 2 === 0, ['A', 'B', 'C'].slice(0, 1 + ((shape >> 6) % 3))];
  const widest =
    kind === 'multiword'
      ? 3
      : isKeyed
        ? kind === 'lfsr'
          ? 4
          : 6
        : Math.min(kind === 'lfsr' ? 5 : 7, Math.floor(10 / names.length));
  const bits = Math.max(3, widest - ((shape >> 10) % 2));
  const [draw, ones] = [new Drawer(seededInteger(`family ${seed}`), bits), 2 ** bits - 1];

  const words = kind === 'multiword' ? ['x', 'y'] : ['x'];
  const others = kind === 'list' || kind === 'lfsr' ? [...names, 'c'] : names;
  const first = draw.update(others);
  const driven =
    others.includes('c') && draw.below(2) ? binary(named('c'), draw.pick(['+', '^']), draw.update(names)) : first;
  const carry = binary(binary(first, '^', named('x')), draw.pick(['&', '^']), draw.term(['x', ...names], 1));
  const update = kind === 'multiword' ? [first, binary(named('y'), draw.pick(['+', '^']), carry)] : [driven];
  const inner = draw.below(2) ? draw.update(others) : draw.mixed(['x', 'x', ...others]);
  const output = kind === 'multiword' ? binary(named('y'), '+', inner) : draw.below(2) ? inner : draw.rotated(inner);
  const outputBits = draw.below(3) ? bits : bits - 1;

  const exponents = draw.pick(POLYNOMIALS.filter(([degree]) => degree <= bits || !isKeyed));
  const list = kind === 'list' ? Array.from({ length: 2 + draw.below(3) }, () => draw.below(ones + 1)) : [0];
  const control =
    kind === 'lfsr' ? { polynomial: exponents.reduce((sum, e) => sum + 2 ** e, 0), degree: exponents[0] } : { list };

  const keyWords = Array.from({ length: Math.ceil(8 / bits) }, (_, at) => `k${at}`);
  const setup = isKeyed
    ? [...names, ...(kind === 'lfsr' ? ['lfsr'] : [])].map((name) => [name, draw.mixed(keyWords)] as const)
    : [];
  const ofKey = (key: number): SmallValues => {
    const given = Object.fromEntries(keyWords.map((name, at) => [name, (key >> (at * bits)) & ones]));
    const widthOf = (name: string): number => (name === 'lfsr' ? 2 ** exponents[0] - 1 : ones);
    return { key, ...Object.fromEntries(setup.map(([name, formula]) => [name, formula.at(given) & widthOf(name)])) };
  };
  const domains = names.map(() => (draw.below(2) ? DOMAINS[0] : draw.pick(DOMAINS)));
  const everyWord = Array.from({ length: ones + 1 }, (_, value) => value);
  const members = isKeyed
    ? Array.from({ length: 256 }, (_, key) => ofKey(key))
    : everyChoice(
        names,
        domains.map(([, allows]) => everyWord.filter(allows)),
      ).map((values) => ({ ...values, lfsr: 1 }));

  const common = {
    bits,
    params: Object.fromEntries(names.map((name) => [name, 1])),
    output: output.text,
    outputBits,
    ...(isKeyed && { keyBytes: 1, setup: Object.fromEntries(setup.map(([name, { text }]) => [name, text])) }),
  };
  const spec: DesignSpec =
    kind === 'multiword'
      ? { ...common, kind, words, update: update.map(({ text }) => text) }
      : kind === 't-function'
        ? { ...common, kind, update: update[0].text }
        : {
            ...common,
            kind: 'wreath',
            control: kind === 'list' ? list : { lfsr: { polynomial: exponents } },
            update: update[0].text,
          };
  const free = isKeyed ? {} : Object.fromEntries(names.map((name, at) => [name, domains[at][0]]));
  return { spec, bits, words, update, output, outputBits, control, free, members };
}
