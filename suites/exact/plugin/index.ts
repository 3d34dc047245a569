// The exact checks of a state update given as code: all that measurement allows, and no proofs.
import type { StateStep } from '../../../generators/subject';
import { type Context, wants } from '../../core/context';
import type { Finding, Outcome } from '../../core/finding';
import { walkLimit } from '../../proofs/common/walks';
import { undecided } from '../judge/conclude';
import { BALANCED_ID, findingOfDecision, settleByWalk, updateFindings } from '../judge/decisions';
import { type Judgement, judgeSequence, wantedChecks } from '../judge';
import { MODEL_POSITION_BITS } from '../measured/models';
import { longestKept, MEASURED_BITS, observe, type Walk, walkEngine } from '../measured/observe';
import type { ExactOptions } from '../options';
import { picturesOf } from '../measured/pictures';
import type { Sequence } from '../sequence/sequence';
import { enumerateBalance, enumerateUpdate, sampleUpdate, UNDECIDED } from './decisions';
import { outputBitsOf, stepEngine } from './engine';
import { isWhole, type Trial } from '../sequence/trial';

/** What a call of the code on a BigInt is taken to cost, in 32-bit operations. */
const STEP_WORK = 2 ** 9;

/** The code at one width. */
interface WidthRun {
  readonly bits: number;
  /** The findings on the update and the output function. */
  readonly decided: Finding[];
  readonly walk?: Walk;
}

function runAt(code: StateStep, bits: number, unlimited: boolean, context: Context): WidthRun {
  const positions = 2 ** bits;
  const enumerable = positions <= longestKept(bits, unlimited);
  const decisions = enumerable ? enumerateUpdate(code, bits) : sampleUpdate(code);
  const limit = walkLimit(STEP_WORK, positions, { proofs: !unlimited, walkBits: MEASURED_BITS });
  const invertible = decisions.bijective.verdict === 'holds';
  const walk = walkEngine(stepEngine(code, bits), { positions, limit, invertible }, context);
  const decided = updateFindings(walk ? settleByWalk(decisions, walk, positions) : decisions, bits);
  const { output } = code;
  if (output && wants(context, BALANCED_ID)) {
    const balance = enumerable
      ? enumerateBalance((state) => output(state, bits), bits, outputBitsOf(code, bits))
      : UNDECIDED;
    decided.push(findingOfDecision(BALANCED_ID, balance, bits));
  }
  return { bits, walk, decided: decided.filter(({ id }) => wants(context, id)) };
}

/** Says of each unknown finding how it comes out at the smaller width. */
function withSmallerWidth(real: WidthRun, small?: WidthRun): Finding[] {
  return real.decided.map((finding, index) => {
    if (finding.status !== 'unknown' || !small) return finding;
    const summary = undecided({ bits: small.bits }, small.decided[index].summary);
    return { ...finding, evidence: 'reduced', bits: small.bits, summary };
  });
}

export async function checkStateStep(code: StateStep, context: Context, options: ExactOptions): Promise<Outcome> {
  const unlimited = options.proofs === false;
  const real = runAt(code, code.bits, unlimited, context);
  const tooWide = 2 ** code.bits > longestKept(code.bits, unlimited);
  const small = tooWide && code.scalable ? runAt(code, MODEL_POSITION_BITS, false, context) : undefined;

  const trialOf = (name: Sequence['name'], { bits, walk }: WidthRun): Trial => {
    const state = { name, bits, stateBits: bits, round: 1n, bitOrder: 'lsb' } as const;
    const sequence = name === 'state' ? { ...state, lowestBit: 0 } : { ...state, bits: outputBitsOf(code, bits) };
    return { bits, sequence, observed: walk && observe(walk, sequence, unlimited, context) };
  };
  const judge = async (name: Sequence['name']): Promise<Judgement | undefined> => {
    if (wantedChecks(name, context).length === 0) return undefined;
    const trial = trialOf(name, real);
    const model = small && !isWhole(trial.observed) ? { ...trialOf(name, small), faithful: false } : undefined;
    const { findings, figures } = await judgeSequence(trial, model, context);
    const engine = stepEngine(code, code.bits);
    const pictures = options.figures ? picturesOf(engine, engine.position, trial.sequence) : undefined;
    return { findings, figures: { ...figures, ...pictures } };
  };
  const state = await judge('state');
  const output = code.output && (await judge('output'));
  const decided = withSmallerWidth(real, small);
  return {
    findings: [
      ...decided.filter(({ id }) => id !== BALANCED_ID),
      ...(state?.findings ?? []),
      ...decided.filter(({ id }) => id === BALANCED_ID),
      ...(output?.findings ?? []),
    ],
    figures: options.figures ? { state: state?.figures, output: output?.figures } : undefined,
  };
}
