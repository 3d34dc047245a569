// Statements that only the Wasm back end runs: large tables, pointers in the state, loops that chance ends, buffers,
// jumps of every kind, calls through pointers, recursion and the heap. Many are near misses of what it optimises.
import { range } from '../../generators/range';
import type { Dice } from './dice';
import { type Expressions, TYPES } from './expressions';

/** The members of the state that they use, beside the ring. */
export const RUNNING_FIELDS = 'word@ table@[256], *cursor@;';

/** The helpers that they call, by their names. */
export function runningHelpers(dice: Dice): Record<string, string> {
  const field = (name: string): string => {
    const [type, most] = dice.pick([
      ['unsigned', 32],
      ['int', 32],
      ['uint8_t', 8],
      ['short', 16],
      ['uint64_t', 32],
      ['_Bool', 1],
    ] as const);
    return `${type} ${name} : ${1 + dice.below(most)};${dice.pick(['', '', '', ' int : 0;', ' char : 3;'])}`;
  };
  return {
    'bits@': `typedef struct { ${field('a')} ${field('b')} uint8_t plain; ${field('c')} } bits@;`,
    'link@': 'typedef struct link@ { struct link@ *next; uint32_t value; } link@;',
    'up@': `static uint32_t up@(uint32_t v) { return v * ${dice.hex(8)} + 1; }`,
    'down@': 'static uint32_t down@(uint32_t v) { static uint32_t calls; return v >> 3 ^ ++calls; }',
    'ways@': 'static uint32_t (*const ways@[])(uint32_t) = { up@, down@ };',
    'deep@': `static uint32_t deep@(int n, uint32_t *above) { uint32_t own[2] = { n, *above }; if (n == 0) return ++*above;
  uint32_t below = deep@(n - 1, own + (n & 1)); return below * 3 + own[0] - own[1]; }`,
    'sum@': `static uint64_t sum@(int n, ...) { va_list list; va_start(list, n); uint64_t sum = 0;
  while (n--) { sum += va_arg(list, int); sum ^= va_arg(list, uint64_t); } va_end(list); return sum; }`,
    'walk@': `static void walk@(uint8_t *to, const uint8_t *from, size_t n) {
  for (; n >= 2; n -= 2, from += 2) { *to++ ^= from[1]; *to++ += from[0]; } }`,
  };
}

export class RunningStatements {
  constructor(
    private readonly dice: Dice,
    private readonly expressions: Expressions,
    private readonly state: { readonly table: string; readonly cursor: string },
  ) {}

  /** `name` is free to declare. `body` gives a block that may use these jumps too, and `plain` one statement. */
  any(name: string, body: (...jumps: string[]) => string, plain: () => string): string {
    const inLoop = (): string => body('break;', 'continue;');
    return this.dice.either(
      () => this.loop(name, inLoop),
      () => this.loop(name, inLoop),
      () => this.jump(name, plain),
      () => this.bytes(),
      () => this.pointers(),
      () => this.calls(),
    );
  }

  private readonly value = (): string => this.expressions.value(this.dice.below(2));

  private loop(i: string, body: () => string): string {
    const { dice, value, expressions, state } = this;
    const [to, { ring }, { table }] = [expressions.place(0), expressions, state];
    const [type, from, step] = [
      dice.pick(['int', 'unsigned', 'size_t', 'long', 'short']),
      dice.below(5),
      1 + dice.below(3),
    ];
    const end = from + step * dice.pick([0, 1, 2, 3, 5, 8, 70]);
    const head = dice.pick([
      `${i} = ${from}; ${i} ${dice.pick(['<', '<=', '!='])} ${end}; ${i} += ${step}`,
      `${i} = ${end + 3}; ${i} ${dice.pick(['>', '>=', '!='])} ${from + 3}; ${i} -= ${step}`,
      `${i} = ${from}; ${i} < (uint8_t)${value()} % 9; ${i}++`,
      `${i} = ${end}; ${i}-- > 0;`,
    ]);
    const work = dice.pick([
      `${table}[${i}] += ${to}; ${to} ^= ${table}[255 - ${i}];`,
      `${ring}[1] += ${i}; ${ring}[${value()} & ${dice.pick([1, 2, 3])}] ^= ${to}; ${ring}[3] -= ${ring}[1];`,
      `${ring}[0] += ${i}; *alias ^= ${ring}[0] >> 1; ${to} += ${ring}[2];`,
      `${table}[7] += ${table}[${i}]; ((uint8_t *)${table})[${dice.below(16)}]++;`,
    ]);
    const alias = dice.pick([`${ring} + ${dice.below(3)}`, `${value()} & 1 ? ${ring} : ${table}`, state.cursor]);
    return dice.either(
      () => `{ word@ *alias = ${alias}; for (${type} ${head}) { ${work} ${dice.below(2) ? body() : ''} } }`,
      () => `{ word@ *alias = ${alias}; for (${type} ${head}) { ${work} } }`,
      () => `{ uint32_t ${i} = ${value()}; while ((${i} = ${i} * 69069 + 1) >> 30) ${body()} ${to} += ${i}; }`,
      () =>
        `for (word@ *${i} = ${table} + ${from}; ${i} != ${table} + ${end}; ${i} += ${step}) { *${i} += ${i}[1]; ${body()} }`,
    );
  }

