// What a test of the setup is, and what it gets to work with. A test decides what to try, and sends probes to the
// threads to do the setups. Its pieces of work never depend on the number of threads, and so neither do its findings.
import type { KeyingPart } from '../../../generators/machine/keying';
import type { Subject } from '../../../generators/subject';
import type { Finding, Values } from '../../core/finding';
import { inputBytes, type InputSpace } from './inputs';
import type { Setups } from './setups';

/** A setup counts as one unit of work, and as one more for every further so many bytes of its keystream. */
export const BYTES_A_SETUP = 256;
/** The most setups in one probe. Fewer would keep the threads waiting, and more would hold back progress. */
const PROBE_SETUPS = { least: 2 ** 12, most: 2 ** 20, inRun: 256 };

export function workOf(setups: number, length: number): number {
  return setups * Math.ceil(length / BYTES_A_SETUP);
}

/** Setups that can be done on another thread. The request and the result must survive structured cloning. */
export interface Probe<Request, Result> {
  /** `__filename` of the module that exports it, and the name under which it does. */
  readonly module: string;
  readonly name: string;
  /** The most work that `run` takes. */
  work(request: Request): number;
  run(setups: Setups, request: Request): Promise<Result>;
}

/** A subject, with the threads that have opened it. */
export interface Prober {
  readonly subject: Subject;
  /** The results in the order of the requests. `finished` is told of each request as it ends. */
  map<Request, Result>(
    probe: Probe<Request, Result>,
    requests: readonly Request[],
    finished: (request: Request) => void,
  ): Promise<Result[]>;
}

/** Thrown by a prober after Ctrl-C. */
export class Interrupted extends Error {}

export interface RunSettings {
  readonly space: InputSpace;
  readonly seed: number;
  /** The N of `--keys`. */
  readonly keys: number;
  readonly wordBits: number;
  /** The most work that the test may do. */
  readonly work: number;
  /** The test fails if its p-value is below this. */
  readonly alpha: number;
  /** In a search for the margin: the same subject with fewer rounds, and how the test broke it. */
  readonly weaker?: { readonly prober: Prober; readonly finding: Finding };
  /** Whether to try proofs from the graph as well. */
  readonly proves: boolean;
  progress(work: number): void;
}

export interface SetupTest {
  readonly id: string;
  /** Its part of `--max-work`. */
  readonly share: number;
  /** What the subject must have, if a key or an IV alone will not do. */
  readonly needs?: KeyingPart;
  /** Whether it checks a fixed number of inputs, and searches for nothing. The default budget does not limit it. */
  readonly isFixed?: true;
  run(run: SetupRun): Promise<TestResult>;
}

export type TestResult<Measured extends Values = Values> = Omit<Finding<Measured>, 'id' | 'evidence'> &
  Partial<Pick<Finding, 'evidence'>>;

/** What every failure of a search says of the attack. */
export type AttackValues = {
  readonly p: number;
  /** How far the chance of the event is from that under an ideal cipher. */
  readonly bias: number;
  /** The setups that the attack needs, and the bytes of keystream from each. */
  readonly setups: number;
  readonly bytesEach: number;
};

/** The result of a test that could not have failed. */
export function tooLittle(what: 'work' | 'inputs'): TestResult {
  const summary = what === 'work' ? 'It needs a larger --max-work.' : 'There are too few keys and IVs for it.';
  return { status: 'skipped', summary, values: {} };
}

interface StartsRequest {
  readonly inputs: Uint8Array;
  readonly size: number;
  readonly length: number;
}

export const startsProbe: Probe<StartsRequest, Uint8Array> = {
  module: __filename,
  name: 'startsProbe',
  work: ({ inputs, size, length }) => workOf(inputs.length / size, length),
  run: (setups, { inputs, length }) => setups(inputs, length),
};

export class SetupRun {
  spent = 0;

  constructor(
    readonly prober: Prober,
    readonly settings: RunSettings,
  ) {}

  get left(): number {
    return this.settings.work - this.spent;
  }

  /** Cuts `count` things of the same cost into the pieces for single probes. */
  pieces(count: number, workEach: number): { first: number; count: number }[] {
    const { least, most, inRun } = PROBE_SETUPS;
    const work = Math.max(least, Math.min(most, this.settings.work / inRun, (count * workEach) / 8));
    const parts = Math.min(count, Math.ceil((count * workEach) / work));
    const start = (part: number): number => Math.floor((part * count) / parts);
    return Array.from({ length: parts }, (_, part) => ({ first: start(part), count: start(part + 1) - start(part) }));
  }

  map<Request, Result>(
    probe: Probe<Request, Result>,
    requests: readonly Request[],
    prober = this.prober,
  ): Promise<Result[]> {
    if (requests.reduce((sum, request) => sum + probe.work(request), 0) > this.left) {
      throw new Error(`${probe.name} would pass the limit of work`);
    }
    return prober.map(probe, requests, (request) => this.settings.progress((this.spent += probe.work(request))));
  }

  /** The same in ever larger waves, up to the end of the first that has a result which is `enough`. */
  async mapUntil<Request, Result>(
    probe: Probe<Request, Result>,
    requests: readonly Request[],
    enough: (result: Result) => boolean,
  ): Promise<Result[]> {
    const results: Result[] = [];
    while (results.length < requests.length && !results.some(enough)) {
      results.push(...(await this.map(probe, requests.slice(results.length, 2 * results.length + 2))));
    }
    return results;
  }

  /** The first `length` bytes of the keystream of each input. */
  async starts(inputs: Uint8Array, length: number): Promise<Uint8Array> {
    const size = inputBytes(this.settings.space);
    const requests = this.pieces(inputs.length / size, workOf(1, length)).map(({ first, count }) => {
      // A view would take its whole buffer along to the thread.
      return { inputs: new Uint8Array(inputs.subarray(first * size, (first + count) * size)), size, length };
    });
    return Buffer.concat(await this.map(startsProbe, requests));
  }
}
