// Linear memory: a stretch that nothing uses, then every object in the order in which it is met, and then the heap.
import { type SourcePlace, refuse } from '../refusal';
import type { MemoryObject } from './code/tree';
import { RUN_LIMITS, STOPS } from './limits';

/** No object lies below this, so a smaller constant can be taken out of an address without the rest being negative. */
export const FIRST_ADDRESS = 4096;
const ALIGNMENT = 64;

export class MemoryLayout {
  end = FIRST_ADDRESS;

  /** A gap follows each object, so that its end is not the start of another. */
  place(about: Omit<MemoryObject, 'address'>, place: SourcePlace): MemoryObject {
    const address = this.end;
    this.end = Math.ceil((address + about.size + 1) / ALIGNMENT) * ALIGNMENT;
    if (this.end > RUN_LIMITS.memoryBytes) refuse(place, `with ${about.name}, ${STOPS.memory}`);
    return { ...about, address };
  }
}
