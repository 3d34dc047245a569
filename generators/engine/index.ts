// Picks the evaluator: compiling costs tens of milliseconds, which small jobs should not pay.
import { Graph } from '../graph/graph';
import { type Node, reachable } from '../graph/node';
import { movesBitsDown, totalCost } from '../graph/operators';
import type { Machine } from '../machine';
import { compiledBlock } from './compiled-block';
import { compiledEngine } from './compiled-engine';
import type { BlockFunction, Engine } from './engine';
import * as interpreter from './interpreter';

export type { BlockFunction, Engine };
export { interpretedBlock, referenceEngine } from './interpreter';

/** How many operations each interpreter does in about the time of one compilation. */
const QUICK_OPERATIONS = 1 << 20;
const SLOW_OPERATIONS = 1 << 15;

function repaysCompiling(roots: readonly Node[], evaluations: number, quick: boolean): boolean {
  return (4 + totalCost(reachable(roots))) * evaluations > (quick ? QUICK_OPERATIONS : SLOW_OPERATIONS);
}

/** The low bits of a T-function need arithmetic only at their own width. */
function narrowed(machine: Machine): Machine {
  const { bits, updates, control } = machine;
  if (updates[0].every((root, word) => root.bits === machine.widths[word])) return machine;
  if (machine.outputs || reachable(updates.flat()).some(movesBitsDown)) return machine;
  const graph = new Graph(bits);
  return {
    ...machine,
    graph,
    updates: updates.map((roots) => graph.reread(roots)),
    control:
      control.kind === 'list' ? { ...control, values: control.values.map((c) => BigInt.asUintN(bits, c)) } : control,
  };
}

export function interpretedEngine(machine: Machine): Engine {
  return interpreter.interpretedEngine(narrowed(machine));
}

export async function createEngine(wide: Machine, expectedSteps = Infinity): Promise<Engine> {
  const machine = narrowed(wide);
  const roots = [...machine.updates[0], ...(machine.outputs?.slice(0, 1) ?? [])];
  const compile = repaysCompiling(roots, expectedSteps, interpreter.interpretsQuickly(machine));
  return compile ? compiledEngine(machine) : interpreter.interpretedEngine(machine);
}

export async function blockFunction(roots: readonly Node[], expectedEvaluations = Infinity): Promise<BlockFunction> {
  const compile = repaysCompiling(roots, expectedEvaluations, interpreter.isNarrow(roots));
  return compile ? compiledBlock(roots) : interpreter.interpretedBlock(roots);
}
