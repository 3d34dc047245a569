// The other end of the bridge. It must answer whatever happens, because the test's thread is blocked until it does.
import { parentPort, type MessagePort } from 'node:worker_threads';
import type { DesignSpec } from '../../generators/design/spec';
import { isInputError, messageOf } from '../../generators/errors';
import type { Result } from '../../reports/report';
import type { GivenOther } from '../jobs/compare-given';
import type { SubjectFlags } from '../load/subjects';

export interface Question {
  readonly subject: DesignSpec | string;
  readonly flags: SubjectFlags;
  readonly only: readonly string[];
  /** Makes the question a comparison. */
  readonly against?: { readonly other: GivenOther; readonly options: object };
}

export interface Request {
  readonly question: Question;
  readonly port: MessagePort;
  readonly done: Int32Array;
}

/** After an error that is no refusal of the input, the thread is not used again. */
export type Reply = { readonly result: Result } | { readonly error: string; readonly refused: boolean };

let pending: Request | undefined;

function answer(reply: Reply): void {
  if (!pending) return;
  pending.port.postMessage(reply);
  Atomics.store(pending.done, 0, 1);
  Atomics.notify(pending.done, 0);
  pending = undefined;
}

function answerError(error: unknown): void {
  answer({ error: messageOf(error), refused: isInputError(error) });
}

/** Loads its modules here, so that even a broken installation gets an answer. */
async function check({ subject, flags, only, against }: Question): Promise<Result> {
  const { quietContext } = await import('../../suites/core/context.js');
  if (against) {
    const { compareGiven } = await import('../jobs/compare-given.js');
    return compareGiven(subject, against.other, flags, against.options, quietContext({ seed: flags.seed ?? 1 }));
  }
  const { checkJob } = await import('../jobs/check.js');
  const { givenRef } = await import('../load/subjects.js');
  return checkJob(givenRef(subject, flags), { figures: false }, quietContext({ only }));
}

parentPort?.on('message', (request: Request) => {
  pending = request;
  check(request.question).then((result) => answer({ result }), answerError);
});
process.on('uncaughtException', answerError);
process.on('exit', () => answerError('the check ended without an answer'));
