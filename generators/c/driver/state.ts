// The memory that the driver lends to the code: what the pointers of the step, of --init and of --fill point to.
// The user need not declare it. Any name that is free stands for such an object, which has the parameter's type.
import type { SourcePlace } from '../refusal';
import { type CType, decayed, sizeOf } from '../syntax/types';

/** All that the driver declares starts with this. Its templates write `$` for it. */
export const OWN = '__tcheck_';

export interface StateObject {
  /** The driver's variable that holds it. */
  readonly label: string;
  /** What findings call it: the name of the first parameter that it is passed to. */
  readonly name: string;
  readonly place: SourcePlace;
  /** The types of all the parameters that it is passed to. An integer is passed by value. */
  readonly types: CType[];
  /** Whether the setup says where it is, as one that calls `malloc` does. The driver then keeps a pointer to it. */
  isMoved?: boolean;
}

export function pointerLabel({ label }: StateObject): string {
  return `${label}_pointer`;
}

export function pointeeOf(parameter: CType): CType | undefined {
  const pointer = decayed(parameter);
  return pointer.kind === 'pointer' ? pointer.to : undefined;
}

/** Two files have a type object each for one struct, so only its shape can be compared. */
function shapeOf(type: CType | undefined): string | undefined {
  if (type?.kind !== 'struct' || !type.members) return undefined;
  return `${sizeOf(type)} ${type.members.map(({ name }) => name).join()}`;
}

export class StateObjects {
  readonly all: StateObject[] = [];
  private readonly named = new Map<string, StateObject>();

  /** The one that a call means if it names none. */
  get main(): StateObject | undefined {
    return this.all.find(({ types }) => types[0].kind !== 'integer');
  }

  add(name: string, place: SourcePlace, type: CType): StateObject {
    const object = { label: `${OWN}object_${this.all.length}`, name, place, types: [type] };
    this.all.push(object);
    this.named.set(name, object);
    return object;
  }

  /**
   * The objects for the pointer arguments of one call, each with the name that was written, if any. A new name is
   * another name for an earlier object, unless the call passes that one too, or the two are different structs.
   */
  passed(place: SourcePlace, wanted: readonly { written?: string; name?: string; type: CType }[]): StateObject[] {
    const taken = new Set(wanted.map(({ written = '' }) => this.named.get(written)));
    return wanted.map(({ written = '', name = 'state', type }) => {
      const shape = shapeOf(pointeeOf(type));
      const shapeIn = ({ types }: StateObject): string | undefined => types.map(pointeeOf).map(shapeOf).find(Boolean);
      const free = this.all.filter((one) => !taken.has(one) && one.types[0].kind !== 'integer');
      const object =
        this.named.get(written) ??
        free.find((one) => shapeIn(one) === shape) ??
        free.find((one) => !shape || !shapeIn(one)) ??
        this.add(name, place, type);
      object.types.push(type);
      taken.add(object);
      if (written) this.named.set(written, object);
      return object;
    });
  }
}
