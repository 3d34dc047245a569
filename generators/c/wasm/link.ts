// Lowers all that the entries can reach, and gives each static variable its place and its first value.
import { InputError, isInputError } from '../../errors';
import { notRead, type SourcePlace, refuse } from '../refusal';
import { unknownFunction } from '../syntax/expressions';
import type { CFunction, CVariable } from '../syntax/tree';
import { sizeOf } from '../syntax/types';
import { apply, rebuilt } from './code/build';
import { NULL_ADDRESS, staysInside, word } from './code/terms';
import {
  type Code,
  eachInstruction,
  type Instruction,
  type MemoryObject,
  type Routine,
  type CodeTerm,
} from './code/tree';
import { MemoryLayout } from './layout';
import { STOPS } from './limits';
import type { Linker } from './lower/frame';
import { declareRoutine, lowerFunction, lowerInitialiser } from './lower/functions';
import { signatureOf } from './lower/writer';
import { Propagation } from './optimise/propagate';
import type { ProgramSource } from './program';

/** A pointer to a function is a number from here on, which is the address of no memory. */
const FIRST_FUNCTION = NULL_ADDRESS + 2 ** 30;

export interface StaticVariable {
  readonly object: MemoryObject;
  /** Undefined if it is all zeros. */
  first?: Uint8Array;
}

export class ProgramLinker implements Linker {
  readonly layout = new MemoryLayout();
  readonly statics = new Map<CVariable, StaticVariable>();
  /** The objects whose address is part of the first value of a variable. */
  readonly exposed = new Set<MemoryObject>();
  readonly entries: readonly Routine[];
  private readonly routines = new Map<object, Routine>();
  private readonly sources = new Map<Routine, CFunction>();
  /** The functions whose address is taken. */
  private readonly pointees = new Map<Routine, { pointer: CodeTerm; signature: string }>();
  private readonly locals = new Map<object, MemoryObject>();
  private readonly initialisers = new Map<CVariable, Code>();
  private readonly pending: (() => void)[] = [];

  constructor(private readonly source: ProgramSource) {
    this.entries = source.entries.map((entry) => this.routineOf(entry));
    for (const buffer of source.buffers ?? []) this.staticObject(buffer);
    for (const work of this.pending) work();
    for (const [routine, callee] of this.sources) {
      // Its arrays had fixed addresses, which calls within each other cannot share.
      if ((routine.isRecursive = this.callsItself(routine))) this.lower(routine, callee);
    }
    // An initialiser may use the constants before it.
    for (const variable of [...this.statics.keys()].sort((a, b) => a.order - b.order)) this.initialise(variable);
  }

  routineOf(callee: CFunction): Routine {
    const key = definitionOf(callee) ?? callee;
    const known = this.routines.get(key);
    if (known) return known;
    const routine = declareRoutine(callee);
    this.routines.set(key, routine);
    this.sources.set(routine, callee);
    this.pending.push(() => this.lower(routine, callee));
    return routine;
  }

  pointerTo(callee: CFunction): CodeTerm {
    const routine = this.routineOf(callee);
    const signature = signatureOf(
      callee.type.returns,
      callee.type.parameters.map(({ type }) => type),
    );
    const pointee = this.pointees.get(routine) ?? { pointer: word(32, FIRST_FUNCTION + this.pointees.size), signature };
    this.pointees.set(routine, pointee);
    return pointee.pointer;
  }

  libraryFunction(name: string): CFunction {
    return this.source.names.find(name) as CFunction;
  }

  staticObject(variable: CVariable): MemoryObject {
    const known = this.statics.get(variable);
    if (known) return known.object;
    variable.complete?.();
    const object = this.layout.place({ name: variable.name, size: sizeOf(variable.type) }, variable.place);
    this.statics.set(variable, { object });
    this.pending.push(() => this.initialisers.set(variable, lowerInitialiser(this, variable)));
    return object;
  }

  localObject(key: object, about: Omit<MemoryObject, 'address'>, place: SourcePlace): MemoryObject {
    const object = this.locals.get(key) ?? this.layout.place(about, place);
    this.locals.set(key, object);
    return object;
  }

  /** Compares the pointer with each function of the right type, so that every call is a direct one. */
  readonly dispatcher = ({ pointer, signature, inputs, results, place }: Instruction & { kind: 'dispatch' }): Code => {
    const label = {};
    const calls = this.candidates(signature).map((callee): Instruction => {
      const call = { kind: 'call', callee, inputs, results, place, isByPointer: pointer.op !== 'const' } as const;
      return {
        kind: 'if',
        test: apply('eq', pointer, this.pointees.get(callee)?.pointer as CodeTerm),
        yes: [call, { kind: 'jump', label }],
        no: [],
      };
    });
    return [{ kind: 'block', label, body: [...calls, { kind: 'stop', place, reason: STOPS.noFunction }] }];
  };

  private candidates(signature: string): Routine[] {
    return [...this.pointees].filter(([, one]) => one.signature === signature).map(([routine]) => routine);
  }

  private callsItself(routine: Routine): boolean {
    const reached = new Set<Routine>();
    const follow = ({ body }: Routine): void =>
      eachInstruction(body, (one) => {
        if (one.kind === 'call') reached.add(one.callee);
        else if (one.kind === 'dispatch') for (const callee of this.candidates(one.signature)) reached.add(callee);
      });
    follow(routine);
    reached.forEach(follow);
    return reached.has(routine);
  }

  /** A function that cannot be read is refused only if a call of it turns out to be reached. */
  private lower(routine: Routine, callee: CFunction): void {
    try {
      if (!callee.definition) refuse(callee.place, unknownFunction(callee.name));
      routine.body = lowerFunction(this, routine, callee);
    } catch (error) {
      if (!isInputError(error)) throw error;
      routine.body = [{ kind: 'refuse', message: error.message }];
    }
  }

  private initialise(variable: CVariable): void {
    const entry = this.statics.get(variable) as StaticVariable;
    const { object } = entry;
    const bytes = new Uint8Array(object.size);
    const settled = (term: CodeTerm): CodeTerm => {
      if (term.op !== 'expose') return rebuilt(term, settled);
      const [address] = term.inputs;
      if (address.object) this.exposed.add(address.object);
      return address.op === 'const' ? word(32, address.min) : term;
    };
    for (const instruction of new Propagation(this.dispatcher).run(this.initialisers.get(variable) ?? [])) {
      if (instruction.kind === 'set' || instruction.kind === 'warn') continue;
      if (instruction.kind === 'refuse') throw new InputError(instruction.message);
      const value =
        instruction.kind === 'store' &&
        instruction.address.object === object &&
        staysInside(instruction) &&
        settled(instruction.value);
      if (!value || value.op !== 'const')
        refuse(variable.place, notRead(`the initialiser of ${variable.name}, which is not constant,`));
      const from = Number(instruction.address.min) - object.address;
      for (let at = 0; at < instruction.size; at++) bytes[from + at] = Number((value.min >> BigInt(8 * at)) & 255n);
    }
    this.source.initialise?.(variable, bytes);
    if (bytes.some(Boolean)) entry.first = bytes;
    if (variable.isConst && !this.source.buffers?.includes(variable)) object.constant = bytes;
  }
}

/** Linking can give several declarations one body. */
function definitionOf(callee: CFunction): object | undefined {
  try {
    return callee.definition?.();
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
