// Random generators in the C that tcheck reads, free of undefined behaviour.
import { Dice } from './dice';
import { Expressions, TYPES } from './expressions';
import { Statements } from './statements';

export interface RandomProgram {
  /** Without the standard headers. Its names are its own, so that many programs can share a file. */
  readonly code: string;
  readonly step: string;
  readonly init: string;
  /** For gcc: a declaration of the state with the call of `init`, and a call of the step. */
  readonly prepare: string;
  readonly call: string;
}

export const HEADERS = '#include <stdint.h>\n#include <stdio.h>\n#include <string.h>\n';

function preamble(dice: Dice, word: string, expressions: Expressions): string {
  const entries = (): string => dice.some(3, 4, () => expressions.number()).join(', ');
  const [first, second] = [dice.pick(TYPES), dice.pick(TYPES)];
  return `typedef ${word} word@;
enum { FIRST@ = ${dice.below(40) - 9}, SECOND@ };
#if ${dice.below(9)} * 2 > ${dice.below(16)}${dice.pick(['', 'u', ' - 20u'])} && !defined(ABSENT)
#define SHIFT@ ${dice.below(32)}
#else
#define SHIFT@ (1 + \\
  ${dice.below(30)})
#endif
#define MIX@(a, ...) ((a) ^ (__VA_ARGS__) >> SHIFT@)
#define JOIN@(kind, bits, v) ((kind ## bits ## _t)(v))
typedef struct { ${first} a; ${second} b; } pair@;
typedef union { uint32_t half[2]; uint64_t whole; uint8_t bytes[8]; } split@;
static const ${dice.pick(TYPES)} box@[2][4] = { { ${entries()} }, ${entries()} };
static void stir@(word@ *to, const word@ from[]) { *to += from[1] >> 1; }
static pair@ turned@(pair@ p) { pair@ q = { p.b + 1, p.a }; return q; }`;
}

/** The same number gives the same program. */
export function randomProgram(number: number): RandomProgram {
  const dice = new Dice(Math.imul(number, 0x2c1b3c6d) ^ (number >>> 7));
  const expressions = new Expressions(dice);
  const statements = new Statements(dice, expressions);
  const word = dice.pick(['uint8_t', 'uint16_t', 'uint32_t', 'uint64_t', 'int']);
  const head = preamble(dice, word, expressions);
  expressions.places = ['p', 'q'];
  const helper = `static inline ${dice.pick(TYPES)} helper@(${dice.pick(TYPES)} p, ${dice.pick(TYPES)} q) {
${statements.block(1, ['return $;'])} return ${expressions.value(2)}; }`;

  // Words of one type and no others give the machines of one width.
  const [isPlain, home] = [dice.below(3) === 0, dice.pick(['global', 'struct', 'void'])];
  const of = (name: string): string => (home === 'global' ? `${name}@` : `g->${name}@`);
  const types = dice.some(1, 3, () => (isPlain ? word : dice.pick(TYPES)));
  const fields = `${types.map((type, at) => `${type} x${at}_@;`).join(' ')} word@ ring@[4]; pair@ both@; split@ view@;`;
  const scalars = types.map((_, at) => of(`x${at}_`));
  const ring = [0, 1, 2, 3].map((at) => `${of('ring')}[${at}]`);
  const others = [`${of('both')}.a`, `${of('both')}.b`, `${of('view')}.whole`];
  const views = [`${of('view')}.half[1]`, `${of('view')}.bytes[5]`];
  const start = [...scalars, ...ring, ...others].map((place) => `${place} = s = s * ${dice.hex(15)}5 + 1 ^ s >> 29;`);
  const used = isPlain ? scalars : [...scalars, ...ring, ...others];
  expressions.places = isPlain ? scalars : [...scalars, ...scalars, ring[1], ...others, ...views, 'calls'];
  if (!isPlain) Object.assign(expressions, { ring: of('ring'), pair: of('both') });
  expressions.callsHelper = true;
  const result = isPlain
    ? dice.pick([word, word, 'uint8_t', 'uint32_t'])
    : dice.pick(['uint64_t', 'uint64_t', 'uint32_t', 'int16_t']);
  const digest = used.reduce((sum, place) => `(${sum}) * 33 + ${place}`, expressions.value(2));
  const [declared, argument] =
    { global: ['void', ''], struct: ['struct state@ *g', ''], void: ['void *v', 'struct state@ *g = v;'] }[home] ?? [];
  const code = `${head}
${helper}
${home === 'global' ? fields : `struct state@ { ${fields} };`}
void seed@(${home === 'global' ? '' : 'struct state@ *g, '}uint64_t s) { ${start.join('\n')} }
${result} next@(${declared}) {
${argument} static ${dice.pick(TYPES)} calls = ${expressions.number()};
${scalars[0]} += ${isPlain ? dice.hex(2) : `++calls + ${dice.hex(16)}`};
${statements.block(isPlain ? 1 : 2, ['return $;'], 4)}
return ${isPlain && dice.below(2) ? expressions.value(3) : digest};
}
`;
  const state = home === 'global' ? '' : '&state';
  const init = `seed@(${state && `${state}, `}${dice.hex(16)})`;
  const numbered = (text: string): string => text.replaceAll('@', `_${number}`);
  return {
    code: numbered(code),
    step: numbered('next@'),
    init: numbered(init),
    prepare: numbered(`${state && 'struct state@ state;'} ${init};`),
    call: numbered(`next@(${state})`),
  };
}
