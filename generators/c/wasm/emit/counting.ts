// Counts down the operations that a run may still take, so that a runaway loop ends. To keep that cheap, the emitter
// adds up what the code owes, and has it paid only when it has become much, and at the end of each round of a loop.
import type { SourcePlace } from '../../refusal';
import { apply } from '../code/build';
import { get, word } from '../code/terms';
import { type BlockLabel, eachInstruction, eachPart, type Instruction, type Local, type CodeTerm } from '../code/tree';
import { STOPS } from '../limits';
import { OPCODES } from './binary';
import { TermEmitter } from './terms';

/** What a round, a call and a call of the host count as, beside their operations. */
export const [ROUND_COST, CALL_COST, SERVICE_COST] = [8, 16, 400];
const [MUCH, FEW_ROUNDS] = [64, 2 ** 16];

/** The rounds of an innermost loop that only its test ends, if they are few. It can pay for them all at its end. */
export function fewRounds({ rounds, test, body }: Instruction & { kind: 'loop' }): number | undefined {
  const inner = new Set<BlockLabel>();
  let inputs = 0;
  eachPart(test, ({ op }) => (inputs += Number(op === 'get' || op === 'load')));
  // If the test reads more than its counter, `rounds` is only a bound.
  let isPlain = inputs === 1 && rounds !== undefined && rounds <= FEW_ROUNDS;
  eachInstruction(body, (one) => {
    if (one.kind === 'block') inner.add(one.label);
    else if (one.kind === 'loop' || (one.kind === 'jump' && !inner.has(one.label))) isPlain = false;
  });
  return isPlain ? rounds : undefined;
}

export class CountingEmitter extends TermEmitter {
  /** The operations that have been emitted on this path and are not paid for yet. */
  protected owed = 0;
  /** The count goes through the module's one global only from one function to another. */
  private readonly left = { bits: 64 } as const;

  constructor(
    parameters: readonly Local[],
    private readonly limit: number,
  ) {
    super(parameters);
  }

  protected enter(place: SourcePlace, isEntry: boolean): void {
    if (isEntry) return this.renew();
    this.takeCount();
    this.owed = CALL_COST;
    // The slack leaves it to a loop to run out, where there is one, since that is the line to look at.
    this.check(place, this.limit / 16);
  }

  protected renew(): void {
    this.setLeft(word(64, this.limit));
  }

  protected takeCount(): void {
    this.put(OPCODES.globalGet, 0);
    this.local(OPCODES.localSet, this.left);
  }

  protected leaveCount(): void {
    this.term(apply('sub', get(this.left), this.owed));
    this.put(OPCODES.globalSet, 0);
    this.owed = 0;
  }

  protected payIfMuch(): void {
    if (this.owed > MUCH) this.pay(word(64, 0));
  }

  protected payAndCheck(place: SourcePlace, more = word(64, 0)): void {
    this.pay(more);
    this.check(place, 0);
  }

  private pay(more: CodeTerm): void {
    this.setLeft(apply('sub', get(this.left), apply('add', more, this.owed)));
    this.owed = 0;
  }

  private check(place: SourcePlace, slack: number): void {
    this.term(apply('ltS', get(this.left), -slack));
    this.trapIf(place, STOPS.runaway(this.limit));
  }

  private setLeft(value: CodeTerm): void {
    this.term(value);
    this.local(OPCODES.localSet, this.left);
  }
}
