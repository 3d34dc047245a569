// Seeded random updates, with faults planted at random bits so that every answer is common at every level.
import { Graph } from '../../../generators/graph/graph';
import { Formulas } from '../../../generators/formula/formula';
import { Scope } from '../../../generators/formula/scope';
import { LIMITS } from '../../../generators/limits';
import { type Machine, variableFor } from '../../../generators/machine';
import { Random } from '../../../suites/core/random';

export interface Draft {
  readonly bits: number;
  readonly words: readonly string[];
  readonly updates: readonly (readonly string[])[];
  readonly control: Machine['control'];
}

export function machineOf({ words, updates, control, ...draft }: Draft, bits = draft.bits): Machine {
  const graph = new Graph(bits);
  const formulas = new Formulas(graph, new Scope([...new Set([...words, 'c'])], {}));
  const roots = updates.map((texts) => texts.map((text) => formulas.build(text, [])));
  return {
    bits,
    graph,
    words: words.map(variableFor),
    widths: words.map(() => bits),
    control,
    updates: roots,
    outputBits: bits,
    start: 0n,
    bitOrder: 'lsb',
  };
}

export function plainDraft(update: string, bits: number): Draft {
  return { bits, words: ['x'], updates: [[update]], control: { kind: 'list', values: [0n] } };
}

const FAMILIES = {
  everything: ['+', '-', '*', '&', '|', '^', '+', '*', '^', '~', '<<', 'times', '/', '**'],
  carries: ['+', '-', '&', '|', '^', '+', '~', '<<', 'times'],
  arithmetic: ['+', '-', '*', '+', '~', 'times', '/', '**'],
  moving: ['+', '-', '*', '&', '|', '^', '<<', 'bit', '>>', 'rotl', 'rev', 'binom'],
  binomials: ['+', '*', '&', 'binom', 'binom', 'binoms', 'masked'],
  branching: ['+', '-', '*', '&', '^', '<<', 'compare', 'count', 'varying', '%'],
};
type Family = keyof typeof FAMILIES;

export class RandomDesigns {
  private readonly random: Random;
  private bits = 0;
  private family: Family = 'everything';

  constructor(seed: number) {
    this.random = new Random(`designs ${seed}`);
  }

  /** A formula of at most the given depth, in which each operator of the language is one level. */
  formula(bits: number, depth: number): string {
    [this.bits, this.family] = [bits, 'everything'];
    return this.expression(depth, ['x']);
  }

  /** A T-function of one word that is likely to be bijective up to some bit. */
  faultyUpdate(bits: number): string {
    [this.bits, this.family] = [bits, this.pick(['everything', 'carries', 'carries', 'arithmetic'])];
    return this.update(['x']);
  }

  draft(): Draft {
    this.family = this.pick([
      'everything',
      'everything',
      'everything',
      'carries',
      'carries',
      'arithmetic',
      'moving',
      'moving',
      'binomials',
      'branching',
    ]);
    const kind = this.below(10);
    if (kind === 0) return this.multiword();
    if (kind === 1) return this.wreath();
    this.bits = 1 + this.below(12);
    return plainDraft(this.update(['x']), this.bits);
  }

