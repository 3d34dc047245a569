import fc from 'fast-check';
import { resolveDesign } from '../../generators/design/resolve';
import { referenceMachine, startOf } from '../../generators/machine';
import { hasControl, withControlAsWord } from '../../generators/machine/controls';
import { smallDesigns } from '../suites/exact/designs';

function wordsOf(machine) {
  const { next, output } = referenceMachine(machine);
  let position = startOf(machine);
  return Array.from({ length: 40 }, () => [output(position), (position = next(position))][0]);
}

test('a machine whose control is a word gives the same keystream', () => {
  fc.assert(
    fc.property(smallDesigns(1, 9), (spec) => {
      const { machine } = resolveDesign(spec);
      const bare = withControlAsWord(machine);
      expect([hasControl(bare), wordsOf(bare)]).toEqual([false, wordsOf(machine)]);
    }),
    { seed: 1, numRuns: 200 },
  );
});
