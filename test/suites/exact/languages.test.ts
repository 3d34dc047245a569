// One generator, written as a formula, as a wreath product, in several words and in C, has the same facts.
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { checkDesign } from '../../../suites/exact';
import { Facts } from '../../../suites/exact/facts';

const inC = (state: string, step: string) => ({
  kind: 'c',
  code: `#include <stdint.h>\n${state}\nuint32_t next(void) { ${step} }`,
});

/** The update and the output in `x`, each of which is a formula and C alike. */
function spellings(update: string, output: string) {
  const shared = { bits: 32, start: 2, output };
  return [
    { ...shared, kind: 't-function', update },
    { ...shared, kind: 'wreath', control: [0], update },
    { ...shared, kind: 'multiword', words: ['x'], update: [update] },
    inC('uint32_t x = 2;', `uint32_t y = ${output}; x = ${update}; return y;`),
  ];
}

const xorshift = (shift: number) =>
  ['<< 13', '>> 17', `<< ${shift}`].reduce((value, move) => `((${value}) ^ ((${value}) ${move}))`, 'x');

/** x + (x² | C) under a register of 32 bits. */
function driven(constant: number, output: string) {
  const update = `c + x + (x*x | ${constant})`;
  const lfsr = { polynomial: [32, 7, 5, 3, 2, 1, 0], start: 1 };
  const register = (word: string) => `(${word} << 1) ^ (0xaf * (${word} >> 31))`;
  const inR = (formula: string) => formula.replace(/\bc\b/g, 'r');
  return [
    { kind: 'wreath', bits: 32, control: { lfsr }, update, output },
    {
      kind: 'multiword',
      bits: 32,
      words: ['x', 'r'],
      start: [0, 1],
      update: [inR(update), register('r')],
      output: inR(output),
    },
    inC('uint32_t x = 0, c = 1;', `uint32_t y = ${output}; x = ${update}; c = ${register('c')}; return y;`),
  ];
}

async function factsOf(spec) {
  const approach = { asOneFormula: spec.kind !== 'c', isThorough: false, atWidth: () => undefined };
  const facts = new Facts(resolveDesign(spec).machine, approach, quietContext(), {});
  const [state, output] = [await facts.state(), await facts.output()];
  const bounds = ({ multipleOf, atMost }) => [multipleOf, atMost];
  return {
    parts: (await facts.parts()).parts.map(({ type }) => type),
    state: bounds(await state.period()),
    output: bounds(await output.period()),
    bits: (await output.bitPeriods())?.divisors,
    evenUpTo: (await output.patterns())?.upTo,
    balance: (await facts.balance()).decision.verdict,
  };
}

async function verdictsOf(spec) {
  const { findings } = await checkDesign(
    resolveDesign(spec),
    quietContext({ only: ['state/period', 'output/period'] }),
  );
  return findings.map(({ status, values }) => [status, values.period, values.expected]);
}

const [FULL, MIXED] = [2n ** 32n, '(x ^ (x >> 15)) * 0x2c1b3c6d'];

test.each([
  ['a single cycle', spellings('x + (x*x | 5)', MIXED), FULL, 'pass'],
  ['a cycle that splits', spellings('69067*x + 1', MIXED), FULL / 2n, 'fail'],
  ['an xorshift', spellings(xorshift(5), 'x * 5'), FULL - 1n, 'pass'],
  ['a mistyped xorshift', spellings(xorshift(6), 'x * 5'), 14221095n, 'fail'],
  ['a driven word', driven(5, `${MIXED} + c`), FULL * (FULL - 1n), 'pass'],
  ['a driven word whose output is a T-function', driven(7, 'x ^ c'), FULL * (FULL - 1n), 'pass'],
])('%s has the same facts and verdicts in every language', async (_, specs, period, status) => {
  const [first, ...others] = await Promise.all(specs.map(factsOf));
  expect(first).toMatchObject({ state: [period, period], output: [period, period], balance: 'holds' });
  for (const facts of others) expect(facts).toEqual(first);
  const [verdicts, ...more] = await Promise.all(specs.map(verdictsOf));
  expect(verdicts.map(([found]) => found)).toEqual([status, status]);
  for (const other of more) expect(other).toEqual(verdicts);
});

test('C under a register is measured in the same smaller model as its design file', async () => {
  const [wreath, , code] = driven(5, 'x * 5 + c');
  const measured = async (spec) =>
    (await checkDesign(resolveDesign(spec), quietContext({ only: ['state/pairs', 'output/pairs'] }))).findings.map(
      ({ evidence, bits, values }) => [evidence, bits, values.lfsrDegree, values.emptyCells],
    );
  expect((await measured(wreath))[0].slice(0, 3)).toEqual(['reduced', 7, 5]);
  expect(await measured(code)).toEqual(await measured(wreath));
});

test('a design file of several parts gets every verdict that its C does', async () => {
  const [, words, code] = driven(5, 'x * 5 + c');
  const judged = async (spec) =>
    (await checkDesign(resolveDesign(spec), quietContext())).findings.flatMap(({ id, status }) =>
      status === 'pass' || status === 'fail' ? [id] : [],
    );
  expect(await judged(words)).toEqual(expect.arrayContaining(await judged(code)));
});
