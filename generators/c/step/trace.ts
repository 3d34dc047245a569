// Runs the step once with the state as variables. What the state is comes out of running it.
import { type Node, reachable } from '../../graph/node';
import { C_LIMITS, notAGraph, type SourcePlace, refuse } from '../refusal';
import { isNode, type MemoryCell, type Region } from '../run/cells';
import type { Outside } from '../run/memory';
import type { Hazard } from '../run/run-log';
import type { Slot } from './names';
import type { StepSetup } from './setup';

export interface UsedSlot extends Slot {
  readonly variable: Node;
  /** What an initialiser, the setup or --set left there. It is no constant if the key is left open. */
  readonly initial?: Node;
  /** The same, if it is a constant. */
  readonly value?: bigint;
  /** Whether an index that varies picks it. */
  inTable?: boolean;
  /** Whether the step reads the value that it had before. */
  isRead?: boolean;
  /** Only for a word of the state. */
  writtenAt?: SourcePlace;
}

export interface StepTrace {
  /** Both in the order of declaration. */
  readonly words: readonly UsedSlot[];
  readonly parameters: readonly UsedSlot[];
  readonly updates: readonly Node[];
  readonly output: Node;
  readonly hazards: readonly Hazard[];
}

/** The largest value that is taken for a position in a block. */
const MAX_POSITION = 4096n;

/** Whether the code leaves it to its user to choose the value. */
export function isChoice({ region, inTable, value }: UsedSlot): boolean {
  return value === undefined || (!region.isConst && !inTable);
}

/** Records what the step reads and writes outside itself. */
class Accesses implements Outside {
  readonly slots = new Map<string, UsedSlot>();
  /** Those that are read as variables, though they have a value. */
  readonly variables = new Set<UsedSlot>();
  readonly written = new Set<UsedSlot>();
  /** Those that are written on their own, and not along with their struct. */
  readonly assigned = new Set<UsedSlot>();
  /** Those that were given a small constant other than their first value. */
  readonly counted = new Set<UsedSlot>();

  constructor(
    private readonly setup: StepSetup,
    private readonly mostWritten: number,
  ) {}

  read(region: Region, cell: MemoryCell, inTable: boolean): ReturnType<Outside['read']> {
    const { run, settings } = this.setup;
    settings.apply(region);
    if (cell.type.kind !== 'integer') return run.stored(region, cell);
    const slot = this.slotAt(region, cell, cell.type.bits);
    slot.inTable ||= inTable;
    slot.isRead = true;
    const { value, variable } = slot;
    return value === undefined || this.variables.has(slot) ? variable : run.builder.constant(value, variable.bits);
  }

  wrote(region: Region, cell: MemoryCell, place: SourcePlace, inCopy: boolean): void {
    this.setup.settings.apply(region);
    if (cell.type.kind !== 'integer') refuse(place, notAGraph('a pointer that is part of the state'));
    const [slot, now] = [this.slotAt(region, cell, cell.type.bits), this.setup.run.paths.read(region, cell)];
    slot.writtenAt = place;
    if (!inCopy) this.assigned.add(slot);
    if (now?.op === 'const' && now.value !== slot.value && now.value <= MAX_POSITION) this.counted.add(slot);
    if (this.written.add(slot).size > this.mostWritten) refuseLargeState(place);
  }

  private slotAt(region: Region, cell: MemoryCell, bits: number): UsedSlot {
    const [{ run }, key] = [this.setup, `${region.id} ${cell.offset}`];
    const known = this.slots.get(key);
    if (known) return known;
    const stored = run.stored(region, cell);
    const initial = stored && isNode(stored) ? stored : undefined;
    const value = initial?.op === 'const' ? initial.value : undefined;
    const slot = { region, cell, variable: run.builder.graph.variable(key, bits), initial, value };
    this.slots.set(key, slot);
    return slot;
  }
}

function refuseLargeState(place: SourcePlace): never {
  return refuse(place, notAGraph(`a state of more than ${C_LIMITS.words} words`));
}

/**
 * A cell with a value is first taken as a constant, since a loop may be bounded by it. If the step turns out to write
 * it, it becomes a variable and the step runs again. With `freesChoices` it does even if the step only reads it.
 *
 * Code that fills a buffer keeps two things that are no state from one block to the next: a position that a whole block
 * brings back to where it was, and a buffer that is written before it is read.
 */
export function traceStep(setup: StepSetup, freesChoices = false): StepTrace {
  const { run, driver } = setup;
  const { log, paths, memory } = run;
  const fills = !('returns' in driver.output);
  const accesses = new Accesses(setup, fills ? 4 * C_LIMITS.words : C_LIMITS.words);
  const { slots, variables, written, assigned, counted } = accesses;
  const after = ({ region, cell }: UsedSlot): Node => paths.read(region, cell) as Node;
  const isPosition = (slot: UsedSlot): boolean =>
    fills &&
    counted.has(slot) &&
    !variables.has(slot) &&
    (slot.value ?? Infinity) <= MAX_POSITION &&
    after(slot) === slot.initial;
  run.roundLimit = C_LIMITS.rounds;
  [memory.outside, memory.hidesAll] = [accesses, true];
  for (;;) {
    log.restart();
    log.at(driver.place);
    paths.begin();
    const [hidden, output] = [memory.hidden?.count, setup.step()];
    const used = [...slots.values()].filter((slot) => !isPosition(slot));
    const missed = used.filter(
      (slot) => !variables.has(slot) && (written.has(slot) || (freesChoices && isChoice(slot))),
    );
    for (const slot of missed) variables.add(slot);
    if (missed.some(({ value }) => value !== undefined) || hidden !== memory.hidden?.count) continue;
    used.sort(
      (a, b) =>
        (a.region.lasting?.order ?? 0) - (b.region.lasting?.order ?? 0) ||
        a.region.id - b.region.id ||
        a.cell.offset - b.cell.offset,
    );
    // A struct that is copied out and back has all its members written.
    const moving = new Set(
      used.filter((slot) => written.has(slot) && (assigned.has(slot) || after(slot) !== slot.variable)),
    );
    const changes = (slot: UsedSlot): boolean => (moving.size > 0 ? moving : written).has(slot);
    const [changed, parameters] = [used.filter(changes), used.filter((slot) => !changes(slot))];
    const read = fills ? new Set(reachable([output, ...changed.map(after)])) : undefined;
    const words = changed.filter(({ variable }) => read?.has(variable) ?? true);
    if (words.length > C_LIMITS.words) refuseLargeState(driver.place);
    return { words, parameters, updates: words.map(after), output, hazards: [...log.hazards.values()] };
  }
}