  private below(limit: number): number {
    return Number(this.random.bits(30)) % limit;
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  private constant(): bigint {
    return (
      this.random.bits(this.pick([2, 3, this.bits, this.bits])) +
      // Bits above the word come to light only at another width.
      (this.below(8) === 0 ? this.random.bits(3) << BigInt(this.bits) : 0n)
    );
  }

  private expression(depth: number, variables: readonly string[]): string {
    if (depth === 0 || this.below(6) === 0) return this.below(3) > 0 ? this.pick(variables) : String(this.constant());
    const operator = this.pick(FAMILIES[this.family]);
    const operand = (): string => this.expression(depth - 1, variables);
    const odd = (): string =>
      this.family === 'arithmetic' || this.below(2) ? `(2*${operand()} + 1)` : `(${operand()} | 1)`;
    const count = this.below(this.bits);
    const back = Math.max(0, count + this.pick([0, 0, 1, 2, -1, -3]));
    const low = 2 ** count - 1;
    const index = 2 + this.below(7);
    switch (operator) {
      case '~':
        return `(~${operand()})`;
      case '<<':
        return `(${operand()} << ${1 + this.below(3)})`;
      case 'times':
        return `(${this.pick([2, 3, 5, 6, -1, -3, -4])}*${operand()})`;
      case '/':
        return `(${operand()}/${odd()})`;
      case '**':
        return `(${odd()}**(0*${variables[0]} + ${operand()}))`;
      case 'bit':
        return `(${(this.constant() | 1n) << BigInt(back)}*bit(${operand()}, ${count})${this.pick(['', `*bit(${this.pick(variables)}, ${this.below(count + 2)})`])})`;
      case '>>':
        return `(((${operand()} >> ${count}) ${this.pick(['+', '^', '*'])} ${operand()}) << ${back})`;
      case 'rotl':
        return `(rotl(${operand()}, ${count}) & ${-(1n << BigInt(back))})`;
      case 'rev':
        return `rev(rev(${operand()}) ${this.pick(['^', '&', '>> 1 |', '+'])} ${this.constant()})`;
      case 'binom':
        return `(${1 << (Math.floor(Math.log2(index)) + this.pick([-1, 0, 1, 1, 2]))}*binom(${operand()}, ${index}))`;
      case 'binoms':
        return `(${2 << this.below(3)}*(${1 << this.below(3)}*(binom(${operand()}, ${index})*binom(${operand()}, ${index}))))`;
      case 'masked':
        return `((${1 << this.below(4)}*binom(${operand()}, ${index})) & ${(1n << BigInt(this.bits + this.below(2))) + this.random.bits(2)})`;
      case 'compare':
        return `(((${operand()} & ${low}) ${this.pick(['==', '!=', '<', '>='])} (${operand()} & ${low})) << ${back})`;
      case 'count':
        return `(${this.pick(['clz', 'ctz', 'popcount'])}(${operand()} & ${low}) << ${back})`;
      case 'varying': {
        const by = `((${operand()} & ${this.pick([1, 3, 7])}) + ${this.below(4)})`;
        return this.pick([
          `(${operand()} << ${by})`,
          `((${operand()} >> ${by}) << ${back})`,
          `rotl(${operand()}, ${by})`,
        ]);
      }
      case '%':
        return `(((${operand()} & ${low}) % ${1 + this.below(2 ** this.bits)}) << ${back})`;
      default:
        return `(${operand()} ${operator} ${operand()})`;
    }
  }

  private bijection(variables: readonly string[]): string {
    const g = (): string => this.expression(1 + this.below(3), variables);
    const at = (text: string, input: string): string => text.replaceAll(/\bx\b/g, `(${input})`);
    const [sign, inner] = [this.pick(['+', '-', '^']), g()];
    const weight = (bit: number): string => `bit(x, ${bit})*${(this.constant() | 1n) << BigInt(bit)}`;
    const shapes = [
      () => `(${this.constant() | 1n}*x + ${this.constant()}) ${sign} 2*${inner}`,
      () => `${this.constant()} + x + 2*(${at(inner, 'x + 1')} - ${inner})`,
      () => `(x ${sign} ((${inner}*${inner}) | ${this.constant() | 1n}))`,
      () => `(x ${sign} (x*x | ${this.constant() | 1n}))`,
      () => `(((x + ${this.constant()}) ^ ${this.constant()})*${this.constant() | 1n})`,
      () => `(${this.bijection(variables)}) ${sign} 4*${inner}`,
      () => at(this.bijection(variables), this.below(2) ? `x ${sign} 4*${inner}` : `x ${sign} 2*${inner}`),
      () => `x ${sign} (((x + ${this.constant()}) ^ x) & (2*${inner} | ${this.constant()}))`,
      () => [this.constant(), ...Array.from({ length: this.bits }, (_, bit) => weight(bit))].join(' + '),
      () => this.expression(4, variables),
    ];
    return this.pick(shapes)();
  }

  private update(variables: readonly string[]): string {
    const f = `(${this.bijection(variables)})`;
    const bit = 1n << BigInt(this.below(this.bits));
    const g = this.expression(2, variables);
    const rare = `((x + ${this.constant()}) ^ x)`;
    const faults = [
      `${f} ^ ((${f} ^ x) & ${bit})`,
      `${f} + (x & ${bit})`,
      `${f} ^ (${g} & ${bit})`,
      `${f} ^ (x & ${rare} & ${g} & ${bit})`,
      `${f} ^ (${rare} & 2*(${g}*${g}) & ${this.constant()})`,
    ];
    const update = this.below(2) ? f : this.pick(faults);
    // Half the limit, since a wreath product adds to it.
    return update.length > LIMITS.formulaCharacters / 2 ? this.update(variables) : update;
  }

  private wreath(): Draft {
    this.bits = 2 + this.below(6);
    const update = (): string =>
      this.below(2)
        ? this.update(['x', 'x', 'c'])
        : `(${this.update(['x'])}) ${this.pick(['+', '^'])} ${this.expression(2, ['c'])}`;
    const values = Array.from({ length: this.pick([1, 2, 3, 4, 5, 20]) }, () => this.random.bits(this.bits));
    const degree = 1 + this.below(6);
    const polynomial = (1n << BigInt(degree)) | this.random.bits(degree) | BigInt(this.below(8) > 0);
    const lfsr = { kind: 'lfsr', polynomial, degree, start: this.random.bits(degree) } as const;
    const listed = values.length < 6 && this.below(3) === 0;
    const control = listed || this.below(2) ? ({ kind: 'list', values } as const) : lfsr;
    return { bits: this.bits, words: ['x'], updates: listed ? values.map(() => [update()]) : [[update()]], control };
  }

  private multiword(): Draft {
    const words = ['u', 'v', this.pick(['w', 'c', 'constructor', '__proto__'])].slice(0, 2 + this.below(2));
    this.bits = 1 + this.below(12 / words.length);
    const all = `(${words.join(' & ')})`;
    const s = `((${all} + ${this.constant() | BigInt(this.below(8) > 0)}) ^ ${all})`;
    const noise = (): string =>
      this.pick(['0', '0', `2*${this.expression(2, words)}`, `4*${this.expression(2, words)}`]);
    const counter = words.map(
      (word, index) => `(${word} ${this.pick(['^', '^', '+'])} (${[s, ...words.slice(0, index)].join(' & ')}))`,
    );
    // The same step as a cycle of the column's values, in another order: as in the TSC ciphers.
    const rotated = [`(u ^ (${s} & (u ^ ~v)))`, `(v ^ (${s} & (v ^ u)))`, ...counter.slice(2)];
    const anything = words.map(() => this.expression(2, words));
    const bit = 1n << BigInt(this.below(this.bits));
    const updates = this.pick([counter, counter, rotated, rotated, anything]).map((text) =>
      this.below(6) > 0
        ? `${text} ${this.pick(['+', '^'])} ${noise()}`
        : `${text} ^ (${this.expression(1, words)} & ${bit})`,
    );
    return { bits: this.bits, words, updates: [updates], control: { kind: 'list', values: [0n] } };
  }
}
