// Runs the step once with the state as variables. What the state is comes out of running it.
import type { Node } from '../../graph/node';
import { C_LIMITS, notRead, PIPE_INSTEAD, type SourcePlace, refuse } from '../refusal';
import type { MemoryCell, Region } from '../run/cells';
import type { Hazard } from '../run/run-log';
import type { Slot } from './names';
import type { StepSetup } from './setup';

export interface UsedSlot extends Slot {
  readonly variable: Node;
  /** From an initialiser, --init or --set. */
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

/** Whether the code leaves it to its user to choose the value. */
export function isChoice({ region, inTable, value }: UsedSlot): boolean {
  return value === undefined || (!region.isConst && !inTable);
}

/**
 * A cell with a value is first taken as a constant, since a loop may be bounded by it. If the step turns out to write
 * it, it becomes a variable and the step runs again. With `freesChoices` it does even if the step only reads it.
 */
export function traceStep({ run, step, settings, inputs }: StepSetup, freesChoices = false): StepTrace {
  const { builder, log, paths } = run;
  const slots = new Map<string, UsedSlot>();
  const variables = new Set<UsedSlot>();
  const slotAt = (region: Region, cell: MemoryCell, bits: number): UsedSlot => {
    const key = `${region.id} ${cell.offset}`;
    const known = slots.get(key);
    if (known) return known;
    const stored = run.stored(region, cell);
    const value = stored?.op === 'const' ? stored.value : undefined;
    const slot = { region, cell, variable: builder.graph.variable(key, bits), value };
    slots.set(key, slot);
    return slot;
  };
  const [written, assigned] = [new Set<UsedSlot>(), new Set<UsedSlot>()];
  run.roundLimit = C_LIMITS.rounds;
  run.memory.outside = {
    read(region, cell, inTable) {
      settings.apply(region);
      if (cell.type.kind !== 'integer') return run.stored(region, cell);
      const slot = slotAt(region, cell, cell.type.bits);
      slot.inTable ||= inTable;
      slot.isRead = true;
      const { value, variable } = slot;
      return value === undefined || variables.has(slot) ? variable : builder.constant(value, variable.bits);
    },
    wrote(region, cell, place, inCopy) {
      settings.apply(region);
      if (cell.type.kind !== 'integer')
        return refuse(place, notRead('a pointer that is part of the state', 'Keep an index'));
      const slot = slotAt(region, cell, cell.type.bits);
      slot.writtenAt = place;
      if (!inCopy) assigned.add(slot);
      if (written.add(slot).size <= C_LIMITS.words) return;
      refuse(
        place,
        `the state has more than ${C_LIMITS.words} words, which is the limit. For so large a table, ${PIPE_INSTEAD}.`,
      );
    },
  };
  for (;;) {
    log.restart();
    log.at(step.place);
    paths.begin();
    const output = run.call(step, inputs()) as Node;
    const used = [...slots.values()];
    const missed = used.filter(
      (slot) => !variables.has(slot) && (written.has(slot) || (freesChoices && isChoice(slot))),
    );
    for (const slot of missed) variables.add(slot);
    if (missed.some(({ value }) => value !== undefined)) continue;
    used.sort(
      (a, b) => (a.region.lasting?.order ?? 0) - (b.region.lasting?.order ?? 0) || a.cell.offset - b.cell.offset,
    );
    const after = ({ region, cell }: UsedSlot): Node => paths.read(region, cell) as Node;
    // A struct that is copied out and back has all its members written.
    const moving = new Set([...written].filter((slot) => assigned.has(slot) || after(slot) !== slot.variable));
    const changes = (slot: UsedSlot): boolean => (moving.size > 0 ? moving : written).has(slot);
    const [words, parameters] = [used.filter(changes), used.filter((slot) => !changes(slot))];
    const updates = words.map(after);
    return { words, parameters, updates, output, hazards: [...log.hazards.values()] };
  }
}
