// gcc is the twin of the preprocessor: on a name, the reader gives gcc's answer or has a doubt, and never another answer.
import { execFileSync } from 'node:child_process';
import { SYSTEM_HEADERS } from '../../../generators/c/text/headers';
import { Preprocessor } from '../../../generators/c/text/preprocess';

const gcc = (text, ...flags) =>
  execFileSync('gcc', ['-E', '-P', '-w', ...flags, '-xc', '-'], { input: text, maxBuffer: 1 << 26 }).toString();
const macrosOf = (text) => [...gcc(text, '-dM').matchAll(/^#define (\w+)/gm)].map(([, name]) => name);
const read = (text) =>
  new Preprocessor({ main: { name: 'g.c', text }, define: {}, settings: new Map(), find: () => undefined });

/** The conditions on which the reader is sure, and gcc says otherwise. */
function disagreements(head, conditions) {
  const text = head + conditions.map((one, at) => `#if ${one}\nyes_${at};\n#else\nno_${at};\n#endif\n`).join('');
  const answers = new Set(gcc(text).match(/\b(?:yes|no)_\d+/g));
  const ours = read(text).tokens.filter((token) => /^(?:yes|no)_\d+$/.test(token.text));
  return {
    sure: ours.length,
    wrong: ours.filter(({ text }) => !answers.has(text)).map(({ text }) => conditions[text.split('_')[1]]),
  };
}

const isReference = process.platform === 'linux' && process.arch === 'x64' && /^12\b/.test(gcc('__GNUC__').trim());

(isReference ? describe : describe.skip)('gcc 12 on x86-64 Linux', () => {
  const all = SYSTEM_HEADERS.map((name) => `#include <${name}>\n`).join('');
  const known = [...read(all).macros.defined.values()];
  const knownNames = known.map(({ name }) => name).filter((name) => name !== '__extension__');

  test.each(['', ...SYSTEM_HEADERS.filter((name) => name !== 'iso646.h')])('agrees on what <%s> defines', (name) => {
    for (const switches of ['', '#define _GNU_SOURCE\n', '#define _POSIX_C_SOURCE 200809L\n']) {
      const head = switches + (name && `#include <${name}>\n`);
      const names = new Set([...macrosOf(head), ...knownNames]);
      const { sure, wrong } = disagreements(
        head,
        [...names].map((one) => `defined ${one}`),
      );
      expect([switches, ...wrong]).toEqual([switches]);
      expect(sure).toBeGreaterThan(100);
    }
  });

  test('agrees on the value and the sign of every number that is known', () => {
    const numbers = known.filter(
      ({ parameters, body }) =>
        !parameters &&
        body.length > 0 &&
        body.every(({ kind }) => kind !== 'name') &&
        body.some(({ kind }) => kind === 'number'),
    );
    const conditions = numbers.flatMap(({ name, body }) => [
      `${name} == ${body.map(({ text }) => text).join(' ')}`,
      `${name} * 0 - 1 < 0`,
    ]);
    expect(disagreements(all, conditions)).toEqual({ sure: conditions.length, wrong: [] });
  });

  test('agrees on the arithmetic of conditions, and on queries', () => {
    const atoms = [
      '0',
      '1',
      '-1',
      '2u',
      "'a'",
      '18446744073709551615',
      '0x7fffffffffffffff',
      '(1 == 1)',
      '40',
      'NOTHING',
    ];
    const operators = ['+', '-', '*', '<<', '>>', '<', '>=', '==', '&', '^', '&&', '||'];
    const sums = operators.flatMap((op) => atoms.flatMap((a) => atoms.map((b) => `(${a} ${op} ${b})`)));
    const queries = [
      ...['packed', '__unused__', 'always_inline', 'fallthrough', 'nodiscard', 'ext_vector_type'].map(
        (name) => `__has_attribute(${name})`,
      ),
      ...['clzll', 'bswap64', 'constant_p', 'rotateleft32', 'addcll'].map((name) => `__has_builtin(__builtin_${name})`),
      ...['stdint.h', 'intrin.h', 'windows.h', 'x86intrin.h'].map((name) => `__has_include(<${name}>)`),
    ];
    const conditions = [...sums.flatMap((sum) => [`${sum} > 256`, `${sum} < 0`, `~${sum} ? !${sum} : 1`]), ...queries];
    expect(disagreements('', conditions)).toEqual({ sure: conditions.length, wrong: [] });
  });
});
