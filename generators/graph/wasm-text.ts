// WebAssembly text for the operators that take more than one instruction. A result never replaces an operand.
import { range } from '../range';
import { inverse, limbsOf, mask, valuation } from '../words';
import type { Binary, Lookup, Operation, Unary } from './node';
import { choose, chunksOf, copy, equal, i32, i64, less, lowLimb, setSmall } from './registers';
import type { Operand, Registers } from './registers';

/** One operation, with the registers of its result and of its operands. */
export interface Emission<Kind extends Operation> {
  readonly node: Kind;
  readonly registers: Registers;
  readonly from: Registers;
  readonly to: string;
  readonly a: Operand;
  readonly b: Operand;
  readonly c: Operand;
}

function repeat(times: number, body: string): string {
  return `(local.set $round ${i32(times)})
    (loop ${body} (br_if 0 (local.tee $round (i32.sub (local.get $round) ${i32(1)}))))`;
}

/** Counts through the chunks in the given order, up to the first that is not 0. */
function zerosIn(chunks: readonly string[], instruction: 'clz' | 'ctz'): string {
  const count = (chunk: string): string => `(i32.wrap_i64 (i64.${instruction} ${chunk}))`;
  const after = (rest: string, chunk: string): string =>
    `(select (i32.add ${i32(64)} ${rest}) ${count(chunk)} (i64.eqz ${chunk}))`;
  return chunks.slice(0, -1).reduceRight(after, count(chunks[chunks.length - 1]));
}

export function leadingZeros({ registers, to, a }: Emission<Unary>): string {
  const zeros = zerosIn(chunksOf(registers, a).toReversed(), 'clz');
  return setSmall(registers, to, `(i32.sub ${zeros} ${i32(-registers.bits & 63)})`);
}

export function trailingZeros({ registers, to, a }: Emission<Unary>): string {
  const zeros = zerosIn(chunksOf(registers, a), 'ctz');
  return setSmall(registers, to, `(select ${i32(registers.bits)} ${zeros} ${equal(registers, a, 0n)})`);
}

export function ones({ registers, to, a }: Emission<Unary>): string {
  const counts = chunksOf(registers, a).map((chunk) => `(i32.wrap_i64 (i64.popcnt ${chunk}))`);
  return setSmall(
    registers,
    to,
    counts.reduce((sum, count) => `(i32.add ${sum} ${count})`),
  );
}

/** Reverses each chunk by swapping ever larger groups of bits. */
export function reversal({ registers, to, a }: Emission<Unary>): string {
  const swaps = range(6).map((level) => {
    const [count, low] = [i64(2 ** level), i64(mask(64) / (2n ** BigInt(2 ** level) + 1n))];
    return `(local.set $v (i64.or
      (i64.shl (i64.and (local.get $v) ${low}) ${count}) (i64.and (i64.shr_u (local.get $v) ${count}) ${low})))`;
  });
  const mirrored = chunksOf(registers, a)
    .toReversed()
    .map((chunk) => `(block (result i64) (local.set $v ${chunk}) ${swaps.join(' ')} (local.get $v))`);
  const spare = -registers.bits & 63;
  return registers.assign(to, (index) => {
    const low = `(i64.shr_u ${mirrored[index]} ${i64(spare)})`;
    const next = mirrored[index + 1];
    return spare > 0 && next ? `(i64.or ${low} (i64.shl ${next} ${i64(64 - spare)}))` : low;
  });
}

/** Newton's iteration. An odd number is its own inverse modulo 8. */
export function oddInverse({ registers, to, a }: Emission<Unary>): string {
  if (registers.bits <= 3) return copy(registers, to, a);
  const step = registers.binary('mul', 's', a, to) + registers.binary('sub', 's', 2n, 's');
  const rounds = Math.ceil(Math.log2(registers.bits / 3));
  return copy(registers, to, a) + repeat(rounds, step + registers.binary('mul', to, to, 's'));
}

export function oddPower({ registers, to, a, b }: Emission<Binary>): string {
  if (registers.bits === 1) return copy(registers, to, 1n);
  return `${copy(registers, to, 1n)} ${copy(registers, 's', a)} ${copy(registers, 'rest', b)}
    (loop
      (if (i32.and ${lowLimb(registers, 'rest')} ${i32(1)}) (then ${registers.binary('mul', to, to, 's')}))
      ${registers.binary('mul', 's', 's', 's')}
      ${registers.shift('shr_u', 'rest', 'rest', i32(1))}
      (br_if 0 (i32.eqz ${equal(registers, 'rest', 0n)})))`;
}

