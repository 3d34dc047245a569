// Shrinking ends at zeros, which fail for dull reasons. What a designer needs is the class: the few bits of a
// counterexample that matter, found by redrawing all the others and seeing whether it still fails.
import { mask, valuation } from '../../../generators/words';
import { bitsOf, freeBits, narrowed, sizeOf, wordAt } from '../../core/domain';
import { Random } from '../../core/random';
import { byHalves, type Fails, union } from './shrink';
import { groupsOf, type Space, type Words, wordText } from './space';

/** Bits are let go only if this many draws all fail. */
const DRAWS = 8;

/** The assignments that agree with `words` in the `pinned` bits of each parameter. */
export interface WeakClass {
  readonly words: Words;
  readonly pinned: readonly bigint[];
}

export function drawMember({ parameters }: Space, { words, pinned }: WeakClass, random: Random): Words {
  return parameters.map(({ domain }, index) => wordAt(narrowed(domain, pinned[index], words[index]), random.word()));
}

export async function generalise(space: Space, words: Words, fails: Fails, random: Random): Promise<WeakClass> {
  const { parameters } = space;
  let pinned = parameters.map(({ domain }) => freeBits(domain));

  async function release(members: readonly number[], bits: bigint): Promise<boolean> {
    const wider = pinned.map((pins, index) => (members.includes(index) ? pins & ~bits : pins));
    if (wider.every((pins, index) => pins === pinned[index])) return true;
    // The first draw flips the bits in question, which settles at once those that matter on their own.
    const flipped = parameters.map(({ domain }, index) => {
      const member = narrowed(domain, wider[index], words[index]);
      return wordAt(narrowed(member, pinned[index], ~words[index]), random.word());
    });
    if (!(await fails(flipped))) return false;
    for (let draw = 1; draw < DRAWS; draw++) {
      if (!(await fails(drawMember(space, { words, pinned: wider }, random)))) return false;
    }
    pinned = wider;
    return true;
  }

  const groups = groupsOf(space);
  await byHalves(groups, (some) => release(some.flat(), -1n));
  const releaseBits = (members: readonly number[]): Promise<void> =>
    byHalves(bitsOf(union(members.map((index) => pinned[index]))), (bits) => release(members, union(bits)));
  for (const members of groups) await releaseBits(members);
  for (const members of groups.filter((group) => group.length > 1)) {
    await byHalves(members, (some) => release(some, -1n));
    for (const index of members) if (bitsOf(pinned[index]).length > 1) await releaseBits([index]);
  }
  return { words, pinned };
}

function condition({ parameters }: Space, { words, pinned }: WeakClass, index: number): string | undefined {
  const { domain } = parameters[index];
  const [pins, word] = [pinned[index], words[index]];
  if (pins === 0n) return undefined;
  if (pins === 1n) return word & 1n ? 'odd' : 'even';
  if (sizeOf(narrowed(domain, pins, word)) === 1n) return wordText(word);
  if (bitsOf(pins).length === 1) return `${word & pins ? 'set' : 'clear'} in bit ${valuation(pins)}`;
  const low = mask(valuation((pins | domain.mask) + 1n));
  if ((pins & ~low) === 0n) return `${wordText(word & low)} mod ${wordText(low + 1n)}`;
  return `${wordText(word & pins)} under the mask 0x${pins.toString(16)}`;
}

/** The class in words, such as "e_0..e_30 are all even"; empty if it is the whole space. */
export function describeClass(space: Space, weak: WeakClass): string[] {
  const conditions = space.parameters.map((_, index) => condition(space, weak, index));
  return groupsOf(space).flatMap((members) =>
    [...new Set(members.map((index) => conditions[index]))].flatMap((shared) => {
      if (shared === undefined) return [];
      const sharing = members.filter((index) => conditions[index] === shared);
      const names = sharing.map((index) => space.parameters[index].name);
      if (names.length === 1) return `${names[0]} is ${shared}`;
      const isRun = names.length > 3 && sharing.every((index, at) => index === sharing[0] + at) && /\d$/.test(names[0]);
      return `${isRun ? `${names[0]}..${names[names.length - 1]}` : names.join(', ')} are all ${shared}`;
    }),
  );
}
