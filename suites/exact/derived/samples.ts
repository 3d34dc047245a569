import { mask } from '../../../generators/words';
import { Random } from '../../core/random';

const SCATTERED_STATES = 30;

/** States at which to look for a witness: the two extreme ones, where carries run furthest, and some scattered ones. */
export function sampleStates(bits: number): bigint[] {
  const random = new Random('sample states');
  return [0n, mask(bits), ...Array.from({ length: SCATTERED_STATES }, () => random.bits(bits))];
}
