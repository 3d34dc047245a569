// The inputs of a family's setup, and what it makes of them: each parameter and each word of the start as an expression
// in the bytes of the key and the IV and in the free values.
import type { Domain } from '../../../../generators/design/free';
import { type Bindings, evaluator } from '../../../../generators/graph/evaluate';
import { Graph } from '../../../../generators/graph/graph';
import { type Node, operands, reachable, type Variable } from '../../../../generators/graph/node';
import type { Family } from '../../../../generators/machine/family';
import { byteVariables, type Keying, keyingBindings } from '../../../../generators/machine/keying';
import { mask } from '../../../../generators/words';
import { registerName } from '../rounds';

export interface SetupInput {
  readonly variable: Variable;
  readonly domain: Domain;
}

export interface OpenSetup {
  readonly graph: Graph;
  readonly inputs: readonly SetupInput[];
  /** By the name of a parameter, a word or the LFSR. The bits that a domain fixes are constants here. */
  readonly values: ReadonlyMap<string, Node>;
}

function anyWord(bits: number): Domain {
  return { min: 0n, max: mask(bits), mask: 0n, value: 0n };
}

function registerOf(
  graph: Graph,
  { machine: { control }, setup: { register } }: Family,
  copy: (node: Node) => Node,
): Node[] {
  if (control.kind === 'list') return [];
  if (!register) return [graph.constant(control.start, control.degree)];
  let [whole, offset]: [Node, number] = [graph.constant(0n, control.degree), 0];
  for (const word of register) {
    const weight = graph.constant(1n << BigInt(offset), control.degree);
    whole = graph.binary('or', whole, graph.binary('mul', graph.resize(copy(word), control.degree), weight));
    offset += word.bits;
  }
  return [whole];
}

/** `domains` are by the names of the free inputs. With `keying`, the key and the IV are no inputs but have that value. */
export function openSetup(family: Family, domains: ReadonlyMap<string, Domain>, keying?: Keying): OpenSetup {
  const { machine, parameters, setup } = family;
  const graph = new Graph(setup.graph.bits);
  const bytes = [...byteVariables(graph, 'key', family.keyBytes), ...byteVariables(graph, 'iv', family.ivBytes)];
  const free = family.free.flatMap(({ name, variable }) => {
    const domain = domains.get(name);
    return domain ? [{ variable: graph.variable(variable.name, variable.bits) as Variable, domain }] : [];
  });
  const given = new Map(
    Object.entries(keying ? keyingBindings(keying) : {}).map(([name, byte]) => [name, graph.constant(byte, 8) as Node]),
  );
  for (const { variable, domain } of free) {
    const kept = graph.binary('and', variable, graph.constant(~domain.mask, variable.bits));
    given.set(variable.name, graph.binary('or', kept, graph.constant(domain.value, variable.bits)));
  }
  const roots = [...setup.parameters, ...setup.words, ...(setup.register ?? [])];
  const copies = graph.substitute(roots, Object.fromEntries(given));
  const names = [...parameters.map(({ name }) => name), ...machine.words, registerName(machine)];
  const register = registerOf(graph, family, (word) => copies[roots.indexOf(word)]);
  const values = [...copies.slice(0, names.length - 1), ...register];
  const keyed = keying ? [] : bytes.map((variable) => ({ variable: variable as Variable, domain: anyWord(8) }));
  return { graph, inputs: [...keyed, ...free], values: new Map(values.map((node, at) => [names[at], node])) };
}

/** The parameters and the start that these inputs give. */
export function valuesAt({ values }: OpenSetup, inputs: Bindings): Record<string, bigint> {
  const results = evaluator([...values.values()])(inputs);
  return Object.fromEntries([...values.keys()].map((name, at) => [name, results[at]]));
}

/**
 * A setup that gives all that this one does, and more: what lies deeper than a few operations under each value has become
 * an input. It shows that `heavy | 5` is odd without a circuit for `heavy`.
 */
export function shallowSetup({ graph, values }: OpenSetup, operations: number): OpenSetup {
  const kept = new Set<Node>();
  for (const root of values.values()) {
    const near = new Set([root]);
    for (const node of near) if (near.size < operations) for (const operand of operands(node)) near.add(operand);
    for (const node of near) if (operands(node).every((operand) => near.has(operand))) kept.add(node);
  }
  const cut = (node: Node): Node | undefined =>
    kept.has(node) || operands(node).length === 0 ? undefined : graph.variable(`value ${node.id}`, node.bits);
  const roots = graph.rewrite([...values.values()], cut);
  const inputs = reachable(roots).flatMap((node) =>
    node.op === 'var' ? [{ variable: node, domain: anyWord(node.bits) }] : [],
  );
  return { graph, inputs, values: new Map([...values.keys()].map((name, at) => [name, roots[at]])) };
}
