// Emits terms. Every way in which a run can end early is a trap, whose offset in the module leads back to a line.
import { placeText, type SourcePlace } from '../../refusal';
import { apply } from '../code/build';
import { type OperationName, OPERATIONS } from '../code/operations';
import { get, staysInside, withConstant } from '../code/terms';
import type { Access, Local, MemoryObject, CodeTerm, WordBits } from '../code/tree';
import { FIRST_ADDRESS } from '../layout';
import { STOPS } from '../limits';
import { constant, LOADS, OPCODES, unsigned } from './binary';

/** An instruction that can trap. It has the place of a line, or else the whole message. */
export interface TrapSite {
  readonly offset: number;
  readonly place?: SourcePlace;
  readonly message?: string;
}

export class TermEmitter {
  readonly bytes: number[] = [];
  readonly sites: TrapSite[] = [];
  readonly locals: Map<Local, number>;
  /** The pointers that have been held to their objects since they were last set. */
  protected readonly checked = new Set<Local>();
  /** They hold a value only while one operation is spelled out. */
  private readonly scratch = { 32: { bits: 32 }, 64: { bits: 64 } } as const;

  constructor(parameters: readonly Local[]) {
    this.locals = new Map(parameters.map((local, at) => [local, at]));
  }

  term(term: CodeTerm): void {
    if (term.op === 'const') this.put(...constant(term.bits, term.min));
    else if (term.op === 'get') this.local(OPCODES.localGet, term.local);
    else if (term.op === 'load') this.access(LOADS[term.bits][term.size], term);
    else {
      for (const input of term.inputs) this.term(input);
      if (term.op === 'swapBytes') this.swapBytes(term.bits);
      else this.operation(term.op, term.inputs[0].bits);
    }
  }

  protected put(...bytes: readonly number[]): void {
    this.bytes.push(...bytes);
  }

  protected operation(op: OperationName, bits: WordBits): void {
    const { opcodes } = OPERATIONS[op];
    if (opcodes) this.put(opcodes[bits === 32 ? 0 : 1]);
  }

  protected local(opcode: number, local: Local): void {
    if (!this.locals.has(local)) this.locals.set(local, this.locals.size);
    this.put(opcode, ...unsigned(this.locals.get(local) as number));
  }

  /** Notes the line of the next instruction. */
  protected at(place: SourcePlace): void {
    this.sites.push({ offset: this.bytes.length, place });
  }

  protected trap(message: string): void {
    this.sites.push({ offset: this.bytes.length, message });
    this.put(OPCODES.unreachable);
  }

  /** Stops if the word on the stack is not 0. */
  protected trapIf(place: SourcePlace, reason: string): void {
    this.put(OPCODES.if, OPCODES.empty);
    this.trap(`${placeText(place)}: ${reason}`);
    this.put(OPCODES.end);
  }

  /** A load, or the store of a value. */
  protected access(opcode: number, access: Access, value?: CodeTerm): void {
    const offset = this.address(access);
    if (value) this.term(value);
    this.at(access.place);
    this.put(opcode, 0, ...unsigned(offset));
  }

  /** Emits an address less a constant, which it returns. Where its object is known, it is held to that. */
  private address(access: Access): number {
    const { address } = access;
    const { object } = address;
    const [rest = address, offset = 0n] = withConstant(address, 'add') ?? [];
    if (object && rest.op === 'get' && rest.object) {
      // A pointer that walks is held to its object once wherever it gets to, and not for each byte around it.
      if (!staysInside(access) && !this.checked.has(rest.local))
        this.holdInside(apply('add', address, -object.address), access);
      this.checked.add(rest.local);
    } else if (object && !staysInside(access)) {
      const scratch = this.scratch[32];
      this.term(apply('add', address, -object.address));
      this.local(OPCODES.localSet, scratch);
      this.holdInside(get(scratch), access);
      this.term(get(scratch));
      return object.address;
    }
    // Wasm adds the constant without wrapping around, so it is taken out only where the sum does not wrap either.
    const isSplit = offset < FIRST_ADDRESS || rest.max + offset < 2n ** 32n;
    this.term(isSplit ? rest : address);
    return isSplit ? Number(offset) : 0;
  }

  private holdInside(offset: CodeTerm, { address, size, place }: Access): void {
    const object = address.object as MemoryObject;
    this.term(apply('eqz', apply('ltU', offset, Math.max(0, object.size - size + 1))));
    this.trapIf(place, STOPS.outside(object.name));
  }

  /** Of the word on the stack. */
  private swapBytes(bits: WordBits): void {
    const scratch = this.scratch[bits];
    const word = get(scratch);
    const exchanged = (by: number, mask: bigint): CodeTerm =>
      apply('or', apply('and', apply('shrU', word, by), mask), apply('shl', apply('and', word, mask), by));
    const steps =
      bits === 32
        ? [
            apply(
              'or',
              apply('and', apply('rotl', word, 8), 0x00ff00ff),
              apply('rotr', apply('and', word, 0x00ff00ff), 8),
            ),
          ]
        : [exchanged(8, 0x00ff00ff00ff00ffn), exchanged(16, 0x0000ffff0000ffffn), apply('rotl', word, 32)];
    for (const step of steps) {
      this.local(OPCODES.localSet, scratch);
      this.term(step);
    }
  }
}
