// Weak parameters come in classes that uniform draws never meet: 32 weights are all even once in 2^32 draws.
// So each group is drawn in one style.
import fc from 'fast-check';
import type { Domain } from '../../../generators/design/free';
import { mask } from '../../../generators/words';
import { compatibleFunction, singleCycleFunction } from '../arbitraries/functions';
import { narrowed, sizeOf, wordAt } from '../../core/domain';
import { Random } from '../../core/random';
import { type Assignment, assignmentOf, groupsOf, type Space, type Words } from './space';

/** Makes the choices that a group shares, and returns how each member is drawn. */
type Style = (random: Random, bits: number) => (domain: Domain) => bigint;

function pinning(random: Random, pinned: bigint, word: bigint): ReturnType<Style> {
  return (domain) => wordAt(narrowed(domain, pinned, word), random.word());
}

const uniform: Style = (random) => pinning(random, 0n, 0n);
const even: Style = (random) => pinning(random, 1n, 0n);
const odd: Style = (random) => pinning(random, 1n, 1n);
const least: Style = () => (domain) => wordAt(domain, 0n);
const equal: Style = (random) => {
  const shared = random.word();
  return (domain) => wordAt(narrowed(domain, -1n, shared), shared);
};
/** All members share a run of zeros or ones at one end. */
const sharedEnd: Style = (random, bits) => {
  const low = mask(1 + random.below(bits));
  return pinning(random, random.oneOf([low, ~(low >> 1n)]), random.oneOf([0n, 0n, -1n]));
};
const edges: Style = (random, bits) => (domain) => {
  const bit = 1n << BigInt(random.below(bits));
  const near = BigInt(random.below(16)) % sizeOf(domain);
  const pattern = narrowed(domain, -1n, random.oneOf([bit, bit - 1n, ~bit, bit | near]));
  return random.oneOf([
    wordAt(domain, near),
    wordAt(domain, sizeOf(domain) - 1n - near),
    wordAt(pattern, random.word()),
  ]);
};

const STYLES = [uniform, uniform, uniform, even, even, odd, least, equal, sharedEnd, edges, edges];

/** The draw with the number `index`. One time in three, all groups share their style. */
export function drawWords(space: Space, seed: number, index: number): Words {
  const random = new Random(`draw ${seed} ${index}`);
  const common = random.below(3) === 0 ? random.oneOf(STYLES) : undefined;
  const words: bigint[] = [];
  for (const members of groupsOf(space)) {
    const draw = (common ?? random.oneOf(STYLES))(random, space.bits);
    for (const member of members) words[member] = draw(space.parameters[member].domain);
  }
  return words;
}

/** The assignment with the number `index` in a list of them all. */
export function enumeratedWords({ parameters }: Space, index: number): Words {
  let rest = BigInt(index);
  return parameters.map(({ domain }) => {
    const word = wordAt(domain, rest);
    rest /= sizeOf(domain);
    return word;
  });
}

/** Formulas for the free functions. Tables are left out: a design may call a function many times, and they are large. */
export function formulas({ functions, bits }: Space): fc.Arbitrary<Assignment> {
  const arbitraries = Object.entries(functions).map(([name, kind]) => {
    const draw = kind === 'compatible' ? compatibleFunction : singleCycleFunction;
    return [name, draw({ bits, tables: false })] as const;
  });
  return fc.record(Object.fromEntries(arbitraries), { noNullPrototype: true });
}

export function drawParameters(space: Space, seed: number, index: number): Assignment {
  const formulaSeed = new Random(`formulas ${seed} ${index}`).below(2 ** 31);
  const [drawn] = fc.sample(formulas(space), { seed: formulaSeed, numRuns: 1, unbiased: true });
  return { ...assignmentOf(space, drawWords(space, seed, index)), ...drawn };
}