/** Multiplies the odd parts of v, v − 1, … and counts their twos apart, so that no wider word is needed. */
export function binomialCoefficient({ registers, to, a, node }: Emission<Unary>): string {
  const factorial = range(node.k).reduce((product, j) => product * BigInt(j + 1), 1n);
  const twos = valuation(factorial);
  const zeros = `(select ${i32(0)} ${zerosIn(chunksOf(registers, 'rest'), 'ctz')} ${equal(registers, 'rest', 0n)})`;
  const factor = `(local.set $zeros ${zeros})
    (local.set $twos (i32.add (local.get $twos) (local.get $zeros)))
    ${registers.shift('shr_u', 'term', 'rest', '(local.get $zeros)')}
    ${registers.binary('mul', to, to, 'term')}
    ${registers.binary('sub', 'rest', 'rest', 1n)}`;
  return `${copy(registers, to, inverse(factorial >> BigInt(twos), registers.bits))} ${copy(registers, 'rest', a)}
    (local.set $twos ${i32(-twos)})
    ${repeat(node.k, factor)}
    (if (i32.lt_u (local.get $twos) ${i32(registers.bits)})
      (then ${registers.shift('shl', to, to, '(local.get $twos)')})
      (else ${copy(registers, to, 0n)}))`;
}

/** Leaves the quotient in `quotient` and the remainder in `rest`, a bit at a time. */
function longDivision(registers: Registers, a: Operand, b: Operand): string {
  const { bits } = registers;
  const topBit = (word: string): string =>
    `(i32.wrap_i64 (i64.shr_u ${registers.chunk(word, (bits - 1) >> 6)} ${i64((bits - 1) & 63)}))`;
  const double = (word: string): string => registers.binary('add', word, word, word);
  const step = `(local.set $twos ${topBit('rest')}) ${setSmall(registers, 's', topBit('quotient'))}
    ${double('quotient')} ${double('rest')} ${registers.binary('or', 'rest', 'rest', 's')}
    (if (i32.or (local.get $twos) (i32.eqz ${less(registers, 'rest', b)}))
      (then ${registers.binary('sub', 'rest', 'rest', b)} ${registers.binary('or', 'quotient', 'quotient', 1n)}))`;
  return copy(registers, 'quotient', a) + copy(registers, 'rest', 0n) + repeat(bits, step);
}

export function division({ registers, to, a, b, node }: Emission<Binary>): string {
  const divides =
    registers.bits <= 64
      ? registers.assign(to, () => `(i64.${node.op}_u ${registers.chunk(a, 0)} ${registers.chunk(b, 0)})`)
      : longDivision(registers, a, b) + copy(registers, to, node.op === 'div' ? 'quotient' : 'rest');
  return `(if ${equal(registers, b, 0n)} (then ${copy(registers, to, node.op === 'div' ? 0n : a)}) (else ${divides}))`;
}

export function varyingShift({ registers, to, a, b, node }: Emission<Binary>): string {
  const shift = (count: string): string => registers.shift(node.op === 'shlBy' ? 'shl' : 'shr_u', to, a, count);
  const count = node.b;
  if (count.op === 'and' && count.b.op === 'const' && count.b.value < node.bits) return shift(lowLimb(registers, b));
  const inRange = less(registers, b, BigInt(node.bits));
  return shift(`(select ${lowLimb(registers, b)} ${i32(0)} ${inRange})`) + choose(registers, to, inRange, to, 0n);
}

/** The count is below n. */
export function rotation(registers: Registers, to: string, a: Operand, count: string): string {
  const back = `(i32.rem_u (i32.sub ${i32(registers.bits)} ${count}) ${i32(registers.bits)})`;
  return (
    registers.rotate?.(to, a, count) ??
    registers.shift('shl', 's', a, count) + registers.shift('shr_u', to, a, back) + registers.binary('or', to, to, 's')
  );
}

export function varyingRotation({ registers, to, a, b }: Emission<Binary>): string {
  if (registers.rotate) return registers.rotate(to, a, lowLimb(registers, b));
  const modulo = (value: string): string => `(i64.rem_u ${value} ${i64(registers.bits)})`;
  const weight = i64(2n ** 64n % BigInt(registers.bits));
  const count = chunksOf(registers, b)
    .map(modulo)
    .reduceRight((high, chunk) => modulo(`(i64.add (i64.mul ${high} ${weight}) ${chunk})`));
  return `(local.set $twos (i32.wrap_i64 ${count})) ${rotation(registers, to, a, '(local.get $twos)')}`;
}

export function tableEntry({ registers, from, to, a, node: { table } }: Emission<Lookup>): string {
  const [index, past] = [lowLimb(from, a), table.length];
  const safe = past >= 2 ** from.bits ? index : `(select ${index} ${i32(past)} ${less(from, a, BigInt(past))})`;
  const address = i32(registers.table([...table, 0n]));
  return registers.load(to, `(i32.add ${address} (i32.mul ${safe} ${i32(4 * limbsOf(registers.bits))}))`);
}