  private jump(name: string, plain: () => string): string {
    const { dice, value } = this;
    const cases = (): string =>
      range(12)
        .map((at) => `case ${at * (1 + (at >> 3)) - 4}: ${dice.below(3) ? '' : plain()} ${dice.pick(['break;', ';'])}`)
        .join(' ');
    return dice.either(
      () => `{ int n = ${value()} & 3; ${name}: ${plain()} if (n--) goto ${name}; }`,
      () =>
        `{ if (${value()} & 1) goto ${name}; if (${value()} & 2) { ${plain()} } else { ${plain()} ${name}: ${plain()} } }`,
      () =>
        `{ int n = 2; if (${value()} & 1) goto ${name}; for (n = 0; n < 3; n++) { ${plain()} ${name}: ${plain()} } }`,
      () =>
        `{ int n = 1 + (${value()} & 7); switch (n % 3) { case 0: do { ${plain()} case 2: ${plain()} case 1: ; } while ((n -= 3) > 0); } }`,
      () => `switch ((int)${value()} % 19) { ${cases()} default: ${plain()} }`,
    );
  }

  /** Words that are written and read byte by byte, in either order or in none. */
  private bytes(): string {
    const { dice, value, expressions, state } = this;
    const [to, size] = [expressions.place(0), dice.pick([2, 4, 4, 8])];
    const type = dice.pick(size === 8 ? ['uint64_t', 'int64_t'] : ['uint32_t', 'int', 'uint64_t']);
    const shifts = (): number[] => {
      const all = range(size).map((at) => 8 * at);
      if (dice.below(5) === 0) all[dice.below(size)] = dice.below(8 * size - 7);
      return dice.below(2) ? all : all.reverse();
    };
    const start = (): string =>
      dice.pick([`b + ${dice.below(9)}`, `b + (${value()} & 7)`, `(uint8_t *)${state.table} + ${dice.below(3)}`]);
    const source = dice.pick(['w', 'w', `(${type})${state.table}[0]`]);
    const stores = shifts().map((shift, at) => `p[${at}] = ${dice.pick(['', '(uint8_t)'])}(${source} >> ${shift});`);
    const loads = shifts().map((shift, at) => `((${type})${dice.below(20) ? '' : '(int8_t)'}q[${at}] << ${shift})`);
    const length = (): string => dice.pick([String(dice.below(13)), `(${value()} & 7)`]);
    const between = dice.pick([
      '',
      `memmove(${start()}, ${start()}, ${length()});`,
      `memset(${start()}, ${value()}, ${length()});`,
      `walk@(${start()}, ${start()}, ${length()});`,
      `${to} += memcmp(${start()}, ${start()}, ${length()}) < 0;`,
    ]);
    return `{ uint8_t b[24] = { 1, 2, ${value()} }; ${type} w = ${value()}; uint8_t *p = ${start()}, *q = ${start()};
${stores.join(' ')} ${between} ${to} ^= ${loads.join(dice.pick([' | ', ' ^ ', ' + ']))}; }`;
  }

  private pointers(): string {
    const { dice, value, expressions } = this;
    const [to, { table, cursor }] = [expressions.place(0), this.state];
    const field = (): string => `f[${value()} & 1].${dice.pick(['a', 'b', 'c', 'plain'])}`;
    return dice.either(
      () => `{ word@ v = ${value()}; *${cursor}++ += v; if (${cursor} == ${table} + 256) ${cursor} = ${table}; }`,
      () => `{ ${cursor} = &${table}[(uint8_t)${value()}]; ${to} += (${cursor} - ${table}) * *${cursor}; }`,
      () =>
        `{ uint8_t i = ${value()}, j = ${table}[i]; word@ t = ${table}[j]; ${table}[j] = ${table}[i]; ${table}[i] = t + 1; }`,
      () => `{ link@ *top = 0; for (int n = ${value()} & 3; n--;) { link@ *l = malloc(sizeof *l); *l = (link@){ top, ${value()} }; top = l; }
while (top) { link@ *l = top; ${to} += l->value; top = l->next; free(l); } }`,
      () =>
        `{ uint16_t *h = calloc(3, 2); h[${value()} & 1] = ${value()}; h = realloc(h, 40); ${to} += h[0] - h[1] + h[2]; free(h); }`,
      () =>
        `{ int n = 1 + (${value()} & 3); ${dice.pick(TYPES)} a[n]; memset(a, 1, sizeof a); a[n - 1] = ${value()}; ${to} += a[0] + sizeof a; }`,
      () => `{ bits@ f[2] = { { ${value()}, ${value()}, 7 }, { .c = ${value()} } }; ${field()} ${dice.pick(['=', '+=', '^='])} ${value()};
long old = ${field()}${dice.pick(['++', '--'])}; ${to} += old + f[0].a - f[0].b * 3 + (f[1].c >> 1) + f[0].plain + f[1].a + sizeof f; }`,
    );
  }

  private calls(): string {
    const { dice, value, expressions } = this;
    const to = expressions.place(0);
    const wide = (): string =>
      `((${dice.pick(['unsigned __int128', '__int128'])})${value()} * ${dice.hex(16)} << (${value()} & ${dice.pick([7, 127])}))`;
    const result = dice.pick([
      `ways@[${value()} & 1](${value()})`,
      `(${value()} & 1 ? up@ : down@)(${value()})`,
      `deep@(${value()} & 3, &(uint32_t){ ${value()} })`,
      `sum@(2, (short)${value()}, (uint64_t)${value()}, 5, (uint64_t)${value()})`,
      `${wide()} ${dice.pick(['/', '%'])} (${wide()} >> (${value()} & 127) & ~1 | 2)`,
      `${wide()} >> (${value()} & 127)`,
      `__builtin_${dice.pick(['add', 'sub', 'mul'])}_overflow(${wide()}, ${dice.pick([wide(), value()])}, &(${dice.pick(['__int128', 'unsigned __int128', 'long'])}){ 0 })`,
    ]);
    return `{ unsigned __int128 r = ${result}; ${to} += r ^ r >> 64; }`;
  }
}
