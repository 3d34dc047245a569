import { resolveDesign } from '../../../generators/design/resolve';
import { boundsOf } from '../../../generators/graph/bounds';
import { evaluator } from '../../../generators/graph/evaluate';
import { reachable } from '../../../generators/graph/node';
import { hasOneWidth } from '../../../generators/machine';
import { randomProgram } from '../../../scripts/c-fuzzer/programs';
import { Random } from '../../../suites/core/random';
import { formulasOf, read, stepWith } from './read';

test.each([
  ['uint8_t', 8, 'x += x*x | 13;', 'x + (x*x | 13)'],
  ['int16_t', 16, 'x = ~x * 5 - 3;', '~x * 5 - 3'],
  ['uint16_t', 16, 'x ^= x << 7; x ^= x >> 9;', 'x ^ x << 7 ^ (x ^ x << 7) >> 9'],
  ['uint32_t', 32, 'x = (69069ull * x + 1) & 0xffffffff;', '69069*x + 1'],
  ['uint64_t', 64, 'x = 698769069 * (uint64_t)(uint32_t)x + (x >> 32);', '(x >> 32) + 698769069*(x & 0xffffffff)'],
  ['uint8_t', 8, 'x = (x << 5 | x >> 3) + 1;', 'rotl(x, 5) + 1'],
  ['uint64_t', 64, 'int k = x & 63; x = x << k | x >> (-k & 63);', 'rotl(x, x & 63)'],
  ['unsigned __int128', 128, 'x = x * 5 + 1;', '5*x + 1'],
])('%s, %d bits: %s', (type, bits, body, update) => {
  const [code, formula] = [read(stepWith(body, type)), resolveDesign({ kind: 't-function', bits, update })];
  expect(formulasOf(code)[0]).toBe(formulasOf(formula)[0]);
  expect(hasOneWidth(code.machine)).toBe(true);
});

test('the top half of a word is an output of the same width, cut to its bits', () => {
  const design = read('uint64_t x = 0; uint32_t next(void) { x += x*x | 5; return x >> 32; }');
  expect(formulasOf(design)).toEqual(['x + (x*x | 5)', '(x + (x*x | 5)) >> 32']);
  expect([hasOneWidth(design.machine), design.machine.outputBits, design.machine.graph.widthFree]).toEqual([
    true,
    32,
    true,
  ]);
});

test('a branch is one choice', () => {
  const design = read(stepWith('if (x & 1) x = x >> 1 ^ 0xb400; else x >>= 1;', 'uint16_t'));
  expect(formulasOf(design)[0]).toBe('(x & 1) ? ((x >> 1) ^ 46080) : (x >> 1)');
});

test('a product is computed once for both its halves', () => {
  const { machine } = read('uint8_t x = 1, c; uint8_t next(void) { int t = 174 * x + c; c = t >> 8; return x = t; }');
  const products = reachable(machine.updates[0]).filter(({ op }) => op === 'mul');
  expect([machine.widths, products.map(({ bits }) => bits)]).toEqual([[8, 8], [16]]);
});

test('the halves of a union come back out as they went in', () => {
  const design = read(
    stepWith('union { uint64_t w; uint32_t h[2]; } u; u.h[1] = x * 3; u.h[0] = 1; x = u.h[1] + u.h[0];'),
  );
  expect([formulasOf(design)[0], design.warnings]).toEqual(['3*x + 1', []]);
});

test('every value lies within the bounds of its node', () => {
  const random = new Random('bounds');
  for (let number = 0; number < 40; number++) {
    const { code, step, init } = randomProgram(number);
    const { machine } = read(`#include <stdint.h>\n${code}`, { function: step, init });
    const nodes = reachable([...machine.updates[0], ...(machine.outputs ?? [])]);
    const valuesAt = evaluator(nodes);
    for (const word of [() => 0n, () => -1n, () => random.word(), () => random.word() & random.word()]) {
      const values = valuesAt(Object.fromEntries(machine.words.map((name) => [name, word()])));
      const outside = nodes.filter((node, at) => {
        const [{ min, max, ones, sure }, value] = [boundsOf(node), values[at]];
        return value < min || value > max || value & ~ones || sure & ~value;
      });
      expect(outside).toEqual([]);
    }
  }
});
