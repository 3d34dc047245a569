// Several words under a control. Whether each clock function alone cycles a column says nothing of the round.
import { resolveDesign } from '../../../../generators/design/resolve';
import { quietContext } from '../../../../suites/core/context';
import { decideUpdate } from '../../../../suites/proofs/update/decide';

const UPDATES: readonly [string[], (x: number, y: number, c: number) => number[]][] = [
  [['y', 'x + c'], (x, y, c) => [y, x + c]],
  [['y ^ c', 'x + 1'], (x, y, c) => [y ^ c, x + 1]],
  [['x + 1', 'y + x + c'], (x, y, c) => [x + 1, y + x + c]],
  [['y', 'x + 1'], (x, y) => [y, x + 1]],
];
const CONTROLS = [
  [0, 1],
  [1, 1],
  [0, 1, 0],
  [1, 0, 1],
  [0, 1, 0, 1],
  [1, 0, 0, 0],
];

/** Of a round, on words of one bit, where the whole update is one column. */
function isSingleCycle(update: (typeof UPDATES)[number][1], control: readonly number[]): boolean {
  const seen = new Set<string>();
  for (let words = [0, 0], round = 0; round < 4; round++) {
    for (const c of control) words = update(words[0], words[1], c).map((word) => word & 1);
    seen.add(words.join());
  }
  return seen.size === 4;
}

test.each([true, false])('a round of a column is judged as a whole (proofs: %s)', async (proofs) => {
  const verdicts = new Set<string>();
  for (const [update, plain] of UPDATES) {
    for (const control of CONTROLS) {
      const spec = { kind: 'multiword', bits: 1, words: ['x', 'y'], update, control };
      const { verdict } = (await decideUpdate(resolveDesign(spec).machine, quietContext(), { proofs })).singleCycle;
      const wrong = isSingleCycle(plain, control) ? 'refuted' : 'holds';
      expect([update, control, verdict]).not.toEqual([update, control, wrong]);
      verdicts.add(verdict);
    }
  }
  expect(verdicts.has('holds')).toBe(true);
  if (proofs) expect([...verdicts].sort()).toEqual(['holds', 'refuted']);
});
