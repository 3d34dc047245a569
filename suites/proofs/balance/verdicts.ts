// Puts what was found about an output function into words.
import { printInteger } from '../../../generators/graph/print';
import type { Values } from '../../core/finding';
import type { Certainty, Holds, Refuted } from '../common/decision';
import { shortFormula } from '../peeling/wording';
import type { Chain, JudgedPiece } from './composition';
import { type Bias, BIAS_CONFIDENCE_BITS } from './sampling';
import type { Place } from './uses';

const MAX_LINES = 8;

function formulaOf({ piece: { root, inputs, width } }: JudgedPiece): string {
  return `${inputs.length > 1 ? `(${inputs.join(', ')})` : inputs[0]} ↦ ${shortFormula(root)}${width < root.bits ? ` modulo 2^${width}` : ''}`;
}

function linesOf(chain: Chain): string[] {
  const lines = chain.map((link) => `${formulaOf(link)} is ${link.balanced ? '' : 'not '}balanced: ${link.reason}.`);
  return chain.length > 1
    ? [`The output is the composition of ${chain.length} maps, innermost first.`, ...lines]
    : lines;
}

function groundsOf(chains: readonly Chain[], conclusion: string): Pick<Holds, 'evidence' | 'argument'> {
  const methods = [...new Set(chains.flat().map(({ method }) => method))];
  const counted = chains.every((chain) => chain.length === 1 && chain[0].counted);
  const evidence: Certainty = counted ? 'exhaustive' : 'proved';
  const all = [...new Set(chains.flatMap(linesOf))];
  const lines = all.length > MAX_LINES ? [...all.slice(0, MAX_LINES - 1), 'The rest are decided likewise.'] : all;
  return { evidence, argument: { method: methods.join(', '), allWidths: false, lines: [...lines, conclusion] } };
}

export function subjectAt({ step, controls }: Place): string {
  if (step === undefined) return 'The output function';
  const values = Object.entries(controls).map(([name, value]) => `${name} = ${printInteger(value)}`);
  return `The output function of step ${step}${values.length > 0 ? ` (${values.join(', ')})` : ''}`;
}

function witnessAt({ step, controls }: Place, witness: Values): Values {
  const values = Object.entries(controls).map(([name, value]) => [name === 'c' ? 'control' : name, String(value)]);
  return { ...witness, step, ...Object.fromEntries(values) };
}

export function balanced(chains: readonly Chain[], stateBits: number, outputBits: number): Holds {
  const often = stateBits === outputBits ? 'once' : `2^${stateBits - outputBits} times`;
  const summary = `Each output function takes each of its 2^${outputBits} values ${often}.`;
  const composed = chains.some((chain) => chain.length > 1);
  const conclusion = `${composed ? 'Balanced maps compose to a balanced one, so' : 'So'} every value occurs ${often}.`;
  return { verdict: 'holds', summary, ...groundsOf(chains, conclusion) };
}

export function wholeWords(stateBits: number, outputBits: number): Holds {
  const summary = `The output is ${outputBits < stateBits ? `the low ${outputBits} bits of ` : ''}the state.`;
  const lines = [summary, 'A choice of bits takes each value equally often.'];
  return { verdict: 'holds', evidence: 'proved', summary, argument: { method: 'structure', allWidths: true, lines } };
}

export function unbalanced(place: Place, chain: Chain): Refuted {
  const fault = chain.find((link) => !link.balanced) as JudgedPiece;
  const composed = chain.length > 1;
  const conclusion = composed ? 'That map gets uniform input, and bijections after it even nothing out.' : undefined;
  return {
    verdict: 'refuted',
    summary: `${subjectAt(place)} is not balanced${composed ? `, because of its part ${formulaOf(fault)}` : ''}: ${fault.reason}.`,
    ...groundsOf([chain], conclusion ?? 'So some values occur more often than others.'),
    witness: witnessAt(place, { part: composed ? formulaOf(fault) : undefined, ...fault.witness }),
  };
}

/** Adds a colliding pair to a refutation, or makes one of it. */
export function colliding(place: Place, pair: readonly bigint[], image: bigint, earlier?: Refuted): Refuted {
  const [first, second] = pair.map(printInteger);
  const collision = `the states ${first} and ${second} both give ${printInteger(image)}`;
  const lines = [
    ...(earlier?.argument.lines ?? []),
    `A balanced map onto as many values is a bijection, but ${collision}.`,
  ];
  return {
    verdict: 'refuted',
    evidence: earlier?.evidence ?? 'proved',
    summary: `${subjectAt(place)} is not a bijection: ${collision}.`,
    argument: { method: earlier?.argument.method ?? 'counterexample', allWidths: false, lines },
    witness: witnessAt(place, { inputs: pair.map(String), image: String(image) }),
  };
}

export function biased(place: Place, { bit, ones, samples }: Bias): Refuted {
  const seen = `bit ${bit} is 1 for ${ones} of ${samples} random states`;
  const bound = `By Hoeffding's inequality a balanced function strays so far with a chance below 2^−${BIAS_CONFIDENCE_BITS}.`;
  return {
    verdict: 'refuted',
    evidence: 'sampled',
    summary: `${subjectAt(place)} is not balanced: ${seen}.`,
    argument: { method: 'sampling', allWidths: false, lines: [`Output ${seen}.`, bound] },
    witness: witnessAt(place, { bit, ones, samples }),
  };
}
