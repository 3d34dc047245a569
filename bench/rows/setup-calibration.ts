// The tests of the setup on the two sound controls, each run with its own seed, key and small budget.
import type * as Battery from '../../harness/jobs/battery';
import { SETUP_TESTS } from '../../suites/battery/keys';
import { quietContext } from '../../suites/core/context';
import type { Finding } from '../../suites/core/finding';
import { seededBytes } from '../../suites/core/random';
import type { Benchmark } from '../measure';
import { uniformity } from '../uniformity';

/* eslint-disable-next-line @typescript-eslint/no-require-imports -- its lazy imports resolve only in the build */
const { batteryJob } = require('../../dist/harness/jobs/battery') as typeof Battery;

const RUNS = 500;
const CONTROLS = [
  { name: 'aes-ctr', keyBytes: 16 },
  { name: 'chacha20', keyBytes: 32 },
];

async function findingsOf(run: number): Promise<Finding[]> {
  const { name, keyBytes } = CONTROLS[run % 2];
  const key = Buffer.from(seededBytes(`calibration ${run}`, keyBytes)).toString('hex');
  const findings = async (only: string, maxWork: number): Promise<readonly Finding[]> => {
    const context = quietContext({ seed: run, only: [only] });
    return (await batteryJob({ source: { catalogue: name }, name, key }, { keys: 1, maxBytes: 64, maxWork }, context))
      .findings;
  };
  // The equations of keys/related need long keystreams, which a few runs get.
  const long = run % 100 < 2 ? await findings('keys/related', 2 ** 22) : [];
  return [...(await findings('keys', 2 ** (13 + (run % 3) / 2))), ...long];
}

export const rows: Benchmark = async () => {
  const findings: Finding[] = [];
  for (let run = 0; run < RUNS; run++) findings.push(...(await findingsOf(run)));
  const failures = findings.filter(({ status }) => status === 'fail').length;
  return [
    {
      work: `${RUNS} runs of the tests of the setup on AES-CTR and ChaCha20`,
      measured: `${failures} failures`,
      target: 'none',
      met: failures === 0,
    },
    ...SETUP_TESTS.map(({ id }) => uniformity(id, findings)),
  ];
};
