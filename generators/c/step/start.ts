// The start: as in C if anything gives a part of it, and else drawn from the seed.
import { createHash } from 'node:crypto';
import type { CSource } from '../reading';
import { InputError } from '../../errors';
import { boundsOf } from '../../graph/bounds';
import { Graph } from '../../graph/graph';
import { type Node, variablesOf } from '../../graph/node';
import { splitState, stateBits, variableFor } from '../../machine';
import { Builder } from '../../graph/simplify/builder';
import { type Transition, isEverSet, MAX_EXAMINED } from './hazards';
import { type NamedSlot, settled } from './machine';
import type { StepSetup } from './setup';
import type { StepTrace, UsedSlot } from './trace';

export interface Started {
  readonly words: readonly NamedSlot[];
  readonly fixed: readonly NamedSlot[];
  readonly startDrawn: boolean;
  /** Whether the whole state was given as one number. */
  readonly isWhole: boolean;
  /** Whether the start or a parameter was drawn. */
  readonly usesSeed: boolean;
}

function drawn({ cell, variable }: UsedSlot, name: string, seed: number): bigint {
  const digest = createHash('sha256').update(`start ${seed} ${name}`).digest('hex');
  return BigInt.asUintN(cell.type.kind === 'integer' && cell.type.isBool ? 1 : variable.bits, BigInt(`0x${digest}`));
}

/** The transition of the generator, and the given nodes of its trace in terms of that. */
export function transitionOf(started: Pick<Started, 'words' | 'fixed'>, nodes: readonly Node[]): [Transition, Node[]] {
  const { words } = started;
  const builder = new Builder(new Graph(32));
  const roots = settled(builder, [...words.map(({ update }) => update), ...nodes], started);
  const updates = new Map(words.map(({ name }, at) => [variableFor(name), roots[at]]));
  const start = Object.fromEntries(words.map((word) => [variableFor(word.name), word.start]));
  return [{ builder, updates, start }, roots.slice(words.length)];
}

/** A drawn word is no larger than the step can make it. One that would be an index outside its array is 0. */
function plausible(started: Pick<Started, 'words' | 'fixed'>, { hazards }: StepTrace): NamedSlot[] {
  const words = started.words.map((word) => ({ ...word, start: word.start % (boundsOf(word.update).max + 1n) }));
  const indices = hazards.filter(({ isIndex }) => isIndex).map(({ flag }) => flag);
  if (indices.length === 0) return words;
  const [transition, flags] = transitionOf({ ...started, words }, indices.slice(0, MAX_EXAMINED));
  const wild = variablesOf(flags.filter((flag) => isEverSet(transition, flag)));
  return words.map((word) => (wild.includes(variableFor(word.name)) ? { ...word, start: 0n } : word));
}

/** `names` are those of the words and then of the parameters. */
export function startOfTrace(
  trace: StepTrace,
  names: readonly string[],
  spec: CSource,
  { settings, hasInit }: StepSetup,
): Started {
  const { seed = 1 } = spec;
  const layout = { widths: trace.words.map(({ variable }) => variable.bits) };
  const whole = spec.start === undefined ? undefined : BigInt(spec.start);
  if (whole !== undefined && whole >> BigInt(stateBits(layout)) > 0n) {
    throw new InputError(`start does not fit in the ${stateBits(layout)} bits of the state`);
  }
  const isAsInC = hasInit || trace.words.some(({ initial }) => initial !== undefined);
  const parts = whole === undefined ? undefined : splitState(layout, whole);
  const words = trace.words.map((word, at) => {
    const given = parts && !settings.gave(word) ? parts[at] : word.value;
    return {
      ...word,
      name: names[at],
      update: trace.updates[at],
      start: given ?? (isAsInC ? 0n : drawn(word, names[at], seed)),
    };
  });
  // Increments and multipliers are meant to be odd.
  const fixed = trace.parameters.map((parameter, at) => {
    const name = names[words.length + at];
    const start = parameter.value ?? (isAsInC ? 0n : drawn(parameter, name, seed) | 1n);
    return { ...parameter, name, update: parameter.variable, start };
  });
  const startDrawn = !isAsInC && !parts;
  const usesSeed = startDrawn || (!isAsInC && fixed.some(({ initial }) => initial === undefined));
  return {
    words: startDrawn ? plausible({ words, fixed }, trace) : words,
    fixed,
    startDrawn,
    usesSeed,
    isWhole: parts !== undefined,
  };
}
