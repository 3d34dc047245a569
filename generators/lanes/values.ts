// Evaluates a graph for several inputs at once. A value that fits a lane lives in a vector, and a wider one in one
// register for each lane. What has no SIMD instruction goes lane by lane through its row in the table of operators.
import { RegisterFile } from '../engine/emit';
import type { Layout } from '../engine/layout';
import { isOperation, type Node, operands, type Operation } from '../graph/node';
import { rowOf } from '../graph/operators';
import { copy, type Operand } from '../graph/registers';
import { range } from '../range';
import { inEveryLane, inLanes, type LaneBits, laneRoutines, shapeOf } from './instructions';

export function hasLaneInstruction(node: Operation, bits: LaneBits): boolean {
  return [node, ...operands(node)].every((word) => word.bits <= bits) && inLanes(node, [], bits) !== undefined;
}

export class LaneValues {
  readonly lanes: readonly number[];
  private readonly file: RegisterFile;
  private readonly vectors = new Set<string>();

  constructor(
    private readonly bits: LaneBits,
    layout: Layout,
  ) {
    this.lanes = range(128 / bits);
    this.file = new RegisterFile(layout);
  }

  /** The operands must come before their users, or be computed already. */
  compute(nodes: readonly Node[]): string {
    const lines = nodes.filter(isOperation).map((node) => {
      if (!hasLaneInstruction(node, this.bits)) return this.lanes.map((lane) => this.inOneLane(node, lane)).join('\n');
      const vectors = operands(node).map((operand) => this.vector(operand));
      return this.set(`n${node.id}`, inLanes(node, vectors, this.bits) as string);
    });
    return lines.join('\n');
  }

  /** Gives the variables their values all at once, so that one may take another's. */
  assign(variables: readonly Node[], values: readonly Node[]): string {
    const moves = variables.flatMap((variable, at) => {
      const name = `n${variable.id}`;
      if (variable.bits <= this.bits) {
        return [[this.set(`next${at}`, this.vector(values[at])), this.set(name, `(local.get $next${at})`)]];
      }
      const registers = this.file.of(variable.bits);
      return this.lanes.map((lane) => [
        copy(registers, `next${at}.${lane}`, registerOf(values[at], lane)),
        copy(registers, `${name}.${lane}`, `next${at}.${lane}`),
      ]);
    });
    return [...moves.map(([save]) => save), ...moves.map(([, move]) => move)].join('\n');
  }

  /** Loads a variable as wide as the lanes from memory, where the lanes are `stride` bytes apart. */
  load(variable: Node, address: string, offset: number, stride: number): string {
    const shape = shapeOf(this.bits);
    const word = (lane: number): string => `(i${this.bits}.load offset=${offset + lane * stride} ${address})`;
    const replaced = (vector: string, lane: number): string =>
      `(${shape}.replace_lane ${lane} ${vector} ${word(lane)})`;
    return this.set(`n${variable.id}`, this.lanes.slice(1).reduce(replaced, `(${shape}.splat ${word(0)})`));
  }

  /** One lane of a value that fits the lanes, as an i64. */
  laneOf(node: Node, lane: number): string {
    const word = `(${shapeOf(this.bits)}.extract_lane ${lane} ${this.vector(node)})`;
    return this.bits === 32 ? `(i64.extend_i32_u ${word})` : word;
  }

  /** What a function that holds the text written so far must declare. */
  locals(): string {
    return [...[...this.vectors].map((name) => `(local $${name} v128)`), this.file.locals()].join(' ');
  }

  /** What its module must define. */
  routines(): string {
    return laneRoutines(this.bits) + this.file.routines();
  }

  private vector(node: Node): string {
    return node.op === 'const' ? inEveryLane(node.value, this.bits) : `(local.get $n${node.id})`;
  }

  private set(name: string, vector: string): string {
    this.vectors.add(name);
    return `(local.set $${name} ${vector})`;
  }

  private inOneLane(node: Operation, lane: number): string {
    const lines: string[] = [];
    const [a, b, c] = operands(node).map((operand, at) => {
      if (operand.op === 'const' || operand.bits > this.bits) return registerOf(operand, lane);
      lines.push(this.file.of(operand.bits).assign(`operand${at}`, () => this.laneOf(operand, lane)));
      return `operand${at}`;
    });
    const [registers, from] = [this.file.of(node.bits), this.file.of(operands(node)[0].bits)];
    const to = node.bits > this.bits ? `n${node.id}.${lane}` : 'result';
    lines.push(rowOf(node).wasm({ node, registers, from, to, a, b, c }));
    if (node.bits <= this.bits) {
      const word = this.bits === 32 ? `(i32.wrap_i64 ${registers.chunk(to, 0)})` : registers.chunk(to, 0);
      const change = lane === 0 ? 'splat' : `replace_lane ${lane} ${this.vector(node)}`;
      lines.push(this.set(`n${node.id}`, `(${shapeOf(this.bits)}.${change} ${word})`));
    }
    return lines.join('\n');
  }
}

function registerOf(node: Node, lane: number): Operand {
  return node.op === 'const' ? node.value : `n${node.id}.${lane}`;
}
