import { isInputError } from '../../../generators/errors';
import { subjectOf } from '../../../generators/keystream';
import { range } from '../../../generators/range';
import { Dice } from '../../../scripts/c-fuzzer/dice';
import { HEADERS, randomProgram } from '../../../scripts/c-fuzzer/programs';
import { take } from '../../support/plugins';
import { read, stepWith } from './read';

function refusalOf(code, keys = {}) {
  try {
    read(code, keys);
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
  return undefined;
}

test.each([
  ['x = x * 5 + ;', 'expected an expression before ";"'],
  ['x *= 3.7;', 'floating-point.*battery'],
  ['double d = x; x++;', 'floating-point'],
  ['x += entropy();', 'entropy.*Define it'],
  ['x += _mm_crc32_u32(x, 1);', 'intrinsic _mm_crc32_u32'],
  ['__m128i v = x; x++;', 'unknown type __m128i'],
  ['x += STEP;', '-D STEP='],
  ['__asm__ volatile ("rol %0" : "+r"(x));', 'assembly'],
  ['uint32_t t[2] = {0}; x += t[2];', 'outside'],
  ['x += next();', 'calls nest deeper'],
  [`x = ${'('.repeat(5000)}1${')'.repeat(5000)};`, 'nests more than 200'],
])('construct %# is refused with its line', (body, cause) => {
  expect(refusalOf(stepWith(body))).toMatch(new RegExp(`^g.c:[23]: .*${cause}`));
});

test.each([
  ['do x = x * 5 + 1; while (x >> 31);', 'depends on the state'],
  ['for (int i = 0; i < 5000; i++) x++;', 'without a bound of 4096'],
  ['again: if (++x & 1) goto again;', 'jumps back'],
  ['if (x++) goto inner; if (x & 1) { inner: x *= 3; }', 'goto into a block'],
  ['switch (x++) { case 0: if (x) { case 1: x++; } }', 'case inside'],
  ['static uint32_t t[65]; x += t[x % 65]++;', '65 changing words'],
  ['static uint32_t t[257]; for (int i = 0; i < 257; i++) x += t[i]++;', 'more than 256 words'],
  ['static uint32_t t[2], *p = t; x += *p; p = t + (x & 1);', 'pointer that is part of the state'],
  ['x += (uintptr_t)&x & 0;', 'between a pointer and a number'],
  ['x = 1' + ' + x'.repeat(5000) + ';', 'nest more than 1000'],
])('construct %# runs, and its line stops the proofs', async (body, cause) => {
  const subject = subjectOf({ kind: 'c', source: 'g.c', code: stepWith(body) });
  expect(subject.noGraph.reason).toMatch(new RegExp(`^g.c:[23]: .*${cause}`));
  expect(take(await subject.open(), 4).readUInt32LE()).toBeGreaterThan(0);
});

const doubling = range(40).map((level) => `#define M${level + 1} M${level} M${level}\n`);

test.each([
  ['a macro bomb', `${doubling.join('')}M40`, {}, /g.c:41: .*more than 4000000 tokens/],
  ['a header that includes itself', '#include "a.h"', { headers: { 'a.h': '#include "a.h"' } }, /a.h:1: .*32 deep/],
  ['a missing header', '\n#include "a.h"', {}, /g.c:2: .*-I DIR/],
  ['#error', '#error no seed', {}, /g.c:1: #error "no seed"/],
  ['an open #if', '#if 1\nint x;', {}, /g.c:1: .*no #endif/],
  ['an open comment', 'int x;\n/* and', {}, /g.c:2: .*never closed/],
  ['a file cut after the step', `${stepWith('x++;')}int main(void) {`, {}, /g.c:6: .*never closed/],
  ['a broken initialiser', 'int x = ;\nint next(void) { return x++; }', {}, /g.c:1: expected an expression/],
  ['too much code', ' '.repeat(2 ** 24 + 1), {}, /more than 16777216 characters/],
  ['two steps', 'int x; int a(void) { return x++; } int b(void) { return x--; }', {}, /a, b.*--function/],
  ['no step', 'int x; void next(void) { x++; }', {}, /no function is a step/],
  ['a header alone', 'void seed(int); int next(void);', {}, /g.c only declares next. Give the file/],
  ['a step whose code is elsewhere', 'int next(int);', { function: 'next' }, /g.c only declares next. Give the file/],
  ['a misspelt step', stepWith('x++;'), { function: 'nxet' }, /Did you mean "next"/],
  ['a step without a state', 'int next(void) { return 4; }', {}, /changes nothing/],
  ['a misspelt name', stepWith('x++;'), { params: { X: 1 } }, /Did you mean "x"/],
  ['a value that is too wide', stepWith('x++;'), { params: { x: 2 ** 32 } }, /does not fit in its 32 bits/],
  [
    'a name of two words',
    'struct { int x; } a, b; int next(void) { return a.x += b.x++; }',
    { params: { x: 1 } },
    /a_x or b_x/,
  ],
  ['too many output bits', stepWith('x++;'), { outputBits: 33 }, /32 bits that next returns/],
  ['an unknown --init', stepWith('x++;'), { init: 'seed(1)' }, /^--init: the function seed/],
])('%s is refused', (_, code, keys, message) => expect(refusalOf(code, keys)).toMatch(message));

test('text that is not C is not quoted', () => {
  for (const text of [
    'root:x:0:0:secret:/root:/bin/sh',
    'secret = "secret";',
    '#secret',
    'secret secret secret;',
    '0secret;',
  ]) {
    expect(refusalOf(text)).toMatch(/^g.c(?!.*secret)/);
  }
});

test('a file that is cut or mangled is read or refused, and nothing else', () => {
  const dice = new Dice(12);
  const SCRAPS =
    '( ) { } [ ] ; , * & . -> = ? : # ## " \' \\ /* 0 -1 1e3 x void struct union const static goto case sizeof'.split(
      ' ',
    );
  const count = Number(process.env.MANGLED_FILES ?? 320);
  const refused = range(count).filter((number) => {
    const { code, step, init } = randomProgram(number >> 3);
    const parts = (HEADERS + code).split(/(\w+|\S)/);
    const at = (): number => parts.length - 1 - dice.below(dice.pick([parts.length, parts.length >> 1]));
    if (number % 8 === 0) parts.length = at();
    for (let left = 1 + dice.below(2); left > 0; left--) {
      const place = at() | 1;
      const alike = parts.filter((part) => /\w/.test(part) === /\w/.test(parts[place]));
      parts[place] = dice.pick(['', dice.pick(SCRAPS), dice.pick([...alike, '']), dice.pick([...alike, ''])]);
    }
    return refusalOf(parts.join(''), { function: step, init });
  });
  expect(refused.length).toBeGreaterThan(count / 3);
}, 600_000);
