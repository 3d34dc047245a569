// Walks through code with what is known of each local, and writes it again more simply. On the way it folds constants,
// drops what cannot be reached, inlines calls and unrolls short loops, each of which gives the others more to work with.
import { apply, isZero, not, rebuilt } from '../code/build';
import { get, hasPart, word } from '../code/terms';
import {
  type BlockLabel,
  bodiesOf,
  type Code,
  codeSize,
  eachTerm,
  type Instruction,
  type Local,
  ownSize,
  type Routine,
  type CodeTerm,
  withTerms,
} from '../code/tree';
import { spelledOut } from './bulk';
import { assume, joined, type LocalFacts } from './facts';
import { inlined, isWorthInlining } from './inline';
import { countersOf, mostRounds, rangeOver, repointedIn, setCounts } from './loops';

type InstructionOf<Kind extends Instruction['kind']> = Instruction & { kind: Kind };

/** In operations: of an unrolled loop, and of all that is written for one function before it stops growing. */
const [UNROLLED_SIZE, FUNCTION_SIZE] = [1000, 30_000];
const [UNROLLED_ROUNDS, SELECTED_SIZE] = [64, 5];

/** The code that calls whichever function a pointer leads to. */
export type Dispatcher = (call: InstructionOf<'dispatch'>) => Code;

/** Whether a branch only sets a local, so cheaply and harmlessly that it can be computed in any case. */
function isSelectable(code: Code): code is readonly InstructionOf<'set'>[] {
  const [first] = code;
  if (code.length !== 1) return code.length === 0;
  return (
    first.kind === 'set' &&
    ownSize(first) <= SELECTED_SIZE &&
    !hasPart(first.value, ({ op }) => /^(?:load|div|rem)/.test(op))
  );
}

export class Propagation {
  /** The functions whose code has been taken in. */
  readonly inlined = new Set<Routine>();
  /** Undefined where control never gets. */
  private facts: LocalFacts | undefined;
  private readonly waiting = new Map<BlockLabel, LocalFacts | undefined>();
  private written = 0;

  constructor(private readonly dispatcher: Dispatcher) {}

  run(code: Code, facts: LocalFacts = new Map()): Code {
    [this.facts, this.written] = [new Map(facts), 0];
    return this.code(code);
  }

  private code(code: Code, out: Instruction[] = []): Instruction[] {
    for (const instruction of code) if (this.facts) this.instruction(instruction, this.facts, out);
    return out;
  }

  private term = (term: CodeTerm): CodeTerm =>
    term.op === 'get' ? get(term.local, this.facts?.get(term.local)) : rebuilt(term, this.term);

  private instruction(original: Instruction, facts: LocalFacts, out: Instruction[]): void {
    if (original.kind === 'loop') return this.loop(original, facts, out);
    const instruction = withTerms(original, this.term);
    this.written += 1 + ownSize(instruction);
    switch (instruction.kind) {
      case 'if':
        return this.branch(instruction, facts, out);
      case 'block':
        return this.block(instruction, out);
      case 'dispatch':
        return void this.code(this.dispatcher(instruction), out);
      case 'set':
        facts.set(instruction.local, instruction.value);
        break;
      case 'jump':
        this.waiting.set(instruction.label, joined(this.waiting.get(instruction.label), facts));
        this.facts = undefined;
        break;
      case 'stop':
      case 'refuse':
        this.facts = undefined;
        break;
      case 'call':
      case 'service': {
        const isInlined = instruction.kind === 'call' && isWorthInlining(instruction, this.written < FUNCTION_SIZE);
        if (isInlined) this.inlined.add(instruction.callee);
        const code = instruction.kind === 'service' ? spelledOut(instruction) : isInlined && inlined(instruction);
        if (code) return void this.code(code, out);
        for (const local of instruction.results) facts.delete(local);
      }
    }
    out.push(instruction);
  }

  private block({ label, body: original }: InstructionOf<'block'>, out: Instruction[]): void {
    const body = this.code(original);
    this.facts = joined(this.facts, this.waiting.get(label));
    this.waiting.delete(label);
    const last = body.at(-1);
    if (last?.kind === 'jump' && last.label === label) body.pop();
    if (jumpsTo(body, label)) out.push({ kind: 'block', label, body });
    else for (const instruction of body) out.push(instruction);
  }

  private branch(instruction: InstructionOf<'if'>, facts: LocalFacts, out: Instruction[]): void {
    const { test } = instruction;
    if (test.min > 0n || isZero(test)) return void this.code(isZero(test) ? instruction.no : instruction.yes, out);
    assume((this.facts = new Map(facts)), test, true);
    const [yes, afterYes] = [this.code(instruction.yes), this.facts];
    assume((this.facts = facts), test, false);
    const no = this.code(instruction.no);
    this.facts = joined(this.facts, afterYes);
    if (yes.length + no.length === 0) return;
    if (isSelectable(yes) && isSelectable(no) && (yes[0] ?? no[0]).local === (no[0] ?? yes[0]).local) {
      // A branch on the state of a generator is one that no processor can predict.
      const { local } = yes[0] ?? no[0];
      out.push({
        kind: 'set',
        local,
        value: apply('select', yes[0]?.value ?? get(local), no[0]?.value ?? get(local), test),
      });
    } else out.push({ kind: 'if', test, yes, no });
  }

  private loop(loop: InstructionOf<'loop'>, facts: LocalFacts, out: Instruction[]): void {
    if (isZero(this.term(loop.test))) return;
    const [before, counts] = [new Map(facts), setCounts(loop.body)];
    const counters = countersOf(loop.body, counts, before);
    const repointed = repointedIn(loop.body);
    for (const local of counts.keys()) {
      const object = repointed.has(local) ? undefined : facts.get(local)?.object;
      facts.set(local, { ...get(local), object });
    }
    const test = this.term(loop.test);
    const rounds = mostRounds(test, counters) ?? loop.rounds;
    assume((this.facts = new Map(facts)), test, true);
    if (rounds) for (const counter of counters) this.facts.set(counter.local, rangeOver(counter, rounds));
    const body = this.code(loop.body);
    const isShort = rounds !== undefined && rounds <= UNROLLED_ROUNDS && rounds * codeSize(body) <= UNROLLED_SIZE;
    if (isShort && this.written < FUNCTION_SIZE && (rounds === 1 || usesCounter(body, counters))) {
      const label = {};
      const round: Code = [{ kind: 'if', test: not(test), yes: [{ kind: 'jump', label }], no: [] }, ...body];
      this.facts = before;
      return this.block({ kind: 'block', label, body: Array.from({ length: rounds }, () => round).flat() }, out);
    }
    this.facts = test.min > 0n ? undefined : facts;
    out.push({ ...loop, test: test.min > 0n ? word(32, 1) : test, body, rounds });
  }
}

function jumpsTo(code: Code, label: BlockLabel): boolean {
  return code.some((one) =>
    one.kind === 'jump' ? one.label === label : bodiesOf(one).some((body) => jumpsTo(body, label)),
  );
}

/** Unrolling gains little unless a counter is read for more than to step it. */
function usesCounter(body: Code, counters: readonly { readonly local: Local }[]): boolean {
  let reads = 0;
  eachTerm(body, (term) => (reads += Number(term.op === 'get' && counters.some(({ local }) => local === term.local))));
  return reads > counters.length;
}
