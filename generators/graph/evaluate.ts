// The reference evaluator: slow and obvious. Every faster evaluator and every witness is checked against it.
import { type Node, operands, reachable } from './node';
import { rowOf } from './operators';

export type Bindings = Readonly<Record<string, bigint>>;

/** A function from the variables' values to the roots' values. */
export function evaluator(roots: readonly Node[]): (bindings: Bindings) => bigint[] {
  const nodes = reachable(roots);
  const slots = new Map(nodes.map((node, slot) => [node, slot]));
  const slotOf = (node: Node): number => slots.get(node) as number;
  const steps = nodes.map((node): ((values: readonly bigint[], bindings: Bindings) => bigint) => {
    if (node.op === 'const') return () => node.value;
    if (node.op === 'var') return (_, bindings) => bindings[node.name];
    const [{ value }, [a, b = a, c = a]] = [rowOf(node), operands(node).map(slotOf)];
    return (values) => value(node, values[a], values[b], values[c]);
  });
  const results = roots.map(slotOf);
  return (bindings) => {
    const values: bigint[] = [];
    for (let slot = 0; slot < steps.length; slot++) {
      values.push(BigInt.asUintN(nodes[slot].bits, steps[slot](values, bindings)));
    }
    return results.map((slot) => values[slot]);
  };
}
