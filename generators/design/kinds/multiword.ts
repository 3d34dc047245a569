import { PlacedError } from '../../errors';
import { CONTROL, variableFor } from '../../machine';
import type { MultiwordSpec } from '../spec';
import type { Adapter } from './adapter';
import { controlOf } from './control';

export const multiword: Adapter<MultiwordSpec> = {
  variables({ words, control }) {
    const clash = control ? words.indexOf(CONTROL) : -1;
    if (clash >= 0)
      throw new PlacedError(['words', clash], `${CONTROL} is the control's word; call this one otherwise`);
    return control ? [...words, CONTROL] : words;
  },
  build({ words, update, output, control, bits }, formulas) {
    if (update.length !== words.length) {
      throw new PlacedError(
        ['update'],
        `needs one formula for each of the ${words.length} words, not ${update.length}`,
      );
    }
    return {
      control: control && controlOf(control, bits),
      words: words.map(variableFor),
      updates: [update.map((text, index) => formulas.build(text, ['update', index], words[index]))],
      outputs: () => (output === undefined ? undefined : [formulas.build(output, ['output'])]),
    };
  },
};
