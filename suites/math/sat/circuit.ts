// A circuit of AND, XOR and majority gates, in which any signal may be negated. Constants are folded, and a gate that
// is asked for twice is made once, so that two copies of a computation become one before any solver sees them.
import type { Budget } from '../budget';

const { imul } = Math;

/** 2·g for the value of gate g, and 2·g + 1 for its negation. Gate 0 is the constant 0, so signals 0 and 1 are themselves. */
export type Signal = number;

/** The values of any signal in 32 cases, one in each bit. */
export type Lanes = (signal: Signal) => number;

/** A gate has three operands. An AND is a majority with 0, and these marks stand in place of the first. */
export const XOR = -1;
export const INPUT = -2;

/** Each gate that is asked for costs one unit of the budget. */
export class Circuit {
  readonly zero: Signal = 0;
  readonly one: Signal = 1;
  /** The number of gates, inputs included. Operands come before their users. */
  size = 1;
  private gates = new Int32Array(3 * 256);
  private unique = new Int32Array(2 * 256);

  constructor(readonly budget: Budget) {}

  input(): Signal {
    return this.gate(INPUT, this.size, 0);
  }

  /** Operand 0, 1 or 2 of a gate. */
  operand(gate: number, index: number): Signal {
    return this.gates[3 * gate + index];
  }

  isInput(gate: number): boolean {
    return this.gates[3 * gate] === INPUT;
  }

  /** The signals that a gate reads: none for an input, two for an XOR, and three for a majority. */
  operands(gate: number): Signal[] {
    const { gates } = this;
    const [first, b, c] = [gates[3 * gate], gates[3 * gate + 1], gates[3 * gate + 2]];
    return first === INPUT ? [] : first === XOR ? [b, c] : [first, b, c];
  }

  /** If the gate is the sum of a full adder whose carry has been made too: the adder's three inputs. */
  summands(gate: number): Signal[] | undefined {
    const pair = this.operands(gate);
    for (const [inner, third] of pair.length === 2 ? [pair, pair.toReversed()] : []) {
      const inputs = [...this.operands(inner >> 1), third].sort((a, b) => a - b);
      const [a, b, c] = inputs;
      const hasCarry = (flips: number): boolean => this.unique[this.slotOf(a, b ^ (flips & 1), c ^ (flips >> 1))] !== 0;
      if (inputs.length === 3 && [0, 1, 2, 3].some(hasCarry)) return inputs;
    }
    return undefined;
  }

  constantOf(signal: Signal): number | undefined {
    return signal <= 1 ? signal : undefined;
  }

  not(a: Signal): Signal {
    return a ^ 1;
  }

  and(a: Signal, b: Signal): Signal {
    return this.majority(0, a, b);
  }

  or(a: Signal, b: Signal): Signal {
    return this.majority(1, a, b);
  }

  xor(a: Signal, b: Signal): Signal {
    if (a > b) return this.xor(b, a);
    if (a <= 1 || a >> 1 === b >> 1) return a ^ b;
    return this.gate(XOR, a & ~1, b & ~1) ^ ((a ^ b) & 1);
  }

  majority(a: Signal, b: Signal, c: Signal): Signal {
    if (a > b) return this.majority(b, a, c);
    if (b > c) return this.majority(a, c, b);
    if (a >> 1 === b >> 1) return a === b ? a : c;
    if (b >> 1 === c >> 1) return b === c ? b : a;
    // Negating all three operands negates a majority.
    const flip = a & 1;
    return this.gate(a ^ flip, b ^ flip, c ^ flip) ^ flip;
  }

  ite(flag: Signal, yes: Signal, no: Signal): Signal {
    if (yes === no) return yes;
    if (yes === (no ^ 1)) return this.xor(flag, no);
    return this.or(this.and(flag, yes), this.and(flag ^ 1, no));
  }

  spend(work: number): void {
    this.budget.spend(work);
  }

  /** The value of each signal in 32 cases at once. `input` gives those of the inputs, by their signals. */
  simulate(input: (signal: Signal) => number): Lanes {
    return this.simulateInto(new Int32Array(this.size), 1, input);
  }

  /** The same, where `values` already holds those of the gates before `from`. */
  simulateInto(values: Int32Array, from: number, input: (signal: Signal) => number): Lanes {
    const { gates, size } = this;
    const valueOf = (signal: Signal): number => values[signal >> 1] ^ -(signal & 1);
    for (let gate = from; gate < size; gate++) {
      const first = gates[3 * gate];
      if (first === INPUT) values[gate] = input(2 * gate);
      else {
        const b = valueOf(gates[3 * gate + 1]);
        const c = valueOf(gates[3 * gate + 2]);
        values[gate] = first === XOR ? b ^ c : (b & c) | (valueOf(first) & (b | c));
      }
    }
    return valueOf;
  }

  private gate(a: number, b: Signal, c: Signal): Signal {
    this.budget.spend(1);
    if (3 * this.size === this.gates.length) this.grow();
    const slot = this.slotOf(a, b, c);
    if (this.unique[slot] === 0) {
      const at = 3 * this.size;
      this.gates[at] = a;
      this.gates[at + 1] = b;
      this.gates[at + 2] = c;
      this.unique[slot] = this.size++;
    }
    return 2 * this.unique[slot];
  }

  private slotOf(a: number, b: Signal, c: Signal): number {
    const { gates, unique } = this;
    const mixed = imul(a, 0x9e3779b1) + imul(b, 0x85ebca6b) + imul(c, 0xc2b2ae35);
    for (let slot = (mixed ^ (mixed >>> 15)) & (unique.length - 1); ; slot = (slot + 1) & (unique.length - 1)) {
      const at = 3 * unique[slot];
      if (at === 0 || (gates[at] === a && gates[at + 1] === b && gates[at + 2] === c)) return slot;
    }
  }

  private grow(): void {
    const old = this.gates;
    this.gates = new Int32Array(2 * old.length);
    this.gates.set(old);
    this.unique = new Int32Array(2 * this.unique.length);
    for (let at = 3; at < old.length; at += 3) this.unique[this.slotOf(old[at], old[at + 1], old[at + 2])] = at / 3;
  }
}
