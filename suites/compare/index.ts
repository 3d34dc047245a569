// Whether two implementations give the same keystream. Samples come first, since they find most faults at once. Two
// graphs then get a proof, and if that fails, a search for a key that reaches a rare difference.
import type { Keying } from '../../generators/machine/keying';
import { describeSize } from '../battery/sizes';
import type { Context } from '../core/context';
import type { Finding } from '../core/finding';
import { type Implementation, isKeyed } from './implementation';
import { locateFault } from './locate';
import { proveEqual } from './proof';
import { suspectKeys } from './proof/search';
import { type Both, type StepSystem, systemOf } from './proof/system';
import { compareAtLength, compareRequests, compareUnder, drawnKeyings } from './sampling';
import { type KeystreamDifference, sampleKeyings, SHORT_BYTES } from './sampling';
import { differenceFinding, provedFinding, sampledPass, undecidedFinding } from './wording';

export const LONG_BYTES = 2 ** 23;
const SUSPECT_BYTES = 2 ** 14;
const HIGHER_EFFORT = 20;
const KEYS_FOR_PAIRING = 8;

/** Or, for each side that has code but no graph, a sentence that says why. */
function systemsOf(sides: Both<Implementation>): { systems?: Both<StepSystem>; reasons: string[] } {
  if (!sides.every((side) => side.family)) return { reasons: [] };
  const [left, right] = sides.map((side) => side.family?.());
  if (left && right && 'machine' in left && 'machine' in right) {
    return { systems: [systemOf(left), systemOf(right)], reasons: [] };
  }
  return { reasons: [left, right].flatMap((one) => (one && 'reason' in one ? [one.reason] : [])) };
}

async function reachedDifference(
  sides: Both<Implementation>,
  systems: Both<StepSystem>,
): Promise<KeystreamDifference | undefined> {
  for (const keying of isKeyed(sides[0].keying) ? suspectKeys(systems, sides[0].keying) : []) {
    const difference = await compareUnder(sides, [keying], SUSPECT_BYTES);
    if (difference) return difference;
  }
  return undefined;
}

function agreementText(sides: Both<Implementation>, keyings: readonly Keying[], longBytes: number): string {
  const [long, short] = [longBytes, SHORT_BYTES].map(describeSize);
  const more = keyings.length > 1 ? `, and in the first ${short} under ${keyings.length} keys and IVs` : '';
  return `${sides[0].name} and ${sides[1].name} agree in the first ${long} of keystream${more}.`;
}

/** Both must take keys and IVs of the same lengths. `longBytes` is how far the longest stream is followed. */
export async function compareImplementations(
  sides: Both<Implementation>,
  context: Context,
  longBytes = LONG_BYTES,
): Promise<Finding> {
  const { seed } = context;
  const { systems, reasons } = systemsOf(sides);
  const failed = (difference: KeystreamDifference): Finding => {
    const { keying, byte, requests } = difference;
    const others = drawnKeyings(keying, seed, KEYS_FOR_PAIRING);
    return differenceFinding(
      sides,
      difference,
      systems && !requests ? locateFault(systems, keying, byte, others) : undefined,
    );
  };

  context.progress('comparing samples', 0);
  const keyings = sampleKeyings(sides[0].keying, seed);
  const sampled =
    (await compareRequests(sides[0], seed)) ??
    (await compareRequests(sides[1], seed)) ??
    (await compareUnder(sides, keyings, SHORT_BYTES));
  if (sampled) return failed(sampled);

  context.progress('proving', 0);
  let result = systems && proveEqual(systems, 1);
  if (result?.kind === 'proved') return provedFinding(sides, result);

  context.progress('looking for a difference', 0);
  const rare =
    (systems && (await reachedDifference(sides, systems))) ?? (await compareAtLength(sides, seed, longBytes));
  if (rare) return failed(rare);
  const agreement = agreementText(sides, keyings, longBytes);
  if (!systems || !result) {
    const why = reasons.map((reason) => ` There is no proof without a graph: ${reason.replace(/\.?$/, '.')}`);
    return sampledPass(agreement + [...new Set(why)].join(''), { keys: keyings.length, bytes: longBytes });
  }

  context.progress('proving with more effort', 0);
  if (result.kind === 'too hard') result = proveEqual(systems, HIGHER_EFFORT);
  return result.kind === 'proved' ? provedFinding(sides, result) : undecidedFinding(sides, systems, result, agreement);
}
