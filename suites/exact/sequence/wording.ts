import { bitLength, valuation } from '../../../generators/words';
import { listText } from '../../core/lists';

/** A length as a designer thinks of it: 384, 2^64, 2^64·5, 2^32·(2^127 − 1). */
export function lengthText(length: bigint | number): string {
  const value = BigInt(length);
  if (value < 1n << 16n) return String(value);
  const twos = valuation(value);
  const odd = value >> BigInt(twos);
  const allOnes = odd >= 1n << 16n && (odd & (odd + 1n)) === 0n;
  if (odd === 1n) return `2^${twos}`;
  if (allOnes) return twos === 0 ? `2^${bitLength(odd)} − 1` : `2^${twos}·(2^${bitLength(odd)} − 1)`;
  return twos < 8 ? String(value) : `2^${twos}·${odd}`;
}

/** "Bit 3" or "Bits 3 to 63". */
export function bitsText(bits: readonly number[]): string {
  return `${bits.length === 1 ? 'Bit' : 'Bits'} ${listText(bits)}`;
}

export function timesText(count: bigint | number): string {
  return ['never', 'once', 'twice'][Number(count)] ?? `${lengthText(count)} times`;
}
