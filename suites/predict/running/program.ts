// Turns an attack into formulas: for each stage, what it reads and what checks its candidates; and for the start.
import { Graph } from '../../../generators/graph/graph';
import { type Node, operands, reachable } from '../../../generators/graph/node';
import { rowOf } from '../../../generators/graph/operators';
import { mask, popcount, valuation } from '../../../generators/words';
import { lowRun } from '../../proofs/peeling/peeler';
import { Recovery } from '../../proofs/peeling/recovery';
import type { Attack, Stage } from '../planning/attack';
import { withoutIdleMasks } from './idle-masks';

export interface StageProgram {
  readonly stage: Stage;
  readonly reads: readonly Node[];
  /** The stage's unknown bits, packed from the first. */
  readonly candidate: Node;
  readonly checks: readonly Node[];
}

export interface AttackProgram {
  readonly stages: readonly StageProgram[];
  readonly start: readonly Node[];
  /** What the start is made of. */
  readonly unknowns: readonly Node[];
}

/** Spreads the bits of `packed`, from bit `first` on, over the 1 bits of a mask. */
function spread(graph: Graph, packed: Node, first: number, places: bigint, bits: number): Node {
  let word: Node = graph.constant(0n, bits);
  for (let rest = places, at = first; rest !== 0n;) {
    const low = valuation(rest);
    const length = lowRun(rest >> BigInt(low));
    const run = graph.binary(
      'and',
      graph.resize(graph.unary('shr', packed, at), bits),
      graph.constant(mask(length), bits),
    );
    word = graph.binary('or', word, graph.binary('mul', run, graph.constant(1n << BigInt(low), bits)));
    [rest, at] = [rest ^ (mask(length) << BigInt(low)), at + length];
  }
  return word;
}

export function programOf({ puzzle, unrolling, stages }: Attack): AttackProgram {
  const recovery = new Recovery(unrolling.view);
  const { graph, peeler } = recovery;
  unrolling.outputs.forEach((output, step) =>
    recovery.give(output, mask(output.bits), graph.constant(puzzle.wordAt(step), output.bits)),
  );
  peeler.close();
  const programs = stages
    .filter(({ run }) => run)
    .map((stage, index): StageProgram => {
      const reads = (stage.reads ?? []).map((node) => recovery.valueOf(node));
      const sizes = stage.unknowns.map((unknown) => popcount(unknown.mask));
      const candidate = graph.variable(
        `stage ${index}`,
        Math.max(
          1,
          sizes.reduce((sum, size) => sum + size, 0),
        ),
      );
      let at = 0;
      stage.unknowns.forEach(({ node, mask: places }, which) => {
        recovery.give(node, places, spread(graph, candidate, at, places, node.bits));
        at += sizes[which];
      });
      peeler.close();
      return { stage, reads, candidate, checks: recovery.newChecks() };
    });
  const [start, unknowns] = [unrolling.states[0], unrolling.unknowns].map((words) =>
    words.map((word) => recovery.valueOf(word)),
  );
  return { stages: programs, start, unknowns };
}

/** The values of a program's formulas. A new candidate of one stage recomputes only what depends on that stage or a later one. */
export class ProgramValues {
  private readonly values: bigint[] = [];
  private readonly stamps: number[] = [];
  /** For each node, the last stage on which it depends, from 1; and for each stage, when it last changed. */
  private readonly depths: number[] = [];
  private readonly changed: number[];
  private now = 1;

  constructor(private readonly program: AttackProgram) {
    const { stages, start, unknowns } = program;
    stages.forEach(({ candidate }, index) => (this.depths[candidate.id] = index + 1));
    for (const node of reachable([
      ...start,
      ...unknowns,
      ...stages.flatMap(({ reads, checks }) => [...reads, ...checks]),
    ]))
      this.depths[node.id] ??= Math.max(0, ...operands(node).map(({ id }) => this.depths[id]));
    this.changed = [1, ...stages.map(() => 1)];
  }

  set(stage: number, candidate: bigint): void {
    this.values[this.program.stages[stage].candidate.id] = candidate;
    this.changed.fill(++this.now, stage + 1);
  }

  of(root: Node): bigint {
    const pending = [root];
    const isFresh = ({ id, op }: Node): boolean => op === 'var' || this.stamps[id] === this.changed[this.depths[id]];
    for (let node = pending.at(-1); node; node = pending.at(-1)) {
      if (node.op !== 'var' && !isFresh(node)) {
        const inputs = operands(node);
        const stale = inputs.find((input) => !isFresh(input));
        if (stale) {
          pending.push(stale);
          continue;
        }
        const [a, b = a, c = a] = inputs.map(({ id }) => this.values[id]);
        this.values[node.id] =
          node.op === 'const' ? node.value : BigInt.asUintN(node.bits, rowOf(node).value(node, a, b, c));
        this.stamps[node.id] = this.changed[this.depths[node.id]];
      }
      pending.pop();
    }
    return this.values[root.id];
  }

  /** Formulas of the program, which read no later stage, in the candidate of this one alone. */
  formulasOf(stage: number, roots: readonly Node[]): Node[] {
    const graph = new Graph(32);
    const fixed = (node: Node): Node | undefined =>
      this.depths[node.id] <= stage ? graph.constant(this.of(node), node.bits) : undefined;
    return withoutIdleMasks(graph.rewrite(roots, fixed));
  }
}
