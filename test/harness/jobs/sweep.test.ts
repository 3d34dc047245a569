import { batteryJob } from '../../../harness/jobs/battery';
import { quietContext } from '../../../suites/core/context';
import { SETUP_TESTS } from '../../../suites/battery/keys';
import { EXPLANATIONS } from '../../../suites/battery/keys/explain';
import { tcheck } from '../../support/cli';

/** ChaCha20, but a key with all bytes equal gets a stuck bit, and sooner if they are 0xff. */
const WEAK_KEYS = `
const { createCipheriv } = require('node:crypto');
module.exports = {
  keyBytes: 32,
  *keystream({ key }) {
    const cipher = createCipheriv('chacha20', key, Buffer.alloc(16));
    const weak = key.every((byte) => byte === key[0]);
    for (let block = 0; ; block++) {
      const bytes = cipher.update(Buffer.alloc(1024));
      yield weak && (block > 0 || key[0] === 0xff) ? bytes.map((byte, at) => (at % 4 ? byte : byte | 1)) : bytes;
    }
  },
};`;

/** A strong mixer of a counter, which stands still if K is 0. */
const DESIGN = {
  kind: 't-function',
  bits: 64,
  params: { K: '0x9e3779b97f4a7c15' },
  functions: { mix: '(x ^ (x >> 32)) * 0xd6e8feb86659fd93' },
  free: { K: '0..3' },
  update: 'x + K',
  output: 'mix(mix(mix(mix(x)))) >> 32',
  outputBits: 32,
};

const sweep = (subject, keys, flags = [], options = {}) =>
  tcheck(
    ['battery', subject, '--keys', String(keys), '--max-bytes', '4KiB', '--max-work', '2^17', '--json', ...flags],
    options,
  );

function expectReplayToFail({ replay, witness }, cwd) {
  const again = tcheck([...replay.split(' ').slice(1), '--json'], { cwd });
  expect([again.status, again.finding(witness.test).status]).toEqual([1, 'fail']);
}

test.each(['aes-ctr', 'chacha20'])('%s passes every sweep', (cipher) => {
  const run = sweep(cipher, 8, ['--only', 'keys']);
  expect(run.report().findings.map(({ id, status }) => [id, status])).toEqual(
    EXPLANATIONS.filter(({ id }) => id !== 'keys/margin').map(({ id }) => [id, 'pass']),
  );
  expect(run.status).toBe(0);
});

test('the p-value of a sweep is corrected for its keys', () => {
  const files = {
    'stuck.js': `module.exports = { keyBytes: 4, *keystream() { for (;;) yield Buffer.from('stuck'); } };`,
  };
  const pOf = (keys) => sweep('stuck.js', keys, ['--only', 'keys/battery'], { files }).finding('keys/battery').values.p;
  expect(pOf(3) / pOf(1)).toBeCloseTo(3, 9);
});

test('the worst key is named and replays, whatever the number of threads', () => {
  const files = { 'weak.js': WEAK_KEYS };
  const [one, two] = ['1', '2'].map((jobs) => sweep('weak.js', 8, ['--only', 'keys', '--jobs', jobs], { files }));
  const finding = one.finding('keys/battery');
  expect(finding).toMatchObject({ status: 'fail', values: { keys: 8, failed: 3 }, witness: { key: 'ff'.repeat(32) } });
  expect(
    one
      .report()
      .details[0].rows.map((row) => row[1])
      .sort(),
  ).toEqual(['all ones', 'repeated byte', 'zero']);
  expect(one.finding('keys/iv-avalanche').status).toBe('skipped');
  expect(two.report().findings).toEqual(one.report().findings);
  expectReplayToFail(finding, one.cwd);
});

test('a design is swept over its free parameters', () => {
  const run = sweep('design.json', 10, ['--only', 'keys'], { files: { 'design.json': DESIGN } });
  const finding = run.finding('keys/battery');
  expect(finding).toMatchObject({ status: 'fail', values: { keys: 4, failed: 1, worst: { set: { K: '0' } } } });
  expectReplayToFail(finding, run.cwd);
});

test('a parameter that is set stays so', () => {
  const run = sweep('design.json', 10, ['--only', 'keys', '--set', 'K=3'], { files: { 'design.json': DESIGN } });
  expect(run.finding('keys/battery').values).toMatchObject({ keys: 1, worst: { set: { K: '3' } } });
});

test('a subject with nothing to vary does not pass a sweep', () => {
  const run = sweep('design.json', 10, ['--only', 'keys'], {
    files: { 'design.json': { ...DESIGN, free: undefined } },
  });
  expect(run.finding('keys/battery')).toMatchObject({ status: 'skipped', summary: expect.stringMatching(/no key/) });
  expect(run.status).toBe(3);
});

test('the IV setup of Mir-1 fails on counted IVs', () => {
  const done = tcheck([
    'battery',
    'mir-1',
    '--keys',
    '1',
    '--max-bytes',
    '4KiB',
    '--only',
    'keys/counted-ivs',
    '--json',
  ]);
  expect(done.finding('keys/counted-ivs').status).toBe('fail');
});

test('too many keys are refused', () => {
  const { status, stderr } = sweep('aes-ctr', 10 ** 6);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--keys must be at most 100000/)]);
});

/** One thread, and an interruption that arrives through the event loop once the work has begun, as Ctrl-C does. */
async function interrupted(options, only) {
  const controller = new AbortController();
  const progress = () => void setImmediate(() => controller.abort());
  const context = quietContext({ only, signal: controller.signal, progress });
  return (await batteryJob({ source: { catalogue: 'aes-ctr' }, name: 'aes-ctr' }, options, context)).findings;
}

test('an interrupted sweep reports the keys that it tried, and leaves the rest unknown', async () => {
  const findings = await interrupted({ keys: 50, maxBytes: 256 }, ['keys']);
  expect(findings.map(({ status }) => status)).toEqual(['pass', ...SETUP_TESTS.map(() => 'unknown')]);
  expect(findings[0].values.keys).toBe(1);
});

test('an interrupted battery on a subject reports what it read', async () => {
  const [{ values }] = await interrupted({ maxBytes: 2 ** 26 }, ['words/bit-frequency']);
  expect(values.testedBytes).toBe(2 ** 21);
});
