// The period of the output of a generator whose round is a single cycle. It always divides 2^n·m.

import { startOf } from '../../../generators/machine';
import { provedDivisor } from '../../math/primes/order';
import { lfsrJump } from '../../proofs/lfsr';
import { outputsDiffer } from './lag';
import { valuation } from '../../../generators/words';
import type { Derivation } from '../sequence/claim';
import { ignoresControl, stateBitsRead } from './output-form';
import { type Premises, singleCycleLine } from '../sequence/premises';
import { topBitMovesOutput } from './samples';
import { fullPeriod, type Sequence } from '../sequence/sequence';
import { lengthText } from '../sequence/wording';

function ignoresTopBits(sequence: Sequence, read: number): Derivation {
  const repeatsAfter = sequence.round << BigInt(read);
  return {
    holds: false,
    summary: `The output ignores the state from bit ${read} up, so it repeats after ${lengthText(repeatsAfter)} words.`,
    values: { atMost: String(repeatsAfter) },
    witness: { stateBitsRead: read, repeatsAfter: String(repeatsAfter) },
    method: 'unused state bits',
    lines: [
      singleCycleLine(sequence),
      `The update is a T-function, so x_i mod 2^${read} has the period 2^${read}·m, and the output reads no other bit.`,
    ],
  };
}

/** The period is a multiple of `factor`, for the reason given. */
function fromFactor(sequence: Sequence, factor: bigint, reason: string): Derivation {
  const full = fullPeriod(sequence);
  const lines = [singleCycleLine(sequence), `So the period divides ${lengthText(full)}.`, reason];
  if (factor === full) {
    const values = { period: String(full), tail: '0' };
    return { holds: true, summary: `The period is ${lengthText(full)}.`, values, method: 'Corollary 7.6', lines };
  }
  const multiple = factor > 1n ? ` is a multiple of ${lengthText(factor)} and` : '';
  return {
    summary: `The period${multiple} divides ${lengthText(full)}; its exact value is not known.`,
    values: { atLeast: String(factor), atMost: String(full), tail: '0' },
    method: 'Corollary 7.6',
    lines,
  };
}

/** The odd primes p of m for which the output is seen not to repeat after 2^n·m/p steps. */
function oddPrimesShown({ machine, round }: Premises, sequence: Sequence): bigint[] {
  const { control, words, bits } = machine;
  const from = startOf(machine);
  return round.primes.filter((prime) => {
    const lag = (fullPeriod(sequence) / prime) % round.length;
    const clock = control.kind === 'list' ? lag : lfsrJump(control, lag);
    return (
      prime !== 2n &&
      outputsDiffer(
        machine,
        from,
        { state: 0n, clock },
        { period: fullPeriod(sequence), unknownWord: words[0], wordBits: bits },
      )
    );
  });
}

/** `ofState` is what was derived of the period of the state. */
export function deriveOutputPeriod(premises: Premises, sequence: Sequence, ofState?: Derivation): Derivation {
  const { machine, compatible, balanced } = premises;

  const isBalanced = balanced?.verdict === 'holds';
  if (ofState && ignoresControl(machine)) {
    if (isBalanced && sequence.bits === sequence.stateBits) {
      return { ...ofState, lines: [...ofState.lines, 'The output is a bijection of the state (output/balanced).'] };
    }
    if (ofState.holds === false) {
      const lines = [...ofState.lines, 'The output is a function of the state alone.'];
      const values = { atMost: ofState.witness?.repeatsAfter };
      return { ...ofState, summary: 'The output repeats early, because the state does.', values, lines };
    }
  }
  if (machine.words.length === 1 && compatible.verdict === 'holds') {
    const read = stateBitsRead(machine);
    if (read < machine.bits) return ignoresTopBits(sequence, read);
    if (topBitMovesOutput(machine)) {
      const twos = 1n << BigInt(valuation(fullPeriod(sequence)));
      const reason =
        'Half of those steps negate the top bit of the state and keep the rest (Proposition 8.5), and there is a ' +
        `state at which that changes the output. So ${lengthText(twos)} divides the period.`;
      const primes = oddPrimesShown(premises, sequence);
      if (primes.length === 0) return fromFactor(sequence, twos, reason);
      const odd = ` For p = ${primes.join(', ')}, the words that lie 2^n·m/p apart differ, whatever the low bits of the later state are.`;
      const period = fullPeriod(sequence);
      const least = provedDivisor({ period, primes: [2n, ...primes] });
      const derived = fromFactor(sequence, least, reason + odd);
      return { ...derived, values: { ...derived.values, atLeast: String(least), atMost: String(period) } };
    }
  }
  if (!isBalanced) return fromFactor(sequence, 1n, 'The output is not known to be balanced.');
  const reason = `The output is balanced (output/balanced), so each of its 2^${sequence.bits} values occurs equally often.`;
  return fromFactor(sequence, 1n << BigInt(sequence.bits), reason);
}
