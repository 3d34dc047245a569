// Smaller relatives of a machine, made from its graph alone. Every width and every long shift shrinks in proportion, and
// a maximal register becomes an LFSR control. They are measured to show what the real generator may be like.
import { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import { CONTROL, joinState, type Machine, splitState } from '../../../generators/machine';
import { bitLength, mask, valuation } from '../../../generators/words';
import { degreeOf } from '../../math/gf2/polynomials';
import { machineOf } from '../../proofs/parts/components';
import type { DecidedPart, PartsPeriod } from '../../proofs/parts/period';

/** Shorter masks and shifts to the left are taken for constants that the parities depend on. */
const LEAST_SCALED_BITS = 8;

/** The machine with `bits` bits in its widest word. */
export function scaledTo(machine: Machine, bits: number): Machine {
  const scale = (count: number): number => Math.max(1, Math.round((count * bits) / machine.bits));
  const graph = new Graph(bits);
  const constantFor = (value: bigint): bigint => {
    const length = bitLength(value);
    if (length > LEAST_SCALED_BITS && value === 1n << BigInt(valuation(value))) return 2n << BigInt(scale(length) - 1);
    return length >= LEAST_SCALED_BITS && value === mask(length) ? mask(scale(length)) : value;
  };
  const copy = (roots: readonly Node[]): Node[] =>
    graph.rewrite(roots, (node, copyOf) => {
      const width = scale(node.bits);
      if (node.op === 'const') return graph.constant(constantFor(node.value), width);
      if (node.op === 'var') return graph.variable(node.name, width);
      if (node.op === 'resize') return graph.resize(copyOf(node.a), width);
      if (node.op === 'shr' || node.op === 'rotl')
        return graph.unary(node.op, copyOf(node.a), Math.min(width - 1, scale(node.k)));
      if (node.op !== 'lookup') return undefined;
      const entries = node.table.map((entry) => BigInt.asUintN(width, entry));
      return graph.lookup(entries, copyOf(node.a), width);
    });
  const { control } = machine;
  const widths = machine.widths.map(scale);
  return {
    ...machine,
    bits,
    graph,
    widths,
    control:
      control.kind === 'list' ? { ...control, values: control.values.map((c) => BigInt.asUintN(bits, c)) } : control,
    updates: machine.updates.map(copy),
    outputs: machine.outputs && copy(machine.outputs),
    outputBits: scale(machine.outputBits),
    start: joinState(splitState(machine, machine.start), widths),
  };
}

/** Parts that are T-functions, but for one maximal register, as a wreath product whose control is that register's LFSR. */
export function wreathOfParts(
  { machine: whole, stride }: PartsPeriod,
  parts: readonly DecidedPart[],
  withOutput: boolean,
): Machine | undefined {
  const [register, second] = parts.filter(({ cycle }) => cycle.span);
  const own = parts.filter((part) => part !== register);
  if (stride > 1n || second || own.length === 0 || own.some(({ cycle }) => !cycle.proof)) return undefined;
  const places = own.flatMap(({ words }) => words);
  const machine = machineOf(whole, places);
  const polynomial = register?.cycle.span?.polynomial;
  if (polynomial && machine.words.includes(CONTROL)) return undefined;

  const graph = new Graph(machine.bits);
  const [names, steps] = [register?.step.words ?? [], register?.words.map((word) => whole.updates[0][word]) ?? []];
  const controlWord = ({ bits }: Node): Node => graph.resize(graph.variable(CONTROL), bits);
  // Every word of the register, old or new, low or high, is the control word.
  const isOfRegister = (node: Node, copyOf: (operand: Node) => Node): boolean =>
    steps.includes(node) ||
    (node.op === 'var' && names.includes(node.name)) ||
    (node.op === 'shr' && polynomial !== undefined && copyOf(node.a) === controlWord(node));
  const copy = (roots: readonly Node[]): Node[] =>
    graph.rewrite(roots, (node, copyOf) => (isOfRegister(node, copyOf) ? controlWord(node) : undefined));
  return {
    ...machine,
    graph,
    control: polynomial ? { kind: 'lfsr', polynomial, degree: degreeOf(polynomial), start: 1n } : machine.control,
    updates: machine.updates.map(copy),
    ...(withOutput && { outputs: whole.outputs && copy(whole.outputs), outputBits: whole.outputBits }),
  };
}
