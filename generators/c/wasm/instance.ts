// One run of a compiled program.
import { InputError } from '../../errors';
import type { CFunction, CVariable } from '../syntax/tree';
import type { CType } from '../syntax/types';
import { NULL_ADDRESS } from './code/terms';
import type { MemoryObject } from './code/tree';
import type { EmittedModule, HostName } from './emit/module';
import { explained } from './faults';
import { Heap } from './heap';
import { STOPS } from './limits';
import type { StaticVariable } from './link';
import type { ProgramInstance } from './program';
import type { RestorePlan } from './restore';

export interface CompiledProgram extends EmittedModule {
  readonly entries: readonly CFunction[];
  readonly statics: ReadonlyMap<CVariable, StaticVariable>;
  readonly plan: RestorePlan;
  readonly heapStart: number;
}

type ExportedEntry = (...inputs: readonly (number | bigint)[]) => number | bigint | undefined;

function inType(type: CType, value: number | bigint): bigint {
  return type.kind === 'integer'
    ? (type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, BigInt(value))
    : BigInt(value);
}

export class RunningProgram implements ProgramInstance {
  private readonly functions: WebAssembly.Exports;
  private readonly heap: Heap;
  /** What `save` kept for the host to restore. */
  private saved?: { readonly variables: ReadonlyMap<MemoryObject, Uint8Array>; readonly restoreHeap: () => void };
  /** Whether the running entry can change those variables, and whether one has run since they were last restored. */
  private isChanging = false;
  private hasChanged = false;

  constructor(private readonly program: CompiledProgram) {
    const host: Record<HostName, (input: number) => unknown> = {
      allocate: (size) => (this.wakeHost(true), this.heap.allocate(size)),
      free: (address) => this.heap.free(address),
      sizeOfBlock: (address) => this.heap.sizeOfBlock(address),
      restore: () => this.restore(),
    };
    this.functions = new WebAssembly.Instance(program.module, { host }).exports;
    this.heap = new Heap(this.functions.memory as WebAssembly.Memory, program.heapStart);
    for (const { object, first } of program.statics.values()) if (first) this.viewOf(object).set(first);
    this.wakeHost(true);
  }

  call(entry: CFunction, ...inputs: readonly (number | bigint)[]): bigint | undefined {
    const { entries, plan, sites } = this.program;
    const [index, { parameters, returns }] = [entries.indexOf(entry), entry.type];
    if (index < 0) throw new Error(`${entry.name} is no entry of the program`);
    const words = parameters.map(({ type }, at) =>
      type.kind === 'integer' && type.bits === 64 ? BigInt(inputs[at]) : Number(inType(type, inputs[at])),
    );
    if ((this.isChanging = plan.needsHost[index])) this.wakeHost((this.hasChanged = true));
    try {
      const result = (this.functions[index] as ExportedEntry)(...words);
      return result === undefined ? undefined : inType(returns, result);
    } catch (error) {
      throw explained(error as Error, sites, entry.place);
    }
  }

  bytesOf(variable: CVariable): Uint8Array | undefined {
    const object = this.program.statics.get(variable)?.object;
    // The caller may write to it.
    if (object && this.program.plan.others.includes(object)) this.wakeHost((this.hasChanged = true));
    return object && this.viewOf(object);
  }

  bytesAt(pointer: bigint, length: number): Uint8Array {
    const address = Number(pointer) - NULL_ADDRESS;
    if (address < 0 || address + length > this.heap.bytes.length) throw new InputError(STOPS.wild);
    return this.heap.bytes.subarray(address, address + length);
  }

  save(): void {
    const { copies, others } = this.program.plan;
    for (const [object, copy] of copies) this.viewOf(copy).set(this.viewOf(object));
    const variables = new Map(others.map((object) => [object, this.viewOf(object).slice()]));
    [this.saved, this.hasChanged] = [{ variables, restoreHeap: this.heap.save() }, false];
  }

  warnings(): string[] {
    return [...this.program.flags].filter(([, flag]) => this.viewOf(flag)[0]).map(([warning]) => warning);
  }

  private viewOf({ address, size }: MemoryObject): Uint8Array {
    return this.heap.bytes.subarray(address, address + size);
  }

  /** Tells the module whether its next restore has to call the host. */
  private wakeHost(isNeeded: boolean): void {
    this.heap.bytes[this.program.plan.flag.address] = Number(isNeeded);
  }

  private restore(): void {
    if (!this.saved) throw new Error('memory is restored before it has been saved');
    if (this.hasChanged) for (const [{ address }, bytes] of this.saved.variables) this.heap.bytes.set(bytes, address);
    this.saved.restoreHeap();
    this.hasChanged = this.isChanging;
    this.wakeHost(this.isChanging || this.heap.isInUse);
  }
}
