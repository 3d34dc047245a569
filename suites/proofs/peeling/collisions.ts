// Looks for two inputs with one image, for a function of words of any widths.
import { blockFunction } from '../../../generators/engine';
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { type Node, reachable, type Variable, variablesIn } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import { limbsOf, readWord, writeWord } from '../../../generators/words';
import { Random } from '../../core/random';
import { positionsOf } from '../common/dependence';
import { costOf } from '../common/nodes';
import { type BitsOfNode, inverseOf, type PeeledFunction, randomPoint } from './inverse';
import { maskOf } from './view';

export type Collision = readonly [Bindings, Bindings];

/** The words may include some that the roots never read. `fixed` gives the other variables. */
export interface MapOfWords {
  readonly roots: readonly Node[];
  readonly words: readonly Pick<Variable, 'name' | 'bits'>[];
  readonly fixed: Bindings;
}

const { imul } = Math;
const MAX_LOST_BITS = 6;
const NEARBY_OPERATIONS = 400_000;

export function firstCollision({ roots, words }: MapOfWords, points: Iterable<Bindings>): Collision | undefined {
  const evaluate = evaluator(roots);
  const byImage = new Map<string, Bindings>();
  for (const point of points) {
    const image = evaluate(point).join();
    const earlier = byImage.get(image);
    if (earlier && words.some(({ name }) => earlier[name] !== point[name])) return [earlier, point];
    byImage.set(image, point);
  }
  return undefined;
}

/** A word with a bit flipped, negated, or moved by a constant of the function: where bits, signs and moduli are lost. */
export function nearbyCollision(map: MapOfWords): Collision | undefined {
  const { roots, words, fixed } = map;
  const constants = reachable(roots).flatMap((node) => (node.op === 'const' ? [node.value, -node.value] : []));
  const random = new Random('nearby');
  function* points(): Generator<Bindings> {
    let left = NEARBY_OPERATIONS / costOf(roots);
    for (const size of [1, 0, 0.25, 1, 1]) {
      const base = {
        ...fixed,
        ...Object.fromEntries(words.map(({ name, bits }) => [name, random.bits(Math.ceil(size * bits))])),
      };
      yield base;
      for (const { name, bits } of words) {
        const word = base[name];
        const flipped = range(bits).map((bit) => word ^ (1n << BigInt(bit)));
        for (const other of [-word, ~word, ...flipped, ...constants.map((constant) => word + constant)]) {
          if (--left < 0) return;
          yield { ...base, [name]: BigInt.asUintN(bits, other) };
        }
      }
    }
  }
  return firstCollision(map, points());
}

/** Where peeling falls a few bits short, as for a linear map of low rank, tries each setting of those on one image. */
export function peeledCollision(map: MapOfWords, peeled: PeeledFunction): Collision | undefined {
  const peeler = peeled.peeler.copy();
  const spare: BitsOfNode[] = peeled.inputs.map((node) => ({ node, mask: peeler.giveEach(node, range(node.bits)) }));
  const lost = spare
    .flatMap(({ mask }, word) => positionsOf(mask).map((bit) => ({ word, bit })))
    .slice(0, MAX_LOST_BITS);
  const [invert, image, random] = [inverseOf(peeled, spare), evaluator(map.roots), new Random('lost bits')];
  function* points(): Generator<Bindings> {
    for (let sample = 0; sample < 2; sample++) {
      const point = { ...map.fixed, ...randomPoint(map.words, random) };
      for (let setting = 0; setting < 2 ** lost.length; setting++) {
        const flips = (word: number): bigint =>
          maskOf(lost.flatMap((one, index) => (one.word === word && (setting >> index) & 1 ? [one.bit] : [])));
        const guessed = peeled.inputs.map(({ name }, word) => point[name] ^ flips(word));
        yield { ...point, ...invert([...image(point), ...guessed], point) };
      }
    }
  }
  return firstCollision(map, points());
}

/**
 * Maps `count` different states, whose words lie side by side in at most 52 bits. That many spread over a random map
 * of up to count² states show a collision, and all of them settle the question.
 */
export async function collisionAmong(
  { roots, words, fixed }: MapOfWords,
  count: number,
): Promise<Collision | undefined> {
  const total = 2 ** words.reduce((sum, { bits }) => sum + bits, 0);
  const stride = 2 * Math.floor((total * (Math.sqrt(5) - 1)) / 4) + 1;
  const blocks: Record<string, Uint32Array> = {};
  for (const { name, bits } of variablesIn(roots)) {
    const [limbs, block] = [limbsOf(bits), (blocks[name] = new Uint32Array(count * limbsOf(bits)))];
    writeWord(block, 0, limbs, fixed[name] ?? 0n);
    for (let filled = limbs; filled < block.length; filled *= 2) block.copyWithin(filled, 0, filled);
  }
  let weight = 1;
  for (const { name, bits } of words) {
    const [limbs, size, block] = [limbsOf(bits), 2 ** bits, (blocks[name] = new Uint32Array(count * limbsOf(bits)))];
    for (let index = 0, state = 0; index < count; index++, state += state + stride < total ? stride : stride - total) {
      const high = Math.floor(state / weight);
      const word = high - Math.floor(high / size) * size;
      block[index * limbs] = word;
      if (limbs > 1) block[index * limbs + 1] = word / 2 ** 32;
    }
    weight *= size;
  }
  const pair = equalRows((await blockFunction(roots, count))(blocks, count), count);
  const pointAt = (index: number): Bindings => ({
    ...fixed,
    ...Object.fromEntries(words.map(({ name, bits }) => [name, readWord(blocks[name], index, limbsOf(bits))])),
  });
  return pair && [pointAt(pair[0]), pointAt(pair[1])];
}

/** Two indices at which every block has the same word, by open addressing. */
function equalRows(blocks: readonly Uint32Array[], count: number): [number, number] | undefined {
  const columns = blocks.flatMap((block) =>
    range(block.length / count).map((limb) => ({ block, limb, limbs: block.length / count })),
  );
  const tableBits = Math.ceil(Math.log2(count)) + 1;
  const table = new Int32Array(2 ** tableBits).fill(-1);
  for (let index = 0; index < count; index++) {
    let hash = 0;
    for (const { block, limb, limbs } of columns)
      hash = imul(hash ^ (hash >>> 15) ^ block[index * limbs + limb], 0x9e3779b1);
    let slot = hash >>> (32 - tableBits);
    for (; table[slot] >= 0; slot = (slot + 1) & (table.length - 1)) {
      const other = table[slot];
      if (columns.every(({ block, limb, limbs }) => block[other * limbs + limb] === block[index * limbs + limb]))
        return [other, index];
    }
    table[slot] = index;
  }
  return undefined;
}
