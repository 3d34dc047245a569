// What the integers outside the step are called, and the values that --set gives them.
import { didYouMean, InputError, quoted } from '../../errors';
import { variableFor } from '../../machine';
import { listed } from '../refusal';
import { type MemoryCell, cellsOf, type Region } from '../run/cells';
import type { Runtime } from '../run/runtime';
import { holdsValue, sizeOf } from '../syntax/types';

/** One integer that outlives a call. */
export interface Slot {
  readonly region: Region;
  readonly cell: MemoryCell;
}

const MAX_INDICES = 4;

/** From the shortest name to the fullest. `*x` is x, and also x_0. */
function namesOf({ region, cell: { path } }: Slot): string[] {
  const member = path.findLast((step) => typeof step === 'string');
  const indices = path.filter((step) => typeof step === 'number');
  const full = [region.name, ...path].join('_');
  if (member) return [[member, ...indices].join('_'), path.join('_'), full, `${full}_line${region.place.line}`];
  const stems = region.formerName ? [region.name, region.formerName] : [region.name];
  const alone = region.isPointee && indices.join() === '0' ? stems : [];
  return [...alone, ...stems.map((stem) => [stem, ...path].join('_')), `${full}_line${region.place.line}`];
}

/** The shortest name of each that no other has. A constant gives way to a variable. */
export function distinctNames(slots: readonly Slot[]): string[] {
  const choices = slots.map(namesOf);
  const [users, variables] = [new Map<string, number>(), new Map<string, number>()];
  choices.forEach((names, at) => {
    for (const counts of slots[at].region.isConst ? [users] : [users, variables]) {
      for (const name of new Set(names)) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  });
  const arrays = new Set(slots.filter(({ cell }) => cell.offset > 0).map(({ region }) => region));
  return choices.map((names, at) => {
    const { region, cell } = slots[at];
    const hidesIndex = (name: string): boolean =>
      arrays.has(region) && typeof cell.path[0] === 'number' && [region.name, region.formerName].includes(name);
    const counts = region.isConst ? users : variables;
    return names.find((name) => counts.get(name) === 1 && !hidesIndex(name)) ?? `${names[0]}_${at}`;
  });
}

export function unknownName(name: string, slots: readonly { name: string }[], others: ReadonlySet<string>): InputError {
  const hint = didYouMean(name, [...slots.map((slot) => slot.name), ...others]) || ` It has ${listed(slots)}.`;
  return new InputError(`the design has no word, parameter or macro ${quoted(name)}.${hint}`);
}

function overlap(a: Slot, b: Slot): boolean {
  const endsAfterStart = ({ cell }: Slot, other: Slot): boolean => cell.offset + sizeOf(cell.type) > other.cell.offset;
  return a.region === b.region && endsAfterStart(a, b) && endsAfterStart(b, a);
}

/** Stands for any value. The cell then holds a variable with the name that the value was given by. */
export const FREE = 'free';
export type SettingValues = ReadonlyMap<string, bigint | typeof FREE>;

export class Settings {
  private readonly matches = new Map<string, Slot[]>();
  private readonly done = new Set<Region>();

  constructor(
    private readonly run: Runtime,
    private readonly values: SettingValues,
    /** The names that the parser has already given their values. */
    private readonly taken: ReadonlySet<string>,
    /** The names that constants may answer to. */
    private readonly forConstants: readonly string[],
  ) {}

  /** Puts the values into a region, the first time that it is asked to. */
  apply(region: Region): void {
    if (this.done.has(region) || !region.type) return;
    this.done.add(region);
    for (const [written, value] of this.values) {
      if (this.taken.has(written) || (region.isConst && !this.forConstants.includes(written))) continue;
      const name = written.replace(/\[(\d+)\]/g, '_$1').replace(/\.|->/g, '_');
      const indices = new Set([0, ...(name.match(/(?<=_)\d+/g) ?? []).slice(-MAX_INDICES).map(Number)]);
      for (const cell of cellsOf(region.type, [...indices])) {
        this.run.log.spend(1);
        if (namesOf({ region, cell }).includes(name)) this.store(written, { region, cell }, value);
      }
    }
  }

  unmatched(): string[] {
    return [...this.values.keys()].filter((name) => !this.taken.has(name) && !this.matches.has(name));
  }

  gave(slot: Slot): boolean {
    return [...this.matches.values()].some((matches) => matches.some((match) => overlap(match, slot)));
  }

  /** The cell that a name went to. */
  slotOf(name: string): Slot | undefined {
    return this.matches.get(name)?.[0];
  }

  /** Each cell that was given a number. */
  given(): (Slot & { readonly value: bigint })[] {
    return [...this.values].flatMap(([name, value]) =>
      value === FREE ? [] : (this.matches.get(name) ?? []).map((slot) => ({ ...slot, value })),
    );
  }

  /** The values that went to these slots. */
  valuesOf(slots: readonly Slot[]): SettingValues {
    const isTheirs = (match: Slot): boolean => slots.some((slot) => overlap(match, slot));
    return new Map([...this.values].filter(([name]) => this.matches.get(name)?.some(isTheirs)));
  }

  /** Refuses a name that is nobody's, or that several of the slots have. Returns warnings of those without effect. */
  check(slots: readonly Slot[], names: readonly string[], globals: ReadonlySet<string>): string[] {
    const { taken } = this;
    return [...this.values.keys()].flatMap((name) => {
      const matches = this.matches.get(name) ?? [];
      const used = names.filter((_, at) => matches.some((match) => overlap(match, slots[at])));
      if (used.length > 1 && matches.length > 1) {
        throw new InputError(`${quoted(name)} could be ${used.join(' or ')}: give the full name`);
      }
      if (used.length > 0 || taken.has(name) || matches.some(({ region }) => region.isConst)) return [];
      if (matches.length > 0 || globals.has(name))
        return [`the step does not use ${name}, so its value changes nothing.`];
      throw unknownName(
        name,
        names.map((known) => ({ name: known })),
        taken,
      );
    });
  }

  private store(name: string, { region, cell }: Slot, value: bigint | typeof FREE): void {
    const { run } = this;
    const { type, offset } = cell;
    if (type.kind !== 'integer') return;
    const bits = type.isBool ? 1 : type.bits;
    if (value !== FREE && !holdsValue({ ...type, bits, signed: value < 0n }, value)) {
      throw new InputError(`the value of ${name} does not fit in its ${bits} bits`);
    }
    const { builder } = run;
    const word =
      value === FREE
        ? builder.resize(builder.graph.variable(variableFor(name), bits), type.bits)
        : builder.constant(value, type.bits);
    run.apart(() => run.memory.store({ op: 'address', region, offset }, type, word));
    this.matches.set(name, [...(this.matches.get(name) ?? []), { region, cell }]);
  }
}
