// Runs the driver on nodes: first all that comes before the first step, with the key, --init and --set, and then a step.
import { attempt, isInputError } from '../../errors';
import type { Node } from '../../graph/node';
import { byteName, type Keying, KEYING_PARTS } from '../../machine/keying';
import { range } from '../../range';
import type { Driver } from '../driver';
import { callingLines, DriverScope } from '../driver/code';
import { pointerLabel, type StateObject } from '../driver/state';
import { C_LIMITS } from '../refusal';
import type { Address, Pointer, Region } from '../run/cells';
import { Evaluator } from '../run/evaluator';
import { moved, pointeeType } from '../run/pointers';
import { HiddenTables } from '../run/tables';
import type { CVariable } from '../syntax/tree';
import { type CType, decayed, integerType } from '../syntax/types';
import { BUILT_IN } from '../text/standard';
import { joinedBytes } from './bytes';
import { Settings, type SettingValues } from './names';

export interface StepSetup {
  readonly run: Evaluator;
  readonly driver: Driver;
  readonly settings: Settings;
  readonly hasInit: boolean;
  /** Those of the setup. */
  readonly warnings: readonly string[];
  /** Where each of the driver's objects is, once the setup has run. */
  readonly homes: ReadonlyMap<Region, StateObject>;
  /** Takes one step, and gives its output. `bytes` is how much a fill writes. */
  step(bytes?: number): Node;
}

export interface Givens {
  readonly values?: SettingValues;
  /** Without it, each byte of the key and the IV is a variable. */
  readonly keying?: Keying;
  /** Those of the values that no variable takes. */
  readonly forConstants?: readonly string[];
  /** Those of the values that parameters take. */
  readonly forParameters?: SettingValues;
  readonly hidesTables?: boolean;
  /** Is shown the run before the setup starts. */
  readonly watch?: (run: Evaluator) => void;
}

/** How much work a setup may take before it is left to the compiled code. */
const SHORT_SETUP = 4000;
const BYTE = integerType(8, false);

/** The type of what a parameter points to. An integer argument is kept outside too, as a parameter. */
export function typeBehind(declared: CType): CType | undefined {
  const pointer = decayed(declared);
  const isWhole = pointer.kind !== 'pointer' || (declared.kind === 'array' && declared.length);
  return isWhole ? declared : pointeeType(pointer.to);
}

/** What the variables hold after a setup in compiled code, by their declarations or by the driver's labels. */
export interface SetupImage {
  bytesOf(variable: CVariable | string): Uint8Array | undefined;
  readonly warnings: readonly string[];
}

export class Stepper {
  private readonly scope: DriverScope;

  constructor(
    readonly driver: Driver,
    /** What one step of a fill writes. */
    private readonly blockBytes = 1,
    private readonly imageFor?: (keying: Keying) => SetupImage | undefined,
  ) {
    this.scope = new DriverScope(driver, callingLines(driver));
  }

  /** A long setup on one key is a thousand times faster compiled. */
  setUp(givens: Givens = {}): StepSetup {
    const { keying, values = new Map<string, bigint>() } = givens;
    const setsVariables = [...values.keys()].some((name) => !this.driver.project.settable.has(name));
    if (!keying || !this.imageFor || setsVariables) return this.started(givens);
    const short = attempt(() => this.started(givens, undefined, SHORT_SETUP));
    return isInputError(short) ? this.started(givens, this.imageFor(keying)) : short;
  }

  private started(givens: Givens, image?: SetupImage, limit: number = C_LIMITS.setupWork): StepSetup {
    const { values = new Map(), forConstants = [], forParameters = new Map() } = givens;
    const [{ driver, scope }, run] = [this, new Evaluator()];
    const { log } = run;
    const settings = new Settings(run, values, driver.project.settable, forConstants);
    if (givens.hidesTables) run.memory.hidden = new HiddenTables(run.builder);
    // A constant, an open macro or a parameter has its new value in the setup too. A word of the state gets it afterwards.
    run.onStatic = (region) => (region.isConst || region.place.file === BUILT_IN) && settings.apply(region);
    this.placeKeying(run, givens.keying);
    const lent = driver.objects.map((object) => this.place(run, object));
    if (image) {
      const labels = new Map([...run.statics].map(([{ name }, region]) => [region, name]));
      run.imageOf = (region) =>
        region.isConst ? undefined : image.bytesOf(labels.get(region) ?? region.variable ?? '');
    } else {
      const [early, usual] = [new Settings(run, forParameters, driver.project.settable, []), log.exhausted];
      [log.exhausted, log.limit] = ['the setup is too long to unroll into formulas.', limit];
      run.onPlainRead = (region) => early.apply(region);
      givens.watch?.(run);
      run.apart(() => ['prepare', 'init'].map((name) => run.call(scope.function(name), [])));
      run.onPlainRead = run.onRound = undefined;
      [log.exhausted, log.limit, log.spent] = [usual, C_LIMITS.work, 0];
    }
    const homes = new Map(driver.objects.map((object, at) => [this.homeOf(run, object) ?? lent[at], object]));
    const step = (bytes = this.blockBytes): Node =>
      'returns' in driver.output ? (run.call(scope.function('step'), []) as Node) : this.fill(run, bytes);
    const warnings = image?.warnings ?? [...log.hazards.keys()];
    return { run, driver, settings, homes, step, hasInit: driver.init.length > 0, warnings };
  }

  private placeKeying(run: Evaluator, keying?: Keying): void {
    for (const part of KEYING_PARTS) {
      const [variable, length] = [this.scope.variable(part), this.driver[`${part}Bytes`]];
      const byte = (at: number): Node =>
        keying ? run.builder.constant(BigInt(keying[part][at]), 8) : run.builder.graph.variable(byteName(part, at), 8);
      const lasting = { order: variable.order, values: new Map(range(length).map((at) => [at, byte(at)])) };
      const type = { kind: 'array', of: BYTE, length } as const;
      run.statics.set(variable, run.region({ name: part.toUpperCase(), place: this.driver.place, type, lasting }));
    }
  }

  private place(run: Evaluator, { label, name, place, types }: StateObject): Region {
    const type = typeBehind(types[0]);
    const region = run.pointee({ name, place, type }).region as Region;
    if (!type) region.formerName = name;
    run.statics.set(this.scope.variable(label), region);
    return region;
  }

  private homeOf(run: Evaluator, object: StateObject): Region | undefined {
    const variable = object.isMoved && this.scope.variable(pointerLabel(object));
    const pointer = variable && (run.apart(() => run.memory.load(run.addressOf(variable), variable.type)) as Pointer);
    return pointer && pointer.op === 'address' && pointer.offset === 0 ? pointer.region : undefined;
  }

  private fill(run: Evaluator, bytes: number): Node {
    const { builder, memory } = run;
    return run.scoped(() => {
      const region = run.region({
        name: 'OUT',
        place: this.driver.place,
        type: { kind: 'array', of: BYTE, length: bytes },
      });
      const out: Address = { op: 'address', region, offset: 0 };
      for (const at of range(bytes)) run.paths.write(region, at, builder.constant(0n, 8));
      run.call(this.scope.function('write'), [out, builder.constant(BigInt(bytes), 64)]);
      return joinedBytes(
        builder,
        range(bytes).map((at) => memory.load(moved(out, at), BYTE) as Node),
      );
    });
  }
}
