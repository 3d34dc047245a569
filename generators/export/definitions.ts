// Finds a design's named subexpressions and functions again in its graph, where they were written out. Equal
// subexpressions are one node, so building a definition once more gives the very node that the step has.
import { keyWordsOf, wordsOfSpec } from '../design/formulas';
import type { FormulaSpec } from '../design/spec';
import { isInputError } from '../errors';
import { Formulas } from '../formula/formula';
import { Scope } from '../formula/scope';
import type { Graph } from '../graph/graph';
import { isOperation, type Node, reachable, type Variable, variablesIn } from '../graph/node';
import { CONTROL } from '../machine';
import type { Family } from '../machine/family';

export interface DesignFunction {
  readonly name: string;
  /** An expression in x, the argument. */
  readonly body: Node;
  readonly size: number;
  /** The other variables that it reads, apart from the design's constants. */
  readonly others: readonly Variable[];
}

export interface FunctionCall {
  readonly callee: DesignFunction;
  /** The argument, and then the other variables. */
  readonly inputs: readonly Node[];
}

export const ARGUMENT = 'x';
/** The nodes that are built in looking for the calls of one function. Beyond that it stays written out. */
const MAX_TRIAL_NODES = 200_000;

/** Undefined where the formula has no meaning on its own. */
function rebuilt(spec: FormulaSpec, { machine, free }: Family, text: string): Node | undefined {
  const [words, constants] = [wordsOfSpec(spec), free.map(({ name }) => name)];
  const keyed = Object.keys(spec.setup ?? {}).filter((name) => !words.includes(name));
  const variables = new Set([...words, ARGUMENT, ...('control' in spec && spec.control ? [CONTROL] : [])]);
  try {
    const scope = new Scope([...variables], spec, [...keyWordsOf(spec).keys(), ...constants, ...keyed], constants);
    return new Formulas(machine.graph, scope).build(text, []);
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

export function subexpressionsOf(spec: FormulaSpec, family: Family): Map<Node | undefined, string> {
  return new Map(Object.keys(spec.let ?? {}).map((name) => [rebuilt(spec, family, name), name]));
}

/** The smallest first. */
export function functionsOf(spec: FormulaSpec, family: Family): DesignFunction[] {
  const fixed = [ARGUMENT, ...family.free.map(({ variable }) => variable.name)];
  const functions = Object.keys(spec.functions ?? {}).flatMap((name) => {
    const body = rebuilt(spec, family, `${name}(${ARGUMENT})`);
    const variables = body && isOperation(body) ? variablesIn([body]) : [];
    if (!body || !variables.some((variable) => variable.name === ARGUMENT)) return [];
    const others = variables.filter((variable) => !fixed.includes(variable.name));
    return [{ name, body, size: reachable([body]).length, others }];
  });
  return functions.sort((a, b) => a.size - b.size);
}

/** The nodes below the roots that are one of the functions of another such node. The larger function wins. */
export function callsIn(
  graph: Graph,
  roots: readonly Node[],
  functions: readonly DesignFunction[],
): Map<Node, FunctionCall> {
  const nodes = new Set(reachable(roots));
  const calls = new Map<Node, FunctionCall>();
  for (const callee of functions.filter(({ size }) => size * nodes.size <= MAX_TRIAL_NODES)) {
    const others = callee.others.map(({ name }) => graph.variable(name));
    for (const argument of nodes) {
      if (argument.op === 'const' || argument.bits !== graph.bits) continue;
      const [result] = graph.substitute([callee.body], { [ARGUMENT]: argument });
      const inputs = [argument, ...others];
      const isCall =
        nodes.has(result) && isOperation(result) && inputs.every((one) => nodes.has(one) && one.id < result.id);
      if (isCall) calls.set(result, { callee, inputs });
    }
  }
  return calls;
}
