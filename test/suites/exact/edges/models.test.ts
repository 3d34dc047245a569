import { resolveDesign } from '../../../../generators/design/resolve';
import { quietContext } from '../../../../suites/core/context';
import { smallModel } from '../../../../suites/exact/measured/models';
import { premisesWith, refuted } from './made-up';

test.each([
  [{}, 'state', {}, true],
  [{}, 'output', {}, false],
  [{}, 'state', { compatible: refuted() }, false],
  [{ kind: 'multiword', words: ['u', 'v'], update: ['u + 1', 'v + u'] }, 'state', {}, false],
])(
  'a model has the real low bits only of the state of a one-word T-function (%#)',
  async (spec, name, known, faithful) => {
    const design = resolveDesign({ kind: 't-function', bits: 64, update: 'x + 1', ...spec });
    const model = await smallModel(design, name, premisesWith({ machine: design.machine, ...known }), quietContext());
    expect(model.faithful).toBe(faithful);
  },
);
