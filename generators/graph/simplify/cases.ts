// Decides whether a flag can be set, by trying every case of the small values that it is made of.
import { boundsOf } from '../bounds';
import { isOperation, memoized, type Node, operands } from '../node';
import { rowOf } from '../operators';
import { range } from '../../range';

/** A small value that is taken to be free, and how many cases it has. */
interface Leaf {
  readonly node: Node;
  readonly count: number;
}

/** A node's value in each case of the leaves. The first leaf changes fastest. */
interface Cases {
  readonly leaves: readonly Leaf[];
  readonly values: readonly bigint[];
}

const MAX_LEAF = 128n;
const MAX_CASES = 256;

/** The same values, in the cases of more leaves. */
function spread(own: Cases, leaves: readonly Leaf[], count: number): readonly bigint[] {
  if (own.leaves.length === leaves.length && own.leaves.every((leaf, at) => leaf === leaves[at])) return own.values;
  const strideOf = (list: readonly Leaf[], leaf: Leaf): number =>
    list.slice(0, list.indexOf(leaf)).reduce((product, one) => product * one.count, 1);
  const digits = own.leaves.map((leaf) => [strideOf(leaves, leaf), leaf.count, strideOf(own.leaves, leaf)]);
  const indexOf = (at: number): number =>
    digits.reduce((sum, [from, base, to]) => sum + (Math.floor(at / from) % base) * to, 0);
  return range(count).map((at) => own.values[indexOf(at)]);
}

const casesOf = memoized<Cases | undefined>((node, of) => {
  const { min, max, ones, sure } = boundsOf(node);
  if (min === max) return { leaves: [], values: [min] };
  const inputs = operands(node).map(of);
  if (isOperation(node) && inputs.every((input) => input !== undefined)) {
    const leaves = [...new Set(inputs.flatMap((input) => input.leaves))];
    const count = leaves.reduce((product, leaf) => product * leaf.count, 1);
    if (count <= MAX_CASES) {
      const [[a, b = a, c = a], { value }] = [inputs.map((input) => spread(input, leaves, count)), rowOf(node)];
      const values = a.map((_, at) => BigInt.asUintN(node.bits, value(node, a[at], b[at], c[at])));
      return values.every((one) => one === values[0]) ? { leaves: [], values: [values[0]] } : { leaves, values };
    }
  }
  if (max - min >= MAX_LEAF) return undefined;
  // The builder has folded away the tests that the bounds decide, so a case outside them would never be ruled out.
  const values = range(Number(max - min) + 1)
    .map((step) => min + BigInt(step))
    .filter((value) => (value & sure) === sure && (value & ~ones) === 0n);
  return { leaves: [{ node, count: values.length }], values };
});

/** False only if the node is 0 whatever its variables are. */
export function canBeSet(flag: Node): boolean {
  if (flag.op === 'const') return flag.value !== 0n;
  return casesOf(flag)?.values.some((value) => value !== 0n) ?? true;
}
