// Emits a function. The module's one global counts down the operations that a run may still take. A loop pays for each
// round, unless its rounds are known to be few: then the code around it pays for them all at once.
import { placeText, refuse, type SourcePlace } from '../../refusal';
import { apply, not } from '../code/build';
import { get, word } from '../code/terms';
import {
  type BlockLabel,
  bodiesOf,
  type Code,
  type Instruction,
  ownSize,
  type Routine,
  type ServiceName,
  type Term,
} from '../code/tree';
import { RUN_LIMITS, STOPS } from '../limits';
import { BULK, joined, OPCODES, STORES, unsigned, VALUE_TYPES, vector } from './binary';
import { TermEmitter, type TrapSite } from './terms';

/** What the functions of a module share. */
export interface ModuleIndices {
  functionOf(callee: Routine | ServiceName): number;
  /** The byte of memory that is set when this warning is due. */
  flagOf(warning: string, place: SourcePlace): Term;
}

const PREPAID = 2 ** 24;
/** What a round, a call and a call of the host count as, beside their operations. */
const [ROUND_COST, CALL_COST, SERVICE_COST] = [8, 16, 400];
/** V8 takes no more. */
const [MOST_LOCALS, MOST_BYTES] = [50_000, 7_000_000];

const roundCosts = new WeakMap<Instruction, number>();

function roundCost(loop: Instruction & { kind: 'loop' }): number {
  const cost = roundCosts.get(loop) ?? ROUND_COST + ownSize(loop) + costOf(loop.body);
  roundCosts.set(loop, cost);
  return cost;
}

function prepaid(loop: Instruction & { kind: 'loop' }): number | undefined {
  const cost = (loop.rounds ?? Infinity) * roundCost(loop);
  return cost <= PREPAID ? cost : undefined;
}

/** Without the loops and the calls that pay for themselves. Of two branches the dearer counts. */
function costOf(code: Code): number {
  return code.reduce((sum, one) => {
    if (one.kind === 'loop') return sum + (prepaid(one) ?? 0);
    const own = one.kind === 'service' && !(one.name in BULK) ? SERVICE_COST : ownSize(one);
    return sum + own + Math.max(0, ...bodiesOf(one).map(costOf));
  }, 0);
}

class FunctionEmitter extends TermEmitter {
  /** The blocks that are open, outermost first. */
  private readonly open: (BlockLabel | undefined)[] = [];
  /** The count of operations, which goes through the global only from one function to another. */
  private readonly left = { bits: 64 } as const;

  constructor(
    routine: Routine,
    private readonly indices: ModuleIndices,
    isEntry: boolean,
  ) {
    super(routine.parameters);
    this.at(routine.place);
    if (isEntry) this.renew();
    else this.takeCount();
    // The slack leaves it to a loop to run out, where there is one, since that is the line to look at.
    this.pay(word(64, CALL_COST + costOf(routine.body)), routine.place, 4 * PREPAID);
    this.code(routine.body);
    this.leaveCount();
    for (const local of routine.results) this.term(get(local));
    this.put(OPCODES.end);
  }

  private renew(): void {
    this.instruction({ kind: 'set', local: this.left, value: word(64, RUN_LIMITS.operations) });
  }

  private takeCount(): void {
    this.put(OPCODES.globalGet, 0);
    this.local(OPCODES.localSet, this.left);
  }

  private leaveCount(): void {
    this.term(get(this.left));
    this.put(OPCODES.globalSet, 0);
  }

  private pay(cost: Term, place: SourcePlace, slack = 0): void {
    this.instruction({ kind: 'set', local: this.left, value: apply('sub', get(this.left), cost) });
    this.term(apply('ltS', get(this.left), -slack));
    this.trapIf(place, STOPS.runaway);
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
        return this.within(OPCODES.block, one.label, () => this.code(one.body));
      case 'jump':
        return this.jump(OPCODES.br, one.label);
      case 'if':
        this.term(one.test);
        return this.within(OPCODES.if, undefined, () => {
          this.code(one.yes);
          if (one.no.length > 0) this.put(OPCODES.else);
          this.code(one.no);
        });
      case 'loop':
        return this.loop(one);
      case 'call':
        this.leaveCount();
        this.invoke([OPCODES.call, ...unsigned(this.indices.functionOf(one.callee))], one);
        return this.takeCount();
      case 'service':
        if (one.name === 'renew') return this.renew();
        if (one.name === 'copy' || one.name === 'fill') return this.bulk(one.name, one);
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

  private loop(loop: Instruction & { kind: 'loop' }): void {
    const [start, end] = [{}, {}];
    this.checked.clear();
    this.within(OPCODES.block, end, () =>
      this.within(OPCODES.loop, start, () => {
        this.term(not(loop.test));
        this.jump(OPCODES.brIf, end);
        if (prepaid(loop) === undefined) this.pay(word(64, roundCost(loop)), loop.place);
        this.code(loop.body);
        this.jump(OPCODES.br, start);
      }),
    );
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
    this.pay(apply('extendU', apply('shrU', size, 1)), place);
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
