// Emits the instructions of a function.
import { placeText, refuse, type SourcePlace } from '../../refusal';
import { apply, not } from '../code/build';
import { get, word } from '../code/terms';
import {
  type BlockLabel,
  type Code,
  type Instruction,
  ownSize,
  type Routine,
  type ServiceName,
  type CodeTerm,
} from '../code/tree';
import { STOPS } from '../limits';
import { BULK, joined, OPCODES, STORES, unsigned, VALUE_TYPES, vector } from './binary';
import { CountingEmitter, fewRounds, ROUND_COST, SERVICE_COST } from './counting';
import type { TrapSite } from './terms';

/** What the functions of a module share. */
export interface ModuleIndices {
  /** The limit of a run. */
  readonly operations: number;
  functionOf(callee: Routine | ServiceName): number;
  /** The byte of memory that is set when this warning is due. */
  flagOf(warning: string, place: SourcePlace): CodeTerm;
}

/** V8 takes no more. */
const [MOST_LOCALS, MOST_BYTES] = [50_000, 7_000_000];

class FunctionEmitter extends CountingEmitter {
  /** The most that is owed on any jump to the end of a block. */
  private readonly owedAt = new Map<BlockLabel, number>();
  /** The blocks that are open, outermost first. */
  private readonly open: (BlockLabel | undefined)[] = [];

  constructor(
    routine: Routine,
    private readonly indices: ModuleIndices,
    isEntry: boolean,
  ) {
    super(routine.parameters, indices.operations);
    this.at(routine.place);
    this.enter(routine.place, isEntry);
    this.code(routine.body);
    this.leaveCount();
    for (const local of routine.results) this.term(get(local));
    this.put(OPCODES.end);
  }

  private within(opcode: number, label: BlockLabel | undefined, work: () => void): void {
    this.put(opcode, OPCODES.empty);
    this.open.push(label);
    work();
    this.open.pop();
    this.put(OPCODES.end);
  }

  private jump(opcode: number, label: BlockLabel): void {
    this.put(opcode, ...unsigned(this.open.length - 1 - this.open.lastIndexOf(label)));
  }

  private code(code: Code): void {
    for (const instruction of code) this.instruction(instruction);
  }

  private instruction(one: Instruction): void {
    this.owed += ownSize(one);
    switch (one.kind) {
      case 'set':
        this.term(one.value);
        this.checked.delete(one.local);
        return this.local(OPCODES.localSet, one.local);
      case 'store':
        if (one.address.object?.constant)
          return this.trap(`${placeText(one.place)}: ${STOPS.readOnly(one.address.object.name)}`);
        return this.access(STORES[one.value.bits][one.size], one, one.value);
      case 'block':
        return this.within(OPCODES.block, one.label, () => {
          this.owed = Math.max(this.path(one.body, this.owed), this.owedAt.get(one.label) ?? 0);
          this.owedAt.delete(one.label);
        });
      case 'jump':
        this.payIfMuch();
        this.owedAt.set(one.label, Math.max(this.owed, this.owedAt.get(one.label) ?? 0));
        this.owed = 0;
        return this.jump(OPCODES.br, one.label);
      case 'if':
        return this.branch(one);
      case 'loop':
        return this.loop(one);
      case 'call':
        this.leaveCount();
        this.invoke([OPCODES.call, ...unsigned(this.indices.functionOf(one.callee))], one);
        return this.takeCount();
      case 'service':
        if (one.name === 'renew') return this.renew();
        if (one.name === 'copy' || one.name === 'fill') return this.bulk(one.name, one);
        this.owed += SERVICE_COST;
        return this.invoke([OPCODES.call, ...unsigned(this.indices.functionOf(one.name))], one);
      case 'warn':
        return this.access(
          STORES[32][1],
          { ...one, address: this.indices.flagOf(one.reason, one.place), size: 1 },
          word(32, 1),
        );
      case 'stop':
        return this.trap(`${placeText(one.place)}: ${one.reason}`);
      case 'refuse':
        return this.trap(one.message);
      case 'dispatch':
        throw new Error('a call through a pointer was not resolved');
    }
  }

  private branch({ test, yes, no }: Instruction & { kind: 'if' }): void {
    this.term(test);
    this.payIfMuch();
    const before = this.owed;
    this.within(OPCODES.if, undefined, () => {
      const afterYes = this.path(yes, before);
      if (no.length > 0) this.put(OPCODES.else);
      this.owed = Math.max(afterYes, this.path(no, before));
    });
  }

  /** Returns what is owed at its end. */
  private path(code: Code, owed: number): number {
    this.owed = owed;
    this.code(code);
    this.payIfMuch();
    return this.owed;
  }

  private loop(loop: Instruction & { kind: 'loop' }): void {
    const [start, end, rounds, before] = [{}, {}, fewRounds(loop), this.owed];
    this.checked.clear();
    this.within(OPCODES.block, end, () =>
      this.within(OPCODES.loop, start, () => {
        this.term(not(loop.test));
        this.jump(OPCODES.brIf, end);
        this.owed = ROUND_COST;
        this.code(loop.body);
        if (rounds === undefined) this.payAndCheck(loop.place);
        this.jump(OPCODES.br, start);
      }),
    );
    this.owed = before + (rounds ?? 0) * this.owed;
  }

  private invoke(
    opcodes: readonly number[],
    { inputs, results, place }: Instruction & { kind: 'call' | 'service' },
  ): void {
    for (const input of inputs) this.term(input);
    this.at(place);
    this.put(...opcodes);
    for (const local of results.toReversed()) this.local(OPCODES.localSet, local);
  }

  private bulk(name: keyof typeof BULK, service: Instruction & { kind: 'service' }): void {
    const { inputs, place } = service;
    const [to, from, size] = inputs;
    if (to.object?.constant) return this.trap(`${placeText(place)}: ${STOPS.readOnly(to.object.name)}`);
    for (const pointer of name === 'copy' ? [to, from] : [to]) {
      const { object } = pointer;
      if (!object) continue;
      const [room, offset] = [word(32, object.size), apply('add', pointer, -object.address)];
      this.term(apply('or', apply('ltU', room, offset), apply('ltU', apply('sub', room, offset), size)));
      this.trapIf(place, STOPS.outside(object.name));
    }
    this.payAndCheck(place, apply('extendU', apply('shrU', size, 1)));
    this.invoke(BULK[name], service);
  }
}

export function emitFunction(
  routine: Routine,
  indices: ModuleIndices,
  isEntry: boolean,
): { bytes: number[]; sites: TrapSite[] } {
  const { bytes, sites, locals } = new FunctionEmitter(routine, indices, isEntry);
  if (locals.size > MOST_LOCALS || bytes.length > MOST_BYTES)
    refuse(routine.place, 'this function is too large to compile. Split it.');
  const head = vector([...locals.keys()].slice(routine.parameters.length).map(({ bits }) => [1, VALUE_TYPES[bits]]));
  return { bytes: joined([head, bytes]), sites: sites.map((site) => ({ ...site, offset: head.length + site.offset })) };
}
