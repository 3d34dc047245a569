// Plans an attack on each form of a machine, and runs them from the cheapest on until one settles the matter.
import { joinState, stateBits } from '../../generators/machine';
import { popcount } from '../../generators/words';
import type { Context } from '../core/context';
import { Random } from '../core/random';
import type { Budget } from '../math/budget';
import { confirm } from '../proofs/common/method';
import { attackGiven, attackHidden } from './attempts';
import { correlationsWith, sampleStates } from './correlation/sampling';
import { ampleBytes, shortestAttack } from './fewest';
import { type AttackOutcome, isConclusive } from './outcome';
import { type Attack, type Correlation, costOfAttack } from './planning/attack';
import type { MachineForm } from './planning/forms';
import { linearPartOf } from './planning/registers';
import type { Secrets } from './planning/secrets';
import { Replay } from './running/replay';
import { attacksOn, CHEAP, planningBudget, toppedUp } from './search';
import { isAffordable, puzzleOf, type Target } from './solve';

/** The states that are sampled for correlations with a register, if one has so many bits. */
const CORRELATION = { samples: 2 ** 16, bits: 8 };
/** An attack on all states is run before one on some, unless it is so many times dearer. */
const RESTRICTED = 8;
/** Where nothing is settled, the outcome that says most is reported. */
const INFORMATION: readonly AttackOutcome['kind'][] = ['ambiguous', 'partial', 'short', 'foreign', 'abandoned', 'dear'];

/** Which keystream is attacked. Without either, that of a start drawn from the seed. */
export interface KeystreamSource {
  readonly given?: Uint8Array;
  /** The first bytes under a key that the attack does not get. */
  readonly hidden?: (length: number) => Uint8Array;
}

function drawnKeystream({ secrets, replay, restriction }: Target, label: string): (length: number) => Uint8Array {
  const start = new Random(label).bits(stateBits(secrets)) & joinState(secrets.relevant, secrets.widths);
  return (length) => replay.bytes(restriction?.reduced?.(start) ?? start, 0, 0, length);
}

async function registerCorrelations(secrets: Secrets): Promise<Correlation[]> {
  const { bits, registers } = linearPartOf(secrets);
  // Correlation divides a state to conquer it. One register that is all of it has nothing to give.
  const all = joinState(secrets.relevant, secrets.widths);
  const isDivisible = registers.some((own) => own & secrets.taps && own !== all && popcount(own) >= CORRELATION.bits);
  if (secrets.origin || !isDivisible) return [];
  return correlationsWith(secrets, await sampleStates(secrets, CORRELATION.samples, 'correlations'), bits);
}

/** The attacks on a form, and the cheapest of them that can be run. */
interface AttackPlan {
  readonly target: Target;
  readonly attacks: readonly Attack[];
  readonly best?: Attack;
}

/** With `isEndless`, an attack may ask for more than `seen`. */
function planOf(target: Target, seen: Uint8Array, isEndless: boolean, budget: Budget): AttackPlan {
  const puzzle = { ...puzzleOf(target, seen), isEndless };
  const attacks = puzzle.length === 0 ? [] : attacksOn(puzzle, { budget });
  return { target, attacks, best: attacks.find((attack) => isAffordable(attack, target.maxWork)) };
}

/** The cheapest whose estimates stand a test. */
async function cheapestChecked(attacks: readonly Attack[]): Promise<Attack | undefined> {
  const [first, ...rest] = attacks;
  if (!first?.recheck) return first;
  const checked = await first.recheck();
  const others = rest.filter(({ recheck }) => !recheck);
  return [...(checked ? [checked] : []), ...others].sort((left, right) => costOfAttack(left) - costOfAttack(right))[0];
}

/** Says what the cheapest attack would cost, and whether a longer input than `given` would have allowed one. */
async function beyondReach(
  { target, attacks }: AttackPlan,
  budget: Budget,
  given?: Uint8Array,
): Promise<AttackOutcome> {
  if (!given || target.secrets.origin) return { kind: 'dear', target, attack: await cheapestChecked(attacks) };
  const ample = drawnKeystream(target, 'a longer keystream')(ampleBytes(target.secrets));
  const limit = Math.min(...attacks.map(costOfAttack));
  const longer = attacksOn({ ...puzzleOf(target, ample), isEndless: true }, { budget, limit });
  const best = longer.find((attack) => isAffordable(attack, target.maxWork));
  if (best) return { kind: 'short', target, attack: shortestAttack(target, best, ample), length: given.length };
  return { kind: 'dear', target, attack: await cheapestChecked([...longer, ...attacks]) };
}

function mostInformative(outcomes: readonly AttackOutcome[]): AttackOutcome {
  const rank = (outcome: AttackOutcome): number =>
    outcome.kind === 'foreign' && outcome.isOwn ? INFORMATION.length : INFORMATION.indexOf(outcome.kind);
  const cost = (outcome: AttackOutcome): number => {
    const attack = 'solution' in outcome ? outcome.solution.planned : outcome.attack;
    return Math.min(attack ? costOfAttack(attack) : Infinity, 2 ** outcome.target.secrets.bits);
  };
  return outcomes.toSorted((left, right) => rank(left) - rank(right) || cost(left) - cost(right) || 0)[0];
}

/** There is at least one form. */
export async function attackForms(
  forms: readonly MachineForm[],
  { given, hidden }: KeystreamSource,
  maxWork: number,
  context: Context,
): Promise<AttackOutcome> {
  // Asking what a longer input would allow has a budget of its own, since the first may be spent by then.
  const [budget, forLonger] = [planningBudget(), planningBudget(1 / 2)];
  const [outcomes, waiting]: [AttackOutcome[], AttackPlan[]] = [[], []];
  const hiddenOf = (target: Target): ((length: number) => Uint8Array) =>
    hidden ?? drawnKeystream(target, `hidden start ${context.seed}`);
  // What the state cannot settle, the key still may: far fewer keys than states fit a short input.
  const isOpen = ({ secrets }: MachineForm): boolean =>
    outcomes.every((outcome) => !isConclusive(outcome) || (outcome.kind === 'ambiguous' && secrets.origin));
  const run = async (target: Target, best: Attack): Promise<void> => {
    const outcome = given ? await attackGiven(target, best, given) : await attackHidden(target, best, hiddenOf(target));
    const isDenied = outcome.kind === 'foreign' && outcome.isOwn && !target.assumption && !target.restriction;
    confirm(!isDenied, "that an attack finds the design's own start");
    outcomes.push(outcome);
  };

  for (const form of forms) {
    if (!isOpen(form)) continue;
    const [correlations, replay] = [await registerCorrelations(form.secrets), await Replay.of(form.machine)];
    const target = { ...form, correlations, replay, maxWork, context };
    const plan = planOf(target, given ?? hiddenOf(target)(ampleBytes(form.secrets)), !given, toppedUp(budget));
    if (plan.best && costOfAttack(plan.best) <= CHEAP) await run(plan.target, plan.best);
    else waiting.push(plan);
  }
  const costOf = ({ target, best }: AttackPlan): number =>
    best ? costOfAttack(best) * (target.restriction ? RESTRICTED : 1) : Number.MAX_VALUE;
  for (const plan of waiting.sort((left, right) => costOf(left) - costOf(right))) {
    if (!isOpen(plan.target)) continue;
    if (plan.best) await run(plan.target, plan.best);
    else outcomes.push(await beyondReach(plan, forLonger, given));
  }
  return outcomes.find(({ kind }) => kind === 'predicted') ?? outcomes.find(isConclusive) ?? mostInformative(outcomes);
}
