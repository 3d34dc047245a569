// What the user should know about a generator that was read.
import { boundsOf } from '../../graph/bounds';
import { variablesOf } from '../../graph/node';
import { bitLength } from '../../words';
import { listed, placeText } from '../refusal';
import { UNINITIALISED } from '../run/memory';
import { canHappen, MAX_EXAMINED, stepLater } from './hazards';
import type { Blueprint } from './machine';
import { transitionOf, type Started } from './start';
import type { StepTrace } from './trace';

export function valueWarningsOf({ words, fixed, startDrawn, usesSeed }: Started, seed = 1): string[] {
  const unset = fixed.filter(({ value }) => value === undefined);
  const remedy = '--set and --init give values.';
  if (usesSeed) {
    const names = listed([...(startDrawn ? words : []), ...unset]);
    const caution = unset.length > 0 ? `Other values of ${listed(unset)} make another generator. ` : '';
    return [`nothing gives a value to ${names}, so the start is drawn from seed ${seed}. ${caution}${remedy}`];
  }
  return unset.length > 0 ? [`nothing gives a value to ${listed(unset)}, so the step reads 0 there. ${remedy}`] : [];
}

export function warningsOf(
  { updates, output, hazards }: StepTrace,
  started: Started,
  { outputBits, place }: Pick<Blueprint, 'outputBits' | 'place'>,
  isStep: boolean,
): { undefinedness: string[]; others: string[] } {
  const [transition, [word, ...flags]] = transitionOf(started, [output, ...hazards.map(({ flag }) => flag)]);
  const possible = hazards.filter((_, at) => at >= MAX_EXAMINED || canHappen(transition, flags[at]));
  const unset = variablesOf([...updates, output]).filter((name) => name.startsWith(UNINITIALISED));
  const filled = bitLength(boundsOf(stepLater(transition, word)).max);
  const zeros = `${placeText(place)}: the top ${outputBits - filled} of the ${outputBits} output bits are always 0.`;
  const longs = started.words.filter(({ cell }) => cell.type.kind === 'integer' && cell.type.isLong);
  const ofLongs = `${listed(longs)} ${longs.length === 1 ? 'is a' : 'are of type'} long. The verdict is for a long of 64 bits, and on Windows and 32-bit systems it has 32.`;
  return {
    undefinedness: [
      ...possible.map(({ warning }) => warning),
      ...unset.map((name) => name.slice(UNINITIALISED.length)),
    ],
    others: [
      ...(filled < outputBits ? [filled > 0 && isStep ? `${zeros} Add --output-bits ${filled}.` : zeros] : []),
      ...(longs.length > 0 ? [`${placeText(longs[0].region.place)}: ${ofLongs}`] : []),
    ],
  };
}
