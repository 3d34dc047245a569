// Runs one job.
import { stateBits } from '../../generators/machine';
import { quietContext, refuseEmptySelection, wants } from '../../suites/core/context';
import { applyExpectations, type Finding, outcomeOf } from '../../suites/core/finding';
import { seededBytes } from '../../suites/core/random';
import { JOB_KINDS } from '../jobs';
import { openSubject } from '../load/subjects';
import { codeFingerprint, machineFingerprint } from './fingerprint';
import { commandOf, drawsStart, type Job, type JobResult } from './job';

/** Gives the job a keystream that no other seed gives, and keeps what the plan itself fixes. */
async function randomized(job: Job): Promise<Job> {
  const { target } = job;
  if (!job.randomize || !target || 'file' in target || target.seed !== undefined) return job;
  const { design, keying } = await openSubject(target);
  const drawn = (what: string, length: number): string | undefined =>
    length > 0 ? Buffer.from(seededBytes(`${what} ${job.seed} ${job.id}`, length)).toString('hex') : undefined;
  if (design) {
    const bits = stateBits(design.machine);
    const start = BigInt.asUintN(bits, BigInt(`0x${drawn('start', Math.ceil(bits / 8))}`));
    return { ...job, target: { ...target, set: { start: `0x${start.toString(16)}`, ...target.set } } };
  }
  const { key = drawn('key', keying.key.length), iv = drawn('iv', keying.iv.length) } = target;
  return { ...job, target: { ...target, key, iv } };
}

function unmet(summary: string): Finding {
  return { id: 'job/expectation', status: 'fail', evidence: 'sampled', summary, values: {} };
}

function judged(findings: readonly Finding[], job: Job): Finding[] {
  const { expect } = job;
  if (typeof expect !== 'string') {
    const absent = Object.keys(expect ?? {}).filter(
      (id) => wants(job, id) && !findings.some((found) => found.id === id),
    );
    const complaint =
      absent.length > 0 ? [unmet(`The plan expects ${absent.join(', ')}, which the job did not report.`)] : [];
    return [...applyExpectations(findings, expect), ...complaint];
  }
  const failed = findings.some(({ status }) => status === 'fail');
  if (!failed && expect === 'fail') return [...findings, unmet('The plan expects this job to fail, and nothing did.')];
  const known = (finding: Finding): boolean => !finding.expected && outcomeOf(finding) !== 'pass';
  return findings.map((finding) => (known(finding) ? { ...finding, expected: finding.status } : finding));
}

/** Of the subject as the plan gives it, before anything is drawn from the seed. */
async function fingerprintOf(job: Job): Promise<string | undefined> {
  // The choices of a comparison need not all fit its subject.
  if (!job.target || 'file' in job.target || job.kind === 'compare') return undefined;
  const subject = await openSubject({ ...job.target, seed: undefined });
  return subject.design ? machineFingerprint(subject.design.machine, drawsStart(job)) : codeFingerprint(subject);
}

export async function execute(planned: Job): Promise<JobResult> {
  const started = performance.now();
  const job = await randomized(planned);
  const warnings = new Set<string>();
  const context = quietContext({ seed: job.seed, only: job.only, warn: (message) => void warnings.add(message) });
  const result = await JOB_KINDS[job.kind].run(job.target, job.options, context, { ...job, saved: job.saved ?? [] });
  if (!job.narrowed) refuseEmptySelection(job, result);
  return {
    result: { ...result, findings: judged(result.findings, job) },
    command: commandOf(job),
    fingerprint: await fingerprintOf(planned),
    seconds: Math.round(performance.now() - started) / 1000,
    warnings: [...warnings],
  };
}
