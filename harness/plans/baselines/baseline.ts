// Finds what a run is compared with, and refuses what would compare nothing.
import { existsSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, quoted } from '../../../generators/errors';
import { isFinished, recordsOf } from '../../../reports/changes';
import { jsonPieces } from '../../../reports/formats/json';
import type { Report } from '../../../reports/report';
import { baselineFile, readBaseline } from '../../load/stored';
import { writeWhole } from '../../system/whole-files';
import type { Plan } from '../plan';
import { type Acceptance, acceptedAfter } from './accepted';

/** In the folder of a report that is its own next baseline: the accepted results, which that report may not be. */
const KEPT = 'baseline.json';

export interface Baseline {
  readonly report: Report;
  /** Where accepted results are written. */
  readonly file: string;
  /** Whether the run's own report takes the place of the one that was named. */
  readonly overwritten: boolean;
}

export function openBaseline(place: string, out: string): Baseline {
  const [named, own, kept] = [baselineFile(place), join(out, 'report.json'), join(out, KEPT)];
  const overwritten = existsSync(named) && existsSync(own) && realpathSync(named) === realpathSync(own);
  const report = readBaseline(overwritten && existsSync(kept) ? kept : named);
  return { report, file: overwritten ? kept : named, overwritten };
}

export function sharesAJob(baseline: Report, jobs: Plan['jobs']): boolean {
  const records = recordsOf(baseline);
  return jobs.some(({ id }) => {
    const record = records.get(id);
    return record !== undefined && isFinished(record);
  });
}

export function unrelatedBaseline(place: string, { subject }: Report): InputError {
  return new InputError(
    `${place}: these results of the plan ${quoted(subject.name)} share no finished job with this plan, so nothing ` +
      'would be compared. Name the right folder, or start anew from this run with --accept',
  );
}

/** To be called before the report is written to `out`. */
export function updateBaseline(baseline: Baseline | undefined, out: string, report: Report, how: Acceptance): void {
  if (baseline && (baseline.overwritten || how.accept)) {
    writeWhole(baseline.file, jsonPieces(acceptedAfter(report, baseline.report, how)));
  }
  // A report that was not compared with its folder is a new baseline.
  if (!baseline?.overwritten) rmSync(join(out, KEPT), { force: true });
}
