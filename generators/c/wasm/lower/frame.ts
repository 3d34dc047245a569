// What is known while one function is lowered: where its variables are kept, and where its jumps lead.
import { refusal, type SourcePlace } from '../../refusal';
import type { CFunction, CVariable, Expression, Label, Statement } from '../../syntax/tree';
import { type CType, sizeOf, VOID } from '../../syntax/types';
import { UNDEFINED } from '../../syntax/undefined';
import { addressOfObject, get, word } from '../code/terms';
import type { BlockLabel, Local, MemoryObject, Routine, CodeTerm } from '../code/tree';
import { type Home, zeroOf } from './memory';
import { orderMatters } from './order';
import { CodeWriter, localsFor, type Terms } from './writer';

/** What the functions of a program share. */
export interface Linker {
  routineOf(callee: CFunction): Routine;
  pointerTo(callee: CFunction): CodeTerm;
  libraryFunction(name: string): CFunction;
  staticObject(variable: CVariable): MemoryObject;
  /** The same key gives the same object. */
  localObject(key: object, about: Omit<MemoryObject, 'address'>, place: SourcePlace): MemoryObject;
}

/** What only shows in the course of lowering a function. If it grows, the function is lowered again. */
export interface Lessons {
  /** The scalars whose address is taken. */
  readonly addressed: Set<CVariable>;
  /** The labels that no plain jump to the end of a block can reach. */
  readonly sought: Set<Label | string>;
}

export abstract class Frame extends CodeWriter {
  /** The ends of blocks that a label, `break`, `continue` or `return` stands for at this point. */
  readonly exits = new Map<Label | string, BlockLabel>();
  /** The number of the label that control is on its way to, or 0. */
  readonly seeking: Local = { bits: 32 };
  /** The locals that point to memory which is freed when the function returns, and the size of those known at entry. */
  readonly borrowed = new Map<Local, number | undefined>();
  result: { readonly home: Home; readonly type: CType } = { home: { locals: [] }, type: VOID };
  /** The old value and the right side of the compound assignment that is being lowered. */
  held: readonly Terms[] = [];
  /** Where the first jump to a sought label stands. */
  firstSeek?: SourcePlace;
  private readonly homes = new Map<object, Home>();

  constructor(
    readonly linker: Linker,
    readonly routine: Routine,
    readonly lessons: Lessons,
  ) {
    super(routine.place);
  }

  abstract value(expression: Expression): Terms;

  /** Only for the effects. */
  abstract perform(expression: Expression): void;

  abstract sequence(body: readonly Statement[]): void;

  /** Leaves a refusal in the code, and gives a value to go on with. */
  refuse(reason: string, type: CType): Terms {
    this.add({ kind: 'refuse', message: refusal(this.place, reason).message });
    return zeroOf(type);
  }

  /** Warns if the order of these operands matters. `calls` is the count of calls before they were lowered. */
  checkOrder(operands: readonly Expression[], calls: number): void {
    if (this.calls > calls && operands.length > 1 && orderMatters(operands))
      this.check('warn', word(32, 1), UNDEFINED.order);
  }

  homeOf(variable: CVariable): Home {
    if (variable.isStatic) return { address: addressOfObject(this.linker.staticObject(variable)) };
    const { name, type } = variable;
    const fitsLocals = (type.kind === 'integer' || type.kind === 'pointer') && !this.lessons.addressed.has(variable);
    if (!fitsLocals) return { address: this.space(variable, name, type) };
    const home = this.homes.get(variable) ?? { locals: localsFor(type) };
    this.homes.set(variable, home);
    return home;
  }

  addressOf(variable: CVariable): CodeTerm {
    const home = this.homeOf(variable);
    if ('address' in home) return home.address;
    this.lessons.addressed.add(variable);
    return word(32, 0);
  }

  /** Memory for the length of a call. It has a fixed address unless several calls can be under way at once. */
  space(key: object, name: string, type: CType): CodeTerm {
    const known = this.homes.get(key);
    if (known && 'address' in known) return known.address;
    const [size, pointer, { routine }] = [sizeOf(type), { bits: 32 } as const, this];
    if (routine.isRecursive) this.borrowed.set(pointer, size);
    const address = routine.isRecursive
      ? get(pointer)
      : addressOfObject(this.linker.localObject(key, { name, size, owner: routine }, this.place));
    this.homes.set(key, { address });
    return address;
  }
}
