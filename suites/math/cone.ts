// The gates that some signals of a circuit depend on, and those signals in another algebra.
import { type Circuit, INPUT, type Signal, XOR } from './sat/circuit';

export interface Cone {
  /** In the order in which a search from the first signal meets them, which keeps related inputs together. */
  readonly inputs: readonly Signal[];
  /** Operands first. */
  readonly gates: readonly number[];
}

export interface GateAlgebra<B> {
  readonly zero: B;
  not(a: B): B;
  xor(a: B, b: B): B;
  majority(a: B, b: B, c: B): B;
}

export function coneOf(circuit: Circuit, signals: readonly Signal[]): Cone {
  const [seen, inputs, gates] = [new Set([0]), [] as Signal[], [] as number[]];
  for (const pending = signals.toReversed(); pending.length > 0;) {
    const gate = (pending.pop() as Signal) >> 1;
    if (seen.has(gate)) continue;
    seen.add(gate);
    if (circuit.operand(gate, 0) === INPUT) inputs.push(2 * gate);
    else {
      gates.push(gate);
      for (const index of [2, 1, 0]) pending.push(Math.max(0, circuit.operand(gate, index)));
    }
  }
  circuit.spend(seen.size >> 3);
  return { inputs, gates: gates.sort((left, right) => left - right) };
}

/** `input` gives the value of each input, from its signal and its place among those of the cone. */
export function translated<B>(
  circuit: Circuit,
  signals: readonly Signal[],
  algebra: GateAlgebra<B>,
  input: (signal: Signal, place: number) => B,
): B[] {
  const { inputs, gates } = coneOf(circuit, signals);
  const values = new Map(inputs.map((signal, place) => [signal >> 1, input(signal, place)])).set(0, algebra.zero);
  const valueOf = (signal: Signal): B => {
    const value = values.get(signal >> 1) as B;
    return signal & 1 ? algebra.not(value) : value;
  };
  for (const gate of gates) {
    const [a, b, c] = [0, 1, 2].map((index) => circuit.operand(gate, index));
    values.set(
      gate,
      a === XOR ? algebra.xor(valueOf(b), valueOf(c)) : algebra.majority(valueOf(a), valueOf(b), valueOf(c)),
    );
  }
  return signals.map(valueOf);
}
