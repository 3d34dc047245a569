// Random expressions without side effects, whose value C defines. Every name ends in @, which numbers the program.
import type { Dice } from './dice';

export const TYPES = [
  ...['uint8_t', 'uint16_t', 'uint32_t', 'uint32_t', 'uint64_t', 'uint64_t', 'unsigned long', 'unsigned', 'word@'],
  ...['int8_t', 'char', 'short', 'int', 'int32_t', 'long long', 'int64_t', 'unsigned __int128', '__int128', '_Bool'],
];

const EDGES = [
  ...'0 1 2 3 7 8 255 256 0x7f 0x80 0xffff 65536 017 0b101 5u 1L 3ull sizeof(long) FIRST@ SECOND@ SHIFT@'.split(' '),
  ...'0x7fffffff 0x80000000 2147483648 0xffffffff 4294967295 0xffffffffffffffff 18446744073709551615'.split(' '),
  ...["'a'", String.raw`'\xf0'`, 'UINT64_C(9)', 'INT32_MIN', 'UINT16_MAX', 'INT64_MAX', '(-1)', '(-128)'],
];

export class Expressions {
  /** The integer variables in scope. */
  places: string[] = [];
  /** An array of 4 words, and a struct of the type pair@. */
  ring = '';
  pair = '';
  callsHelper = false;

  constructor(private readonly dice: Dice) {}

  number(): string {
    const { dice } = this;
    return dice.below(2) ? dice.pick(EDGES) : dice.hex(dice.pick([2, 4, 8, 16])) + dice.pick(['', '', 'u', 'ULL']);
  }

  /** Something that can be assigned to. */
  place(depth: number): string {
    const { dice, ring } = this;
    if (!ring || depth === 0 || dice.below(5) > 0) return dice.pick(this.places);
    const index = this.value(depth - 1);
    return dice.pick([
      `${ring}[${index} & 3]`,
      `(*(${ring} + (unsigned)${index} % 3))`,
      `(${ring} + 3)[-(int)(${index} & 1)]`,
    ]);
  }

  /** A count that every promoted type allows. */
  count(depth: number): string {
    return this.dice.below(3) ? String(this.dice.below(32)) : `(${this.value(depth)} & ${this.dice.pick([7, 15, 31])})`;
  }

  divisor(depth: number): string {
    const { dice } = this;
    return dice.either(
      () => dice.pick(['3', '7u', '8', '(-5)', '1000', '0x7fffffff', '0xfffffffffffffffb']),
      () => `((${this.value(depth)} & 0x7ff) + 1)`,
      () => `(-2 - (int)(${this.value(depth)} & 63))`,
      () => `((uint32_t)${this.value(depth)} | 1LL)`,
    );
  }

  value(depth: number): string {
    const { dice } = this;
    if (depth === 0) return dice.below(4) ? this.place(0) : this.number();
    const inner = (): string => this.value(dice.below(depth));
    const infix = (operators: string) => (): string => `(${inner()} ${dice.pick(operators.split(' '))} ${inner()})`;
    return dice.either(
      infix('+ - * & | ^'),
      infix('+ - * & | ^'),
      infix('+ ^'),
      infix('== != < > <= >= && ||'),
      () => this.place(depth),
      () => `(${dice.pick(['-', '~', '!', '+'])} ${inner()})`,
      () => `((${dice.pick(TYPES)})${inner()})`,
      () => `(${inner()} ${dice.pick(['<<', '>>'])} ${this.count(depth - 1)})`,
      () => `((${dice.pick(['uint64_t', 'int64_t'])})${inner()} ${dice.pick(['<<', '>>'])} (${inner()} & 63))`,
      () => `(${inner()} ${dice.pick(['/', '%'])} ${this.divisor(depth - 1)})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${inner()} + ${inner()} * ${inner()} ${dice.pick(['&', '|', '^', '<', '=='])} ${inner()} >> 3)`,
      () => this.rotation(inner()),
      () => this.call(inner),
    );
  }

  /** The usual spellings, and near misses that are no rotations. */
  private rotation(operand: string): string {
    const { dice } = this;
    const bits = dice.pick([8, 16, 32, 32, 64, 64]);
    const word = `(${dice.below(6) ? 'u' : ''}int${bits}_t)${operand}`;
    const [k, join] = [1 + dice.below(bits - 2), dice.pick(['|', '|', '^', '+'])];
    const [turn, slip] = [`(int)${this.place(0)}`, dice.below(6) ? 0 : 1];
    const [left, right] = dice.pick([
      [k, bits - k - slip],
      [`(${turn} & ${bits - 1})`, `((${slip} - ${turn}) & ${bits - 1})`],
      [`((${bits} - ${turn}) & ${bits - 1})`, `(${turn} & ${(bits >> slip) - 1})`],
      [`((${turn} & 3) + 1)`, `(${bits - 1 - slip} - (${turn} & 3))`],
    ]);
    return `(${dice.below(4) ? `(uint${bits}_t)` : ''}((${word} << ${left}) ${join} (${word} >> ${right})))`;
  }

  private call(inner: () => string): string {
    const { dice } = this;
    const suffix = dice.pick(['', 'l', 'll']);
    return dice.either(
      () => `__builtin_${dice.pick(['clz', 'ctz'])}${suffix}(${inner()} | ${dice.pick(['1', '0x8000'])})`,
      () => `__builtin_${dice.pick(['popcount', 'parity', 'ffs'])}${suffix}(${inner()})`,
      () => `__builtin_bswap${dice.pick([16, 32, 64])}(${inner()})`,
      () => `((uint64_t)((unsigned __int128)(uint64_t)${inner()} * (uint64_t)${inner()} >> 64))`,
      () => `box@[${inner()} & 1][${inner()} & 3]`,
      () => `MIX@(${inner()}, ${inner()})`,
      () => `JOIN@(uint, ${dice.pick([8, 16, 32, 64])}, ${inner()})`,
      () => (this.callsHelper ? `helper@(${inner()}, ${inner()})` : `"a\\tb\\377"[${inner()} & 3]`),
    );
  }
}
