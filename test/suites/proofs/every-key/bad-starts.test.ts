import { resolveDesign } from '../../../../generators/design/resolve';
import { quietContext } from '../../../../suites/core/context';
import type { Finding } from '../../../../suites/core/finding';
import { checkDesign } from '../../../../suites/exact';

async function noteOn(globals: string, step: string): Promise<Finding> {
  const design = resolveDesign({ kind: 'c', code: `#include <stdint.h>\n${globals}\nuint32_t next(void) { ${step} }` });
  return (await checkDesign(design, quietContext({ only: ['state/bad-starts'] }))).findings[0];
}

test.each([
  [1, false],
  [9, true],
])('advice on a parameter is exact beyond its three low bits (k = %d)', async (k, given) => {
  const { values, evidence } = await noteOn(`uint32_t x = 1, k = ${k};`, 'return x += k ^ (k >> 3);');
  const avoid = 'a value of 0, 2, 4, 6, 9, 11, 13, 15 modulo 16';
  expect([evidence, values.badStarts]).toEqual(['proved', [{ name: 'k', avoid, given }]]);
});

test('each parameter and each register gets its own advice, and the note says that it is complete', async () => {
  const { values, summary } = await noteOn(
    'uint32_t x, a = 5, c = 3, y = 7;',
    'y ^= y << 13; y ^= y >> 17; y ^= y << 5; x = a*x + c; return x + y;',
  );
  expect((values.badStarts as { name: string }[]).map(({ name }) => name).sort()).toEqual(['a', 'c', 'y']);
  expect(summary).toMatch(/full exactly when .*a is 1 modulo 4, and c is odd/);
});

test('only a proof says that every start has the same period', async () => {
  const cycle = await noteOn('uint32_t x = 1;', 'return x = x * 69069 + 1;');
  expect(cycle).toMatchObject({ evidence: 'proved', summary: 'Every start has the same period.' });
  const step = 'y = y << 1 | __builtin_parity(y & 0xb8); if (!(y & 1)) x = x * 69069 + 1; return x + y;';
  expect((await noteOn('uint8_t y = 1; uint32_t x = 1;', step)).summary).toMatch(/none is ruled out|all zeros/);
});
