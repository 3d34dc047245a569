// A family in the shape that lanes can run: words of input, a setup, a step, and an output in narrow pieces.
import { exponentOfTwo, Graph } from '../graph/graph';
import { isOperation, type Node, reachable } from '../graph/node';
import { stateNode } from '../machine/controls';
import type { Family } from '../machine/family';
import { byteName, KEYING_PARTS } from '../machine/keying';
import { range } from '../range';
import type { LaneBits } from './instructions';
import { plainFamily } from './plain-family';
import { hasLaneInstruction } from './values';

export interface LaneProgram {
  readonly laneBits: LaneBits;
  /** The key followed by the IV, as variables of the lanes' width. */
  readonly inputs: readonly Node[];
  readonly inputBytes: number;
  /** The variables of the parameters and the words, and what the setup gives each. */
  readonly variables: readonly Node[];
  readonly starts: readonly Node[];
  readonly words: readonly Node[];
  readonly updates: readonly Node[];
  readonly discard: number;
  /** The output of a step, lowest piece first. */
  readonly pieces: readonly Node[];
  readonly outputBits: number;
  /** How many operations there are, and how many of them go lane by lane. */
  readonly operations: number;
  readonly slowOperations: number;
}

/** The words whose OR is a wide output, each with the bit at which it begins. */
function fieldsOf(output: Node): [word: Node, at: number][] {
  const fields: [Node, number][] = [];
  const pending = new Map<string, [Node, number]>([['', [output, 0]]]);
  const add = (word: Node, at: number): unknown => pending.set(`${word.id} ${at}`, [word, at]);
  for (const [word, at] of pending.values()) {
    const shift = word.op === 'mul' ? exponentOfTwo(word.b) : undefined;
    if (word.bits <= 64) fields.push([word, at]);
    else if (word.op === 'or') for (const half of [word.a, word.b]) add(half, at);
    else if (word.op === 'mul' && shift !== undefined) add(word.a, at + shift);
    else fields.push([word.op === 'resize' && word.a.bits < word.bits ? word.a : word, at]);
  }
  return fields;
}

/** Cuts the output into pieces of one size. A block of 512 bits is then never put together. */
function piecesOf(graph: Graph, output: Node, outputBits: number, laneBits: LaneBits): Node[] {
  const size = [64, 32, 16, 8].find((bits) => bits <= laneBits && outputBits % bits === 0) ?? 32;
  const fields = fieldsOf(output);
  return range(Math.ceil(outputBits / size)).map((index) => {
    const [from, bits] = [index * size, Math.min(size, outputBits - index * size)];
    return fields
      .filter(([word, at]) => at < from + bits && at + word.bits > from)
      .map(([word, at]) => {
        const part = graph.resize(graph.unary('shr', word, Math.max(0, from - at)), bits);
        return graph.binary('mul', part, graph.constant(1n << BigInt(Math.max(0, at - from)), bits));
      })
      .reduce((piece, part) => graph.binary('or', piece, part), graph.constant(0n, bits));
  });
}

export function laneProgram(family: Family): LaneProgram {
  const { machine, parameters, setup, keyBytes, ivBytes } = plainFamily(family);
  const given = [...setup.parameters, ...setup.words];
  const nodes = [given, [...machine.updates[0], ...(machine.outputs ?? [])]].flatMap(reachable).filter(isOperation);
  // A few wide words, such as a counter, are not worth half of the lanes.
  const laneBits = nodes.filter(({ bits }) => bits > 32 && bits <= 64).length > nodes.length / 8 ? 64 : 32;

  const graph = new Graph(machine.graph.bits);
  const [inputBytes, laneBytes] = [keyBytes + ivBytes, laneBits / 8];
  const inputs = range(Math.ceil(inputBytes / laneBytes)).map((at) => graph.variable(`input[${at}]`, laneBits));
  const names = KEYING_PARTS.flatMap((part) => range(family[`${part}Bytes`]).map((at) => byteName(part, at)));
  const byteAt = (at: number): Node =>
    graph.resize(graph.unary('shr', inputs[Math.floor(at / laneBytes)], 8 * (at % laneBytes)), 8);
  const starts = graph.substitute(given, Object.fromEntries(names.map((name, at) => [name, byteAt(at)])));

  const words = machine.words.map((name, at) => graph.variable(name, machine.widths[at]));
  const updates = graph.substitute(machine.updates[0]);
  const output = machine.outputs ? graph.substitute(machine.outputs)[0] : stateNode(graph, machine);
  const pieces = piecesOf(graph, output, machine.outputBits, laneBits);
  const operations = reachable([...starts, ...updates, ...pieces]).filter(isOperation);
  return {
    laneBits,
    inputs,
    inputBytes,
    variables: [...graph.substitute(parameters), ...words],
    starts,
    words,
    updates,
    discard: setup.discard,
    pieces,
    outputBits: machine.outputBits,
    operations: operations.length,
    slowOperations: operations.filter((node) => !hasLaneInstruction(node, laneBits)).length,
  };
}
