// Finds a recurrence with a carry in a step, as an identity of whole numbers.
import { Graph } from '../../../../generators/graph/graph';
import { reachable } from '../../../../generators/graph/node';
import type { Machine } from '../../../../generators/machine';
import { gcd } from '../../../math/euclid';
import { magnitude } from '../../../math/primes/modular';
import { mask } from '../../../../generators/words';
import type { CarryRecurrence } from './digits';
import { repeatedRecurrence } from './repeated';
import { combination, latestAtom } from './form';
import { type ArithmeticStep, settledStep, sourcesOf } from './step';

/** The words that are more than copies: the carry, and a digit for each step of the recurrence. */
const MAX_COMPUTED = 9;

/** The ways to read one word as two, at the places where the step shifts it. */
function halves(machine: Machine): Machine[] {
  const [[name], [bits], [[root]]] = [machine.words, machine.widths, machine.updates];
  const places = reachable([root]).flatMap((node) => (node.op === 'shr' && node.k < bits ? [node.k] : []));
  return [...new Set(places)].map((low) => {
    const [graph, widths] = [new Graph(bits), [low, bits - low]];
    const [lower, upper] = ['low', 'high'].map((half, at) => graph.resize(graph.variable(half, widths[at]), bits));
    const whole = graph.binary('add', lower, graph.binary('mul', upper, graph.constant(1n << BigInt(low))));
    const [next] = graph.substitute([root], { [name]: whole });
    const roots = [graph.resize(next, low), graph.resize(graph.unary('shr', next, low), bits - low)];
    return { ...machine, graph, words: ['low', 'high'], widths, updates: [roots] };
  });
}

function withRoles(layout: Machine, step: ArithmeticStep, newest: number, carry: number): CarryRecurrence | undefined {
  const { words, next, reach } = step;
  const [sources, digits] = [sourcesOf(layout), [newest]];
  for (const digit of digits) if (sources.includes(digit)) digits.push(sources.indexOf(digit));
  const atom = latestAtom(next[newest]);
  const [inDigit, inCarry] = [newest, carry].map((word) => (atom && next[word].terms.get(atom)) ?? 0n);
  if (digits.length !== words.length - 1 || inCarry === 0n) return undefined;
  const common = gcd(magnitude(inDigit), magnitude(inCarry)) * (inCarry < 0n ? -1n : 1n);
  const [lead, signedBase] = [inCarry / common, -inDigit / common];
  const [base, { terms, constant }] = [
    magnitude(signedBase),
    combination([lead, next[newest]], [signedBase, next[carry]]),
  ];
  const carrySign = signedBase / base;
  const own = new Set(words);
  if ([...terms.keys()].some((term) => !own.has(term)) || terms.get(words[carry]) !== carrySign) return undefined;
  if (base < 2n || reach[newest] >= base) return undefined;
  const limits = words.map(({ high }, word) => (word === carry || high < base ? high : base - 1n));
  const multipliers = [lead, ...digits.map((word) => terms.get(words[word]) ?? 0n)];
  return { layout, limits, digits, carry, carrySign, base, multipliers, constant, stride: 1n };
}

function inLayout(layout: Machine): CarryRecurrence | undefined {
  const computed = sourcesOf(layout).flatMap((source, word) => (source < 0 ? [word] : []));
  if (computed.length < 2 || computed.length > MAX_COMPUTED) return undefined;
  // In signed arithmetic the identity may hold only while no word is negative.
  const whole = layout.widths.map(mask);
  for (const limits of [whole, ...computed.slice(-1).map((word) => whole.with(word, whole[word] / 2n))]) {
    const step = settledStep(layout, limits);
    const [first, second] = computed;
    const single =
      step && computed.length === 2
        ? (withRoles(layout, step, first, second) ?? withRoles(layout, step, second, first))
        : undefined;
    const found = single ?? (step && repeatedRecurrence(layout, step));
    if (found) return found;
  }
  return undefined;
}

/** For a machine that reads nothing else. */
export function carryRecurrenceOf(machine: Machine): CarryRecurrence | undefined {
  for (const layout of machine.words.length === 1 ? halves(machine) : [machine]) {
    const found = inLayout(layout);
    if (found) return found;
  }
  return undefined;
}
