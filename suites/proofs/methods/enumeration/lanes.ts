// Spreads the inputs of some levels over threads.
import { type Bindings, evaluator } from '../../../../generators/graph/evaluate';
import { inlineWorkers, type Workers } from '../../../core/context';
import type { ClockFunction } from '../../common/clock-function';
import { cached, costOf, fixedNodes } from '../../common/nodes';
import { compileScan, type ScanResult, scanTask, SLICE } from './simd';

/** Operations in one task: a few tens of milliseconds. */
const TASK_WORK = 2 ** 29;
/** Tasks that wait for each thread, so that none is idle while the results are read. */
const QUEUED_TASKS = 4;

/** Takes the fraction of a scan that is done. */
export type ScanProgress = (part: number) => void;

export class LaneScanner {
  private readonly kernels = new Map<string, Promise<WebAssembly.Module>>();

  constructor(
    private readonly clock: ClockFunction,
    private readonly workers: Workers,
  ) {}

  /** Scans `span` levels from `level` up. Results are read in order, so they are the same on any number of threads. */
  async scan(level: number, span: number, control: Bindings, progress: ScanProgress): Promise<ScanResult> {
    const { clock } = this;
    const laneBits = level + span <= 32 ? 32 : 64;
    const kernel = await cached(this.kernels, `${laneBits} ${span}`, () => compileScan(clock, laneBits, span));
    const fixed = evaluator(fixedNodes(clock))(control);
    const end = 2 ** level;
    const size = Math.max(SLICE, 2 ** Math.floor(Math.log2(TASK_WORK / costOf(clock.roots)) - span));
    const workers = end > 2 * size ? this.workers : inlineWorkers;
    const running: Promise<ScanResult>[] = [];
    let parities = 0;
    for (let next = 0, done = 0; done < end; done += size) {
      for (; next < end && running.length <= QUEUED_TASKS * (workers.size - 1); next += size) {
        const to = Math.min(end, next + size);
        running.push(workers.run(scanTask, { kernel, laneBits, span, fixed, level, from: next, to }));
      }
      const result = await (running.shift() as Promise<ScanResult>);
      if (result.collidesFrom !== undefined) {
        await Promise.all(running);
        return result;
      }
      parities ^= result.parities;
      progress(Math.min(1, (done + size) / end));
    }
    return { parities };
  }
}
