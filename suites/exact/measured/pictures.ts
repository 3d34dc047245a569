import type { Engine } from '../../../generators/engine';
import type { Position } from '../../../generators/machine';
import { bitPlanes, pairPlot, PICTURE_WORDS, type SequenceFigures } from '../../core/figures';
import type { Sequence } from '../sequence/sequence';

/** Pictures of the first words at the full width, whatever the width of the measurements. */
export function picturesOf(engine: Engine, start: Position, { name, bits }: Sequence): SequenceFigures {
  engine.position = start;
  const block = name === 'state' ? engine.states(PICTURE_WORDS) : engine.outputs(PICTURE_WORDS);
  return { pairs: pairPlot(block, bits), planes: bitPlanes(block, bits) };
}
