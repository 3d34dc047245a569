// Random generators in the C that tcheck reads, free of undefined behaviour.
import { Dice } from './dice';
import { Expressions, TYPES } from './expressions';
import { RUNNING_FIELDS, runningHelpers, RunningStatements } from './running';
import { Statements } from './statements';

export interface RandomProgram {
  /** Without the standard headers. Its names are its own, so that many programs can share a file. */
  readonly code: string;
  readonly step: string;
  readonly init: string;
  /** For a caller in C: a declaration of the state with the call of `init`, and a call of the step. */
  readonly prepare: string;
  readonly call: string;
}

/** Without either, a program is a long one that both back ends take. */
export interface ProgramShape {
  /** A few statements, which are quick to try in great numbers. */
  readonly isShort?: boolean;
  /** With what is no graph. */
  readonly onlyRuns?: boolean;
}

export const HEADERS = ['stdarg', 'stdint', 'stdio', 'stdlib', 'string']
  .map((name) => `#include <${name}.h>\n`)
  .join('');

/** The declarations that a program may use, each under a pattern for its names. */
function preamble(dice: Dice, word: string, expressions: Expressions): Record<string, string> {
  const entries = (): string => dice.some(3, 4, () => expressions.number()).join(', ');
  const [first, second] = [dice.pick(TYPES), dice.pick(TYPES)];
  return {
    'word@': `typedef ${word} word@;`,
    'FIRST@|SECOND@': `enum { FIRST@ = ${dice.below(40) - 9}, SECOND@ };`,
    'SHIFT@': `#if ${dice.below(9)} * 2 > ${dice.below(16)}${dice.pick(['', 'u', ' - 20u'])} && !defined(ABSENT)
#define SHIFT@ ${dice.below(32)}
#else
#define SHIFT@ (1 + \\
  ${dice.below(30)})
#endif`,
    'MIX@': '#define MIX@(a, ...) ((a) ^ (__VA_ARGS__) >> SHIFT@)',
    'JOIN@': '#define JOIN@(kind, bits, v) ((kind ## bits ## _t)(v))',
    'pair@': `typedef struct { ${first} a; ${second} b; } pair@;`,
    'split@': 'typedef union { uint32_t half[2]; uint64_t whole; uint8_t bytes[8]; } split@;',
    'box@': `static const ${dice.pick(TYPES)} box@[2][4] = { { ${entries()} }, ${entries()} };`,
    'stir@': 'static void stir@(word@ *to, const word@ from[]) { *to += from[1] >> 1; }',
    'turned@': 'static pair@ turned@(pair@ p) { pair@ q = { p.b + 1, p.a }; return q; }',
  };
}

/** The code, after those of the declarations that it needs. */
function withDeclarations(code: string, declarations: Record<string, string>): string {
  return Object.entries(declarations).reduceRight(
    (rest, [names, text]) => (new RegExp(names).test(rest) ? `${text}\n${rest}` : rest),
    code,
  );
}

/** The same number and shape give the same program. */
export function randomProgram(number: number, { isShort, onlyRuns }: ProgramShape = {}): RandomProgram {
  const dice = new Dice(Math.imul(number, 0x2c1b3c6d) ^ (number >>> 7));
  const expressions = new Expressions(dice);
  const statements = new Statements(dice, expressions);
  const word = dice.pick(['uint8_t', 'uint16_t', 'uint32_t', 'uint64_t', 'int']);
  const declarations = { ...preamble(dice, word, expressions), ...(onlyRuns && runningHelpers(dice)) };
  expressions.places = ['p', 'q'];
  declarations['helper@'] = `static inline ${dice.pick(TYPES)} helper@(${dice.pick(TYPES)} p, ${dice.pick(TYPES)} q) {
${isShort ? '' : statements.block(1, ['return $;'])} return ${expressions.value(2)}; }`;

  // Words of one type and no others give the machines of one width.
  const [isPlain, home] = [dice.below(3) === 0 && !onlyRuns, dice.pick(['global', 'struct', 'void'])];
  const of = (name: string): string => (home === 'global' ? `${name}@` : `g->${name}@`);
  const types = dice.some(1, isShort ? 2 : 3, () => (isPlain ? word : dice.pick(TYPES)));
  const scalars = types.map((_, at) => of(`x${at}_`));
  const ring = [0, 1, 2, 3].map((at) => `${of('ring')}[${at}]`);
  const others = isShort ? [] : [`${of('both')}.a`, `${of('both')}.b`, `${of('view')}.whole`];
  const views = isShort ? [] : [`${of('view')}.half[1]`, `${of('view')}.bytes[5]`];
  const fields = [
    ...types.map((type, at) => `${type} x${at}_@;`),
    `word@ ring@[4]; pair@ both@; ${isShort ? '' : 'split@ view@;'} ${onlyRuns ? RUNNING_FIELDS : ''}`,
  ].join(' ');
  const stirred = (place: string): string => `${place} = s = s * ${dice.hex(15)}5 + 1 ^ s >> 29;`;
  const inLoop = (array: string, length: number): string =>
    `for (int i = 0; i < ${length}; i++) ${stirred(`${of(array)}[i]`)}`;
  const start = isShort ? [...scalars.map(stirred), inLoop('ring', 4)] : [...scalars, ...ring, ...others].map(stirred);
  const used = isPlain ? scalars : [...scalars, ...ring, ...others];
  expressions.places = isPlain ? scalars : [...scalars, ...scalars, ring[1], ...others, ...views, 'calls'];
  if (!isPlain) Object.assign(expressions, { ring: of('ring'), pair: of('both') });
  if (onlyRuns) {
    statements.running = new RunningStatements(dice, expressions, { table: of('table'), cursor: of('cursor') });
    start.push(inLoop('table', 256), `${of('cursor')} = ${of('table')} + 250;`);
    used.push(`${of('table')}[calls & 7]`, `${of('table')}[(uint8_t)${scalars[0]}]`);
  }
  expressions.callsHelper = true;
  const result = isPlain
    ? dice.pick([word, word, 'uint8_t', 'uint32_t'])
    : dice.pick(['uint64_t', 'uint64_t', 'uint32_t', 'int16_t']);
  const digest = used.reduce((sum, place) => `(${sum}) * 33 + ${place}`, expressions.value(isShort ? 0 : 2));
  const [declared, argument] =
    { global: ['void', ''], struct: ['struct state@ *g', ''], void: ['void *v', 'struct state@ *g = v;'] }[home] ?? [];
  const code = `${home === 'global' ? fields : `struct state@ { ${fields} };`}
void seed@(${home === 'global' ? '' : 'struct state@ *g, '}uint64_t s) { ${start.join('\n')} }
${result} next@(${declared}) {
${argument} static ${dice.pick(TYPES)} calls = ${expressions.number()};
${scalars[0]} += ${isPlain ? dice.hex(2) : `++calls + ${dice.hex(16)}`};
${statements.block(isPlain || isShort ? 1 : 2, ['return $;'], isShort ? 2 : 4)}
return ${isPlain && dice.below(2) ? expressions.value(3) : digest};
}
`;
  const state = home === 'global' ? '' : '&state';
  const init = `seed@(${state && `${state}, `}${dice.hex(16)})`;
  const storage = number % 4 < 2 ? 'static struct state@ state;' : 'struct state@ state = { 0 };';
  const numbered = (text: string): string => text.replaceAll('@', `_${number}`);
  return {
    code: numbered(withDeclarations(code, declarations)),
    step: numbered('next@'),
    init: numbered(init),
    prepare: numbered(`${state && storage} ${init};`),
    call: numbered(`next@(${state})`),
  };
}
