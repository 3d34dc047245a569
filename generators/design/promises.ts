// What the author of a design claims, and what the reader had to assume. The suites hold facts against these, and so
// never need to know which language a generator was written in.
import type { Design, Status } from './spec';

export interface Promises {
  /**
   * `single-cycle`: the whole update is a T-function, and a round of it passes through every state.
   * `parts`: each part of the state gives the most that its type can.
   */
  readonly step: 'single-cycle' | 'parts';
  readonly minPeriod?: bigint;
  readonly expect: Readonly<Record<string, Status>>;
}

export function promisesOf({ spec }: Pick<Design, 'spec'>): Promises {
  const { kind, minPeriod, expect = {} } = spec;
  const claim = minPeriod === undefined ? undefined : BigInt(minPeriod);
  return { step: kind === 'c' ? 'parts' : 'single-cycle', minPeriod: claim, expect };
}
