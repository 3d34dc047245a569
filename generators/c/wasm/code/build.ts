// Builds operations, and simplifies each as it is built.
import { bitLength } from '../../../words';
import { gatheredLoad, rotation } from './idioms';
import { type OperationName, OPERATIONS } from './operations';
import { ALL_ONES, areEqual, isNatural, isWord, load, withConstant, word } from './terms';
import type { MemoryObject, CodeTerm, WordBits } from './tree';

const isPowerOfTwo = (value: bigint): boolean => value > 0n && (value & (value - 1n)) === 0n;

/** A pointer that is moved still points into its object. */
function objectOf(op: OperationName, [a, b]: readonly CodeTerm[]): MemoryObject | undefined {
  if (op === 'select') return a.object === b.object ? a.object : undefined;
  if (op === 'add' && !a.object) return b.object;
  return (op === 'add' || op === 'sub') && !b.object ? a.object : undefined;
}

/** The constant of a sum moves to its outside, where it can become the offset of an access. */
function simplerSum(a: CodeTerm, b: CodeTerm): CodeTerm | undefined {
  const [left, right] = [a, b].map((one) =>
    one.op === 'add' && one.inputs[1].op === 'const' ? one.inputs : undefined,
  );
  if (left && b.op === 'const') return apply('add', left[0], apply('add', left[1], b));
  if (left?.[1].object) return apply('add', apply('add', left[0], b), left[1]);
  return right && a.bits === 32 && right[0].op !== 'load'
    ? apply('add', apply('add', a, right[0]), right[1])
    : undefined;
}

function simplerBound(a: CodeTerm, bound: bigint): CodeTerm | undefined {
  if (a.op === 'extendU' && bound <= ALL_ONES[32]) return apply('ltU', a.inputs[0], bound);
  const [rest, added = 0n] = withConstant(a, 'add') ?? [];
  const isPlain = rest && !a.object && added <= bound && rest.max + added <= ALL_ONES[a.bits];
  return isPlain ? apply('ltU', rest, bound - added) : undefined;
}

function simplerWithConstant(op: OperationName, a: CodeTerm, constant: bigint): CodeTerm | undefined {
  const { bits } = a;
  const isShift = op === 'shl' || op === 'shrU' || op === 'shrS' || op === 'rotl' || op === 'rotr';
  if (isShift && constant >= bits) return apply(op, a, constant & BigInt(bits - 1));
  if (constant === 0n && (isShift || op === 'add' || op === 'or' || op === 'xor')) return a;
  if (op === 'eq' && constant === 0n) return apply('eqz', a);
  if (op === 'sub') return apply('add', a, -constant);
  if (op === 'ltU') return simplerBound(a, constant);
  if (isPowerOfTwo(constant) && (op === 'mul' || op === 'divU')) {
    return apply(op === 'mul' ? 'shl' : 'shrU', a, bitLength(constant) - 1);
  }
  if (isPowerOfTwo(constant) && op === 'remU') return apply('and', a, constant - 1n);
  if (op === 'and' && isPowerOfTwo(constant + 1n) && a.max <= constant && !a.object) return a;
  const inner = withConstant(a, op === 'shl' ? 'add' : op);
  if (inner && op === 'and') return apply('and', inner[0], inner[1] & constant);
  if (inner && op === 'xor') return apply('xor', inner[0], inner[1] ^ constant);
  if (inner && op === 'shrU' && inner[1] + constant < bits) return apply('shrU', inner[0], inner[1] + constant);
  if (inner && op === 'shl' && !a.object) return apply('add', apply('shl', inner[0], constant), inner[1] << constant);
  return undefined;
}

function simplerWrap(a: CodeTerm): CodeTerm | undefined {
  if (a.op === 'extendU' || a.op === 'extendS') return a.inputs[0];
  if (a.op === 'load' && a.size <= 4) return load(32, a);
  const sum = withConstant(a, 'add');
  return sum && apply('add', apply('wrap', sum[0]), sum[1]);
}

function simpler(op: OperationName, inputs: readonly CodeTerm[]): CodeTerm | undefined {
  const [a, b, test] = inputs;
  if (op === 'select') return test.min > 0n ? a : test.max === 0n ? b : undefined;
  if (op === 'wrap') return simplerWrap(a);
  if (op === 'extendU' && a.op === 'load') return load(64, a);
  if (op === 'extend8' || op === 'extend16') return a.max < (op === 'extend8' ? 0x80 : 0x8000) ? a : undefined;
  if (op === 'eqz' && a.op === 'eqz' && a.inputs[0].bits === 32 && a.inputs[0].max <= 1n) return a.inputs[0];
  if (op === 'expose' && !a.object && a.op === 'const') return a;
  if (op === 'sub' && areEqual(a, b)) return word(a.bits, 0);
  const reduced = b?.op === 'const' && !b.object ? simplerWithConstant(op, a, b.min) : undefined;
  if (reduced || (op !== 'or' && op !== 'xor' && op !== 'add')) return reduced;
  const rotated = rotation(op, a, b);
  if (rotated) return apply(rotated.op, rotated.of, rotated.count);
  const gathered = gatheredLoad(a, b);
  if (gathered) return gathered.isSwapped ? apply('swapBytes', gathered.load) : gathered.load;
  return op === 'add' ? simplerSum(a, b) : undefined;
}

/** A number stands for a constant as wide as the first operand. */
export function apply(
  op: OperationName,
  first: CodeTerm,
  ...others: readonly (CodeTerm | bigint | number)[]
): CodeTerm {
  const { bits = first.bits, value, range, unsigned, commutes } = OPERATIONS[op];
  const inputs = [first, ...others.map((one) => (typeof one === 'object' ? one : word(first.bits, one)))];
  if (commutes && first.op === 'const') inputs.reverse();
  const [a, b = a] = inputs;
  const object = objectOf(op, inputs);
  if (value && a.op === 'const' && b.op === 'const') return word(bits, value(a.min, b.min, a.bits), object);
  if (unsigned && isNatural(a) && (op === 'shrS' || isNatural(b))) return apply(unsigned, first, ...others);
  const reduced = simpler(op, inputs);
  if (reduced) return reduced;
  const all = ALL_ONES[bits];
  const [low, high] = range?.(a, b, a.bits) ?? [0n, all];
  // A range survives the cut to the width if both of its ends wrap equally often.
  const [min, max] = low >> BigInt(bits) === high >> BigInt(bits) ? [low & all, high & all] : [0n, all];
  return min === max && op !== 'select' ? word(bits, min, object) : { op, bits, inputs, min, max, object };
}

/** The term again, with other operands. */
export function rebuilt(term: CodeTerm, change: (operand: CodeTerm) => CodeTerm): CodeTerm {
  if (term.op === 'load') return load(term.bits, { ...term, address: change(term.address) });
  return 'inputs' in term ? apply(term.op, change(term.inputs[0]), ...term.inputs.slice(1).map(change)) : term;
}

export function resized(term: CodeTerm, bits: WordBits): CodeTerm {
  return term.bits === bits ? term : apply(bits === 32 ? 'wrap' : 'extendU', term);
}

export function not(term: CodeTerm): CodeTerm {
  return apply('eqz', term);
}

/** 1 if the term is not 0, and else 0. */
export function truth(term: CodeTerm): CodeTerm {
  return not(not(term));
}

export function isZero(term: CodeTerm): boolean {
  return isWord(term, 0);
}
