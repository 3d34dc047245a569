import type { Dice } from './dice';
import type { RunningStatements } from './running';
import { type Expressions, TYPES } from './expressions';

export class Statements {
  /** Set where the program need not be a graph. */
  running?: RunningStatements;
  private names = 0;

  constructor(
    private readonly dice: Dice,
    private readonly expressions: Expressions,
  ) {}

  /** `jumps` are those that may stand here. */
  block(depth: number, jumps: readonly string[], most = 2): string {
    const { expressions } = this;
    const outer = expressions.places;
    const lines = this.dice.some(1, most, () => (this.dice.below(5) ? this.statement(depth, jumps) : this.local()));
    expressions.places = outer;
    return `{\n${lines.join('\n')}\n}`;
  }

  private local(): string {
    const { dice, expressions } = this;
    const name = `t${this.names++}`;
    const line = `${dice.pick(TYPES)} ${name} = ${expressions.value(2)};`;
    expressions.places = [...expressions.places, name];
    return line;
  }

  private statement(depth: number, jumps: readonly string[]): string {
    const { dice, expressions } = this;
    if (this.running && depth > 0 && dice.below(4)) {
      const inner = (...more: string[]): string => this.block(depth - 1, [...jumps, ...more]);
      return this.running.any(`i${this.names++}`, inner, () => this.assignment());
    }
    if (depth === 0 || dice.below(2)) return dice.below(5) ? this.assignment() : this.throughMemory();
    const [value, name] = [(): string => expressions.value(dice.below(3)), `i${this.names++}`];
    const block = (...more: string[]): string => this.block(depth - 1, [...jumps, ...more]);
    const body = (): string => {
      const [target, inner] = [expressions.place(0), block('break;', 'continue;')];
      return `{ ${target} ^= ${name}; ${inner} }`;
    };
    const cases = (): string[] =>
      ['case 0:', 'default:', 'case 2: case -1:', 'case 4 ... 6:']
        .filter(() => dice.below(4))
        .map((label) => `${label} ${block('break;')} ${dice.pick(['break;', 'break;', ''])}`);
    return dice.either(
      () => `if (${value()}) ${block()}`,
      () => `if (${value()} & 1) ${block()} else ${block()}`,
      () => `if (${value()} & 2) ${dice.pick(jumps).replace('$', value)}`,
      () => `if (${value()} & 1) ${dice.pick(jumps.toReversed().slice(0, 2)).replace('$', value)}`,
      () => `for (int ${name} = 0; ${name} < ${dice.below(4)}; ${name}++) ${body()}`,
      () => `for (unsigned ${name} = 0; ${name} < (${value()} & 3); ++${name}) ${body()}`,
      () => `{ int ${name} = ${value()} & 3; while (${name}--) ${body()} }`,
      () => `{ uint8_t ${name} = ${value()}; do ${body()} while (${name} >>= 3); }`,
      () => `switch ((int)(${value()} % 7)) { ${cases().join('\n')} }`,
      () => `{ ${block(`goto ${name};`)} ${this.assignment()} ${name}: ; }`,
    );
  }

  private assignment(): string {
    const { dice, expressions } = this;
    const [to, value] = [expressions.place(2), (): string => expressions.value(1 + dice.below(3))];
    const plain = expressions.place(0);
    return dice.either(
      () => `${to} = ${value()};`,
      () => `${to} ${dice.pick(['+=', '-=', '*=', '^=', '|=', '&='])} ${value()};`,
      () => `${to} ${dice.pick(['+=', '^='])} ${value()};`,
      () => `${to} ${dice.pick(['<<=', '>>='])} ${expressions.count(1)};`,
      () => `${to} ${dice.pick(['/=', '%='])} ${expressions.divisor(1)};`,
      () => `{ long old = ${dice.pick([`${to}++`, `--${to}`, `(${to} += 3)`])}; ${plain} += old; }`,
      () => `(void)(${value()} ${dice.pick(['&&', '||'])} (${plain} -= ${value()}, 1));`,
    );
  }

  private throughMemory(): string {
    const { dice, expressions } = this;
    const { ring, pair } = expressions;
    const [to, value] = [expressions.place(0), (): string => expressions.value(dice.below(2))];
    const checked = `__builtin_${dice.pick(['add', 'sub', 'mul'])}_overflow`;
    const makers = [
      () =>
        `{ ${dice.pick(TYPES.slice(0, -1))} r; int o = ${checked}(${value()}, ${value()}, &r); ${to} += r + 5 * o; }`,
      () =>
        `{ split@ u; u.half[1] = ${value()}; u.half[0] = ${value()}; u.bytes[${value()} & 7]++; ${to} ^= u.whole; }`,
      () => `{ uint64_t w = ${value()}; uint16_t h[3]; memcpy(h, (char *)&w + 1, sizeof h); ${to} += h[0] - h[2]; }`,
      () => `{ int a[4] = { [1] = ${value()}, ${value()} }; a[${value()} & 3] += 9; ${to} ^= a[1] + 2 * a[2] - a[3]; }`,
      () => `${to} += ({ __typeof__(${value()}) v = ${value()}; v - (v >> 1); });`,
    ];
    const withState = [
      () => `stir@(&${ring}[${value()} & 3], ${value()} ? ${ring} : ${ring} + 2);`,
      () => `for (word@ *p = ${ring}; p < ${ring} + 4; p += 2) *p += p[1] + (p - ${ring});`,
      () => `${pair} = turned@(${value()} ? ${pair} : (pair@){ .b = ${value()} });`,
      () => `((unsigned char *)${ring})[${value()} & 3] ^= ${value()};`,
    ];
    return dice.either(...makers, ...(ring ? withState : []));
  }
}
