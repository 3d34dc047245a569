// --set and a drawn start, for code that runs but is no graph.
import { createHash } from 'node:crypto';
import { isInputError } from '../../errors';
import type { Keying } from '../../machine/keying';
import { range } from '../../range';
import type { Driver } from '../driver';
import type { Preset } from '../driver/code';
import { OWN, type StateObject } from '../driver/state';
import type { CSource } from '../reading';
import { cellsOf, type Region } from '../run/cells';
import { Evaluator } from '../run/evaluator';
import { settingsOf } from '../sources';
import { distinctNames, Settings, type Slot } from '../step/names';
import { Stepper, type StepSetup, typeBehind } from '../step/setup';
import { traceStep } from '../step/trace';
import type { CVariable } from '../syntax/tree';
import { type CType, sizeOf } from '../syntax/types';
import { presetOf } from './presets';
import { CompiledDriver } from './runner';

type Homes = StepSetup['homes'];

const PROBED_BYTES = 4096;

/** Behind a `void *`, only running the code shows what there is. */
function typesBehind(driver: Driver, keying: Keying): Map<StateObject, CType | undefined> {
  const types = new Map(driver.objects.map((object) => [object, object.types.map(typeBehind).find(Boolean)]));
  if ([...types.values()].every(Boolean)) return types;
  let homes: Homes = new Map();
  try {
    const setup = new Stepper(driver).setUp({ keying });
    ({ homes } = setup);
    traceStep(setup);
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
  for (const [{ type }, object] of homes) types.set(object, types.get(object) ?? type);
  return types;
}

/** The variables of code that is no graph. Nothing tells its words from its parameters. */
export class PlainVariables {
  private readonly homes = new Map<Region, StateObject>();
  private readonly regions: Region[] = [];
  private readonly probe: CompiledDriver;

  constructor(
    private readonly driver: Driver,
    private readonly spec: CSource,
    private readonly keying: Keying,
    stepBytes: number,
  ) {
    this.probe = new CompiledDriver(driver, { stepBytes, outputBits: 8 * stepBytes });
  }

  /** Those of --set, and their warnings. A name that nothing has is refused, unless `isLenient`. */
  given(values = settingsOf(this.spec), isLenient = false): { presets: Preset[]; warnings: string[] } {
    const { settable, globals } = this.driver.project;
    if ([...values.keys()].every((name) => settable.has(name))) return { presets: [], warnings: [] };
    const applied = (forConstants: readonly string[]): Settings => {
      const settings = new Settings(new Evaluator(), values, settable, forConstants);
      for (const region of this.allRegions()) settings.apply(region);
      return settings;
    };
    const settings = applied(applied([]).unmatched());
    const slots = settings.given();
    const some = this.allRegions().flatMap((region) =>
      [...cellsOf(region.type as CType, [0])].map((cell) => ({ region, cell })),
    );
    const known = settings.unmatched().length > 0 ? some : slots;
    const warnings = isLenient ? [] : settings.check(known, distinctNames(known), new Set(globals.keys()));
    const times = ({ region }: Slot): Preset['when'][] => (region.isConst ? ['before'] : ['before', 'after']);
    return {
      presets: slots.flatMap((slot) =>
        times(slot).flatMap((when) => presetOf(this.homes, slot, slot.value, when) ?? []),
      ),
      warnings,
    };
  }

  /**
   * A start for code that nothing starts, and the names that it covers. Beside an array, a lone number may be its index,
   * and is left at 0. There is none if the code changes a variable that has an initialiser: it then starts itself.
   */
  drawn(seed: number): { presets: Preset[]; names: { name: string }[] } | undefined {
    const open = this.allRegions().filter(({ isConst, variable }) => !isConst && !variable?.initializer);
    const pieces = open.flatMap((region) => numbersIn(region.type as CType, 0).map((piece) => ({ region, ...piece })));
    const chosen = pieces.some(({ isArray }) => isArray) ? pieces.filter(({ isArray }) => isArray) : pieces;
    const presets = chosen.map(({ region, offset, length }): Preset => {
      const bytes = createHash('shake256', { outputLength: length })
        .update(`start ${seed} ${region.name} ${offset}`)
        .digest();
      return { target: this.homes.get(region) ?? (region.variable as CVariable), offset, bytes, when: 'after' };
    });
    if (presets.length === 0 || this.startsItself()) return undefined;
    return { presets, names: [...new Set(chosen.map(({ region }) => region))] };
  }

  private startsItself(): boolean {
    const initialised = this.allRegions().flatMap(({ isConst, variable }) =>
      !isConst && variable?.initializer ? [variable] : [],
    );
    const code = this.probe.instantiate().start(this.keying);
    const contents = (): Buffer =>
      Buffer.concat(initialised.flatMap((variable) => code.instance.bytesOf(variable) ?? []));
    const before = contents();
    // An index may be back where it was after one of two lengths, but hardly after both.
    return (
      initialised.length > 0 &&
      [1, PROBED_BYTES + 1].some((steps) => code.request(steps * this.probe.unitBytes) && !contents().equals(before))
    );
  }

  private allRegions(): readonly Region[] {
    if (this.regions.length > 0) return this.regions;
    const add = (about: Omit<Region, 'id'>): Region => {
      const region = { ...about, id: this.regions.length + 1, lasting: { order: 0, values: new Map() } };
      this.regions.push(region);
      return region;
    };
    for (const [object, type] of typesBehind(this.driver, this.keying)) {
      if (type) this.homes.set(add({ name: object.name, place: object.place, type, isPointee: true }), object);
    }
    for (const variable of this.probe.program().statics) {
      const { name, place, type, isConst } = variable;
      if (!name.startsWith(OWN)) add({ name, place, type, isConst, variable });
    }
    return this.regions;
  }
}

/** The integers of a type, and its arrays of integers, without pointers and flags. */
function numbersIn(type: CType, offset: number): { offset: number; length: number; isArray: boolean }[] {
  if (type.kind === 'struct')
    return (type.members ?? []).flatMap((member) => numbersIn(member.type, offset + member.offset));
  if (type.kind === 'integer') return type.isBool ? [] : [{ offset, length: sizeOf(type), isArray: false }];
  if (type.kind !== 'array') return [];
  const inner = numbersIn(type.of, 0);
  if (inner.length === 1 && inner[0].length === sizeOf(type.of))
    return [{ offset, length: sizeOf(type), isArray: true }];
  return inner.length === 0
    ? []
    : range(type.length ?? 0).flatMap((at) => numbersIn(type.of, offset + at * sizeOf(type.of)));
}
