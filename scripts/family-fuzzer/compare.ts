// Holds what `check --for-all` says of a random small family against trying every value.
import { resolveDesign } from '../../generators/design/resolve';
import { quietContext } from '../../suites/core/context';
import type { Finding } from '../../suites/core/finding';
import { checkEveryKey } from '../../suites/exact/every-key';
import { readSpace } from '../../suites/fuzz/parameters/space';
import { PROPERTIES } from './brute-force';
import { type SmallFamily, smallFamily, type SmallValues } from './families';
import { afterSuggestion, meetsCondition } from './sentences';

const IDS = Object.keys(PROPERTIES);

export interface FamilyTrial {
  readonly finding: Finding;
  /** What brute force contradicts, with the family. */
  readonly disagreement?: string;
}

export function faultIn(family: SmallFamily, { id, status, values, suggestion }: Finding): string | undefined {
  const known = new Map<string, boolean>();
  const holds = (member: SmallValues): boolean => {
    const key = `${member.A} ${member.B} ${member.C} ${member.lfsr}`;
    if (!known.has(key)) known.set(key, PROPERTIES[id](family, member));
    return known.get(key) as boolean;
  };
  const { members } = family;
  if (status === 'pass') return members.every(holds) ? undefined : 'the status';
  if (status !== 'fail') return undefined;
  const { counterexample, share, condition } = values as {
    counterexample: Record<string, string>;
    share?: string;
    condition?: string;
  };
  const given = Object.entries(counterexample).map(
    ([name, value]) => [name, parseInt(value, name === 'key' ? 16 : 10)] as const,
  );
  const shown = members.find((member) => given.every(([name, value]) => member[name] === value));
  if (!shown || holds(shown)) return 'the counterexample';
  const [count, total] = share?.split('/').map(Number) ?? [];
  if (share && members.filter((member) => !holds(member)).length * total !== count * members.length) return 'the share';
  if (condition && members.some((member) => meetsCondition(condition, member) !== holds(member)))
    return 'the condition';
  return suggestion && !members.every((member) => holds(afterSuggestion(suggestion, member)))
    ? 'the suggestion'
    : undefined;
}

/** Only the provers are asked: with its draws, the check would itself try every value of so small a family. */
export async function tryFamily(seed: number): Promise<FamilyTrial> {
  const family = smallFamily(seed);
  const only = [IDS[seed % IDS.length]];
  const free = { ...readSpace(family.free, family.bits), everyKey: true };
  const [finding] = await checkEveryKey(resolveDesign(family.spec), free, quietContext({ only }), { draws: false });
  const fault = faultIn(family, finding);
  const { spec } = family;
  return {
    finding,
    disagreement: fault && `seed ${seed}: ${fault} of ${JSON.stringify({ spec, free: family.free, finding })}`,
  };
}
