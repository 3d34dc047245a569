// Collects the instructions of one function. Lowering an expression writes its effects here and returns its value as terms.
import type { SourcePlace } from '../../refusal';
import { type CType, decayed, sizeOf } from '../../syntax/types';
import { isZero } from '../code/build';
import { get, hasPart } from '../code/terms';
import type { BlockLabel, Code, Instruction, Local, ServiceName, CodeTerm, WordBits } from '../code/tree';

/**
 * A value of C: no term for `void`, two for 128 bits with the low one first, and else one. An integer of fewer than 32
 * bits is extended as its sign asks. A struct or an array is its address.
 */
export type Terms = readonly CodeTerm[];

export function widthsOf(type: CType): WordBits[] {
  if (type.kind !== 'integer') return type.kind === 'void' ? [] : [32];
  return type.bits === 128 ? [64, 64] : [type.bits === 64 ? 64 : 32];
}

export function localsFor(type: CType): Local[] {
  return widthsOf(type).map((bits) => ({ bits }));
}

/** Two functions can stand for each other if this is the same. */
export function signatureOf(returns: CType, parameters: readonly CType[]): string {
  return [returns, ...parameters.map(decayed)].map((type) => `${type.kind}${sizeOf(type)}`).join();
}

export class CodeWriter {
  /** How many calls have been written. */
  calls = 0;
  private code: Instruction[] = [];

  constructor(public place: SourcePlace) {}

  add(instruction: Instruction): void {
    if (instruction.kind === 'call') this.calls++;
    this.code.push(instruction);
  }

  /** The instructions that the work writes, kept apart from the others. */
  apart(work: () => void): Code {
    const outer = this.code;
    this.code = [];
    work();
    const inner = this.code;
    this.code = outer;
    return inner;
  }

  block(work: (label: BlockLabel) => void): void {
    const label = {};
    this.add({ kind: 'block', label, body: this.apart(() => work(label)) });
  }

  when(test: CodeTerm, yes: () => void, no: () => void = () => {}): void {
    this.add({ kind: 'if', test, yes: this.apart(yes), no: this.apart(no) });
  }

  /** Stops, or warns, if the test is not 0. */
  check(kind: 'stop' | 'warn', test: CodeTerm, reason: string): void {
    if (!isZero(test)) this.when(test, () => this.add({ kind, place: this.place, reason }));
  }

  service(name: ServiceName, inputs: Terms, results: readonly Local[] = []): Terms {
    this.add({ kind: 'service', name, inputs, results, place: this.place });
    return results.map((local) => get(local));
  }

  /** The values are all computed before any local changes. */
  set(locals: readonly Local[], values: Terms): void {
    const readsOne = (value: CodeTerm): boolean =>
      hasPart(value, (part) => part.op === 'get' && locals.includes(part.local));
    const settled = locals.length > 1 ? values.map((value) => (readsOne(value) ? this.copy(value) : value)) : values;
    locals.forEach((local, at) => this.add({ kind: 'set', local, value: settled[at] }));
  }

  /** The value as it is now, whatever changes later. */
  copy(value: CodeTerm): CodeTerm {
    if (value.op === 'const') return value;
    const local = { bits: value.bits };
    this.add({ kind: 'set', local, value });
    return get(local, value);
  }

  /** The value in a form that costs nothing to use again. */
  shared(value: CodeTerm): CodeTerm {
    return value.op === 'get' ? value : this.copy(value);
  }

  /** Computes operands in turn. One whose value a later one might change is copied first. */
  inOrder(operands: readonly (() => Terms)[]): Terms[] {
    const values: Terms[] = [];
    let settled = 0;
    for (const operand of operands) {
      let value: Terms = [];
      const effects = this.apart(() => (value = operand()));
      if (effects.length > 0) {
        for (; settled < values.length; settled++) values[settled] = values[settled].map((one) => this.copy(one));
      }
      for (const effect of effects) this.add(effect);
      values.push(value);
    }
    return values;
  }
}
