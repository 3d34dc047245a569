import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isFinished } from '../../reports/changes';
import { fileStamp, makeFolder } from '../system/files';
import { VERSION } from '../system/version';
import { writeWhole } from '../system/whole-files';
import { digestOf, type Job, type JobResult } from './job';

const FOLDER = '.unfinished-run';

/**
 * The results of a run that has not ended, one file each. They are dropped once the report is written: a later run
 * cannot know that nothing they depend on, such as a variable of the environment, has changed.
 */
export class Checkpoint {
  readonly runId: string;
  private readonly folder: string;

  constructor(out: string, { fresh = false } = {}) {
    this.folder = join(out, FOLDER);
    if (fresh) this.discard();
    makeFolder(this.folder);
    this.runId = this.pinned('run-id', randomUUID);
  }

  /** A text that is made once, and is the same for a run and its resumptions. */
  pinned(name: string, make: () => string): string {
    const path = join(this.folder, name);
    if (!existsSync(path)) writeWhole(path, make());
    return readFileSync(path, 'utf8');
  }

  /** A result is worked out again if it is absent or damaged, or if a file that its plug-in read has changed. */
  load(job: Job): JobResult | undefined {
    try {
      const done = JSON.parse(readFileSync(join(this.folder, this.nameOf(job)), 'utf8')) as JobResult;
      const current = Object.entries(done.reads ?? {}).every(([path, stamp]) => fileStamp(path) === stamp);
      return current && isFinished(done.result) ? done : undefined;
    } catch {
      return undefined;
    }
  }

  save(job: Job, result: JobResult): void {
    writeWhole(join(this.folder, this.nameOf(job)), JSON.stringify(result));
  }

  discard(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private nameOf(job: Job): string {
    return `${VERSION}-${digestOf(job)}.json`;
  }
}
