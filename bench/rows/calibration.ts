// Whole batteries on the two sound controls, each run with its own key, length and word size.
import { createHash } from 'node:crypto';
import type * as Subjects from '../../harness/load/subjects';
import type * as Battery from '../../suites/battery';
import { declaredTests } from '../../suites/battery/components';
import { WORD_TESTS } from '../../suites/battery/words';
import { quietContext } from '../../suites/core/context';
import type { Finding } from '../../suites/core/finding';
import type { Benchmark } from '../measure';
import { uniformity } from '../uniformity';

/* eslint-disable @typescript-eslint/no-require-imports -- their lazy imports resolve only in the build */
const { openSubject } = require('../../dist/harness/load/subjects') as typeof Subjects;
const { testStream } = require('../../dist/suites/battery') as typeof Battery;

const RUNS = 2000;
/** A subject's words may have any width. */
const WIDTHS = [8, 16, 32, 64, 8, 16, 32, 64, 3, 13, 31, 33, 100];
const CONTROLS = [
  { name: 'aes-ctr', keyBytes: 16 },
  { name: 'chacha20', keyBytes: 32 },
];

/** From 64 bytes to 16 MiB. Most are short, where a law that held only in the limit would show. */
function lengthOf(run: number): number {
  const place = run / (RUNS - 1);
  return Math.round(2 ** (6 + 11 * place + 7 * place ** 32));
}

async function findingsOf(run: number): Promise<readonly Finding[]> {
  const { name, keyBytes } = CONTROLS[run % 2];
  const key = createHash('sha256').update(`calibration ${run}`).digest().toString('hex', 0, keyBytes);
  const options = { maxBytes: lengthOf(run), wordBits: WIDTHS[(run >> 1) % WIDTHS.length] };
  // The declared tests do the same costly work at any length, so one run in 25 is enough for them.
  const context = quietContext({ seed: run, only: run % 25 === 0 ? [] : ['words', 'nist'] });
  const subject = await openSubject({ source: { catalogue: name }, name, key });
  const keystream = await subject.open();
  const read = (target: Uint8Array): number => {
    keystream.fill(target);
    return target.length;
  };
  const { outcome } = await testStream({ read }, options, context);
  return [...outcome.findings, ...(await declaredTests(subject, options, context)).findings];
}

export const rows: Benchmark = async () => {
  const findings: Finding[] = [];
  for (let run = 0; run < RUNS; run++) findings.push(...(await findingsOf(run)));
  const failures = findings.filter(({ status }) => status === 'fail').length;
  return [
    {
      work: `${RUNS} batteries on AES-CTR and ChaCha20, 64 bytes to 16 MiB`,
      measured: `${failures} failures`,
      target: 'none',
      met: failures === 0,
    },
    ...['nist', 'words', ...WORD_TESTS.map(({ id }) => id)].map((prefix) => uniformity(prefix, findings)),
  ];
};
