// Witnesses as sentences. A report stores them as fields, so that programs can check them.
import type { Finding, Json, Values } from '../../suites/core/finding';
import { enumerated, valuesText, valueText } from './values';

/**
 * Each sentence is used if the witness has its fields, and no earlier one took them. `{a}` is a field, `{a:noun}` counts
 * the noun, `{a,}` is a list in words, `{a?}` takes the field without a word, and what is in `[ ]` needs its own fields.
 */
const EXACT = [
  'Modulo {modulus}, the state {start} comes back after {returnsAfterRounds:round}, having met only that many of the {states} states.',
  'Modulo {modulus}, the cycle through {start} misses some of the {states} states.',
  'The state {start} comes back after {returnsAfterRounds:round}, having met only that many of the {states} states.',
  'The inputs {inputs,} agree below bit {inputBit}, but their images {images,} differ at bit {outputBit}.',
  'The inputs {inputs,} have the images {images,}.',
  'The inputs {inputs,} both give {image}[ modulo {modulus}].',
  'The state {state}[, reached in step {atStep},] comes back after {returnsAfter:step}[ modulo {modulus}].',
  'The state {state} comes back after {repeatsAfter:step}.',
  'The polynomial has the factor with the exponents {factor,}.',
  'The clock functions repeat after {clockFunctionsRepeatAfter:step}, and so the state after {repeatsAfter}.',
  'The output reads {stateBitsRead:low bit} of the state, and so repeats after {repeatsAfter:step}.',
  'Bit {bit} repeats after {repeatsAfter:step}.',
  'From step {index} on, the words repeat every {repeatsAfter:step}.',
  'Run {words,} for {repeatsAfter:step} on the cycle, and it is back where it was.',
  'It repeats after {repeatsAfter:step}.',
  'It comes back after {returnsAfter:step}.',
  'It repeats within {atMost:step}.',
  'Bit {bit} is {bothAre} in step {index} and again in step {laterIndex}.',
  'Bit {bit} has the period {period}[, which should be a multiple of {shouldBeMultipleOf}][ and divide {shouldDivide}].',
  'With {errors:change} to bit {bit}, its complexity is {complexity}, and not above {shouldExceed}.',
  'Bit {bit} has the complexity {complexity}, where the least allowed is {lowerBound}[ and the most {upperBound}].',
  'Bit {bit} is the fraction {measuredFraction}, of {registerCells:cell}, where the theory has {theoremFraction}.',
  'Bit {bit} needs {registerCells:register cell}.',
  'Bit {bit} is 1 for {ones} of {samples:input}.',
  'The pattern {pattern} occurs {count:time}[ in {periodBits:bit}], where its share is {expected}.',
  'The word {word} occurs {count:time}, and the word {rareWord} occurs {rareCount:time}.',
  'The pattern {word}[{k?}] occurs {count:time}, where its share is {expected}.',
  'A period of {period:step} cannot hold all words of {wordBits:bit} equally often.',
  'The bits in step {index} and {lag} later are equal.',
  'Over all settings of the input bits {inputBits}, the output bits {outputBits} have the value {value} {count:time}, not {expected}.',
  'A state of {bits:bit} has fewer values than an output of {outputBits}.',
  'The XOR of the output bits {constantXorOfBits} never changes.',
  'The output depends only on the input bits {dependsOnBits}.',
  'No weight is an odd multiple of 2^{noWeightOfValuation}.',
  'That is for the piece {part} of the output.',
  'The fault is in {words,}.',
  'That is in step {step}[, with the control word {control}].',
  'That is with the control word {control}.',
  "The top of the LFSR's state is {c.top}.",
  'The two paths meet after step {atStep}.',
  'The parity is that of the inputs {unpairedInputs}; all others cancel in pairs.',
  'The derivation was checked at the inputs {stepsCheckedAt}.',
];

/** The summary of a statistical test already says what it counted. These add what it leaves out. */
const STATISTICAL = [
  'The key is {key}[, against {otherKey}].',
  'The IV is {iv}[, against {otherIv}].',
  'The keys are {keys,}.',
  'The IVs are {ivs,}.',
  'The inputs {inputs,} both give {output}[ in step {step}].',
  'The bytes are {hex}.',
  'The coefficients c are {coefficients}, and the sums {vector}.',
  'The fraction is {numerator}/{denominator}.',
  'The denominator is {denominator}.',
  'The steps are{steps?} {values}.',
  'The runs had the p-values {pValues}.',
];

const FIELD = /\{([\w.]+)([:,?]?)([^}]*)\}/g;
const OPTIONAL = /\[([^\]]*)\]/g;

function fieldText(value: Json | undefined, form: string, noun: string): string {
  if (form === '?') return '';
  if (form === ',') return enumerated([value].flat().map(valueText));
  return form === ':' ? `${valueText(value)} ${noun}${String(value) === '1' ? '' : 's'}` : valueText(value);
}

function sentencesOf(templates: readonly string[], witness: Values): { sentences: string[]; rest: Values } {
  const fields = new Map(Object.entries(witness).filter(([, value]) => value !== undefined));
  const hasAll = (text: string): boolean => [...text.matchAll(FIELD)].every(([, name]) => fields.has(name));
  const sentences = templates.flatMap((template) => {
    if (!hasAll(template.replace(OPTIONAL, ''))) return [];
    const chosen = template.replace(OPTIONAL, (_, part: string) => (hasAll(part) ? part : ''));
    const sentence = chosen.replace(FIELD, (_, name: string, form: string, noun: string) =>
      fieldText(fields.get(name), form, noun),
    );
    for (const [, name] of chosen.matchAll(FIELD)) fields.delete(name);
    return [sentence];
  });
  return { sentences, rest: Object.fromEntries(fields) };
}

/** Empty if the summary has said it all. */
export function witnessText({ id, witness }: Pick<Finding, 'id' | 'witness'>): string {
  if (!witness) return '';
  const [group] = id.split('/');
  // These have the user's own names, or the variables of a theorem.
  if (id === 'predict/keystream') return `The state is ${valuesText(witness)}.`;
  if (group === 'law') return `Take ${valuesText(witness)}.`;
  if (['words', 'nist', 'keys', 'declared', 'history', 'compare', 'predict'].includes(group))
    return sentencesOf(STATISTICAL, witness).sentences.join(' ');
  const { walked, ...fields } = witness;
  const { sentences, rest } = sentencesOf(EXACT, fields);
  if (walked === false) sentences.push('The cycle is too long to walk, so this follows from the proof.');
  return [...sentences, ...(Object.keys(rest).length > 0 ? [`Here ${valuesText(rest)}.`] : [])].join(' ');
}
