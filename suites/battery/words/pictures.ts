import { limbsOf } from '../../../generators/words';
import { bitPlanes, pairPlot, PICTURE_WORDS, type Figures } from '../../core/figures';
import { scoped } from './kernels/arena';
import { WordSample } from './kernels/sample';

/** The pictures of the first words. */
export function picturesOf(bytes: Uint8Array, wordBits: number): Figures {
  return scoped(() => {
    const sample = new WordSample(bytes.subarray(0, Math.ceil((PICTURE_WORDS * wordBits) / 8)), wordBits);
    const limbs = limbsOf(wordBits);
    const block = new Uint32Array(sample.words * limbs);
    for (let limb = 0; limb < limbs; limb++) {
      const values = sample.read({ lowBit: 32 * limb, width: Math.min(32, wordBits - 32 * limb), reversed: false });
      values.forEach((value, index) => (block[index * limbs + limb] = value));
    }
    return { output: { pairs: pairPlot(block, wordBits), planes: bitPlanes(block, wordBits) } };
  });
}
