import { resolveDesign } from '../../../generators/design/resolve';
import { createEngine } from '../../../generators/engine';
import { quietContext } from '../../../suites/core/context';
import { stepsToReturn } from '../../../suites/proofs/common/cycle';
import { walkLimit } from '../../../suites/proofs/common/walks';
import { decidePeriod } from '../../../suites/proofs/parts/period';
import { codeOf } from './parts/sources';

const machineOf = (state, step) => resolveDesign({ kind: 'c', code: codeOf({ state, step }) }).machine;

test.each([
  [64, 2 ** 32, { walkBits: 32 }, Infinity],
  [128, 2 ** 32, { walkBits: 32 }, 2 ** 20],
  [128, 2 ** 31, { walkBits: 32 }, Infinity],
  [8, 2 ** 24, {}, Infinity],
  [8, 2 ** 24 + 1, { budget: 0.5 }, 2 ** 23],
  [2 ** 13, 2 ** 20, {}, 2 ** 14],
  [2 ** 13, 2 ** 64, { proofs: false }, Infinity],
])('a step of %d operations among %d positions, with %j, is walked %d times', (work, positions, options, limit) => {
  expect(walkLimit(work, positions, options)).toBe(limit);
});

test('a costly step of 32 bits is searched, and not walked to the end', async () => {
  const step = 'x++; for (int i = 0; i < 100; i++) { x ^= x >> 7; x *= 0x2c1b3c6d; x += i; } return x;';
  const { exact } = await decidePeriod(machineOf('uint32_t x = 1;', step), quietContext(), { walkBits: 32 });
  expect(exact).toBeUndefined();
});

test('a state of 256 words is compiled and walked', async () => {
  const step = 'uint64_t t = s[0]; for (int i = 0; i < 255; i++) s[i] = s[i + 1]; return s[255] = t;';
  const engine = await createEngine(machineOf('uint64_t s[256] = {1};', step));
  expect(stepsToReturn(engine, engine.position, 1000)).toBe(256);
});
