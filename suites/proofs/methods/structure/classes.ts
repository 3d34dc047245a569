// Classes of functions of x whose low levels decide all the others.
import { isBitwise, type Node, operands } from '../../../../generators/graph/node';
import { bitLength } from '../../../../generators/words';
import { stateNodes } from '../../common/nodes';
import { isComplement } from './linear';

export interface FunctionClass {
  /** Every level from this one up has this one's parity. */
  readonly lastLevel: number;
  /** Whether it also has this one's bijectivity. If not, a level is bijective when it is so at the input 0. */
  readonly sameBijectivity: boolean;
  readonly bijective: string;
  readonly parity: string;
}

const MAX_DEGREE = 1024;

const ARITHMETIC = 'A composition of sums, products, odd inverses and powers of an odd base';
const ANALYTIC: FunctionClass = {
  lastLevel: 2,
  sameBijectivity: true,
  bijective: `${ARITHMETIC} is bijective exactly when it is so modulo 4 (Theorem 6.16).`,
  parity: `${ARITHMETIC} is a single cycle exactly when it is one modulo 8 (Theorem 6.16).`,
};

const WEIGHTED = 'weighted sum of bits, d + Σ d_j·bit(x, j),';
const WEIGHTED_BITS: FunctionClass = {
  lastLevel: 1,
  sameBijectivity: false,
  bijective: `A ${WEIGHTED} is bijective exactly when each d_j is an odd multiple of 2^j (Proposition 9.2).`,
  parity: `A bijective ${WEIGHTED} has P(0) = d and P(k) = d + (d_0 − 1)/2 modulo 2 for k ≥ 1 (Proposition 9.2).`,
};

function isAnalytic(node: Node): boolean {
  return ['var', 'add', 'sub', 'mul', 'inv', 'pow'].includes(node.op) || isComplement(node);
}

/** An upper bound on the degree in x, with rational coefficients; Infinity for what is no polynomial. */
function degreeOf(root: Node, varying: ReadonlySet<Node>): number {
  const degrees = new Map<Node, number>();
  for (const node of varying) {
    const [a, b] = operands(node).map((operand) => degrees.get(operand) ?? 0);
    let degree = Infinity;
    if (node.op === 'var') degree = 1;
    else if (node.op === 'add' || node.op === 'sub' || isComplement(node)) degree = Math.max(a, b);
    else if (node.op === 'mul') degree = a + b;
    else if (node.op === 'binom') degree = a * node.k;
    degrees.set(node, degree);
  }
  return degrees.get(root) ?? 0;
}

function mahler(degree: number): FunctionClass {
  const bits = bitLength(BigInt(degree)) + 2;
  const series = `A compatible Mahler series of degree at most ${degree}`;
  return {
    lastLevel: bits - 1,
    sameBijectivity: true,
    bijective: `${series} is bijective exactly when it is so modulo 2^${bits} (Proposition 6.10).`,
    parity: `${series} is a single cycle exactly when it is one modulo 2^${bits} (Proposition 6.10).`,
  };
}

function isWeightedBitSum(varying: ReadonlySet<Node>): boolean {
  // Each bit of such a node is a constant, or one bit of x or its negation.
  const selections = new Set<Node>();
  for (const node of varying) {
    if (node.op === 'var') selections.add(node);
    else if (node.op !== 'add' && node.op !== 'sub') {
      if (!(isBitwise(node) || node.op === 'mul') || node.b.op !== 'const') return false;
      const factor = node.b.integer;
      const selects = node.op !== 'mul' || (factor > 0n && (factor & (factor - 1n)) === 0n);
      if (selects && selections.has(node.a)) selections.add(node);
      else if (node.op !== 'mul') return false;
    }
  }
  return true;
}

/** For a lowered `root`. */
export function classOf(root: Node): FunctionClass | undefined {
  const varying = stateNodes({ roots: [root], words: ['x'] });
  if ([...varying].every(isAnalytic)) return ANALYTIC;
  const degree = degreeOf(root, varying);
  if (degree <= MAX_DEGREE) return mahler(degree);
  return isWeightedBitSum(varying) ? WEIGHTED_BITS : undefined;
}
