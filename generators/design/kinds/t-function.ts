import type { TFunctionSpec } from '../spec';
import type { Adapter } from './adapter';

export const tFunction: Adapter<TFunctionSpec> = {
  variables: () => ['x'],
  build: ({ update, output }, formulas) => ({
    updates: [[formulas.build(update, ['update'], 'x')]],
    outputs: () => (output === undefined ? undefined : [formulas.build(output, ['output'])]),
  }),
};
