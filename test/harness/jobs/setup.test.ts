// The tests of the setup and the margin, through the command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseRounds } from '../../../harness/options/ranges';
import { trivium } from '../../suites/battery/keys/support';
import { scratch, tcheck } from '../../support/cli';

/** AES, but with R equal to 1, 2 or 4 its first bit ignores the IV. It counts its setups, however often it is loaded. */
const PLUGIN = `
const { createCipheriv } = require('node:crypto');
process.setups ??= 0;
process.on('exit', () => process.env.COUNT && require('node:fs').writeFileSync('setups', String(process.setups)));
module.exports = {
  keyBytes: 16,
  ivBytes: 2,
  params: { R: 5, UNUSED: 1 },
  *keystream({ key, iv, params }) {
    process.setups++;
    const cipher = createCipheriv('aes-128-ctr', key, Buffer.concat([iv, Buffer.of(Number(params.R))], 16));
    const first = cipher.update(Buffer.alloc(256));
    if ([1n, 2n, 4n].includes(params.R)) first[0] = (first[0] & 0xfe) | (key[5] & 1);
    for (yield first; ; ) yield cipher.update(Buffer.alloc(4096));
  },
};`;
const cwd = scratch({ 'p.js': PLUGIN, 'trivium.json': trivium(7), 'bits.bin': 'a file of bits' });
const battery = (flags, env = {}) => tcheck(['battery', ...flags.split(' '), '--json'], { cwd, env });

test('--max-work bounds the setups of all the tests together', () => {
  const run = battery('p.js --keys 2 --only keys --max-work 2^14 --max-bytes 256 --jobs 1', { COUNT: '1' });
  const setups = Number(readFileSync(join(cwd, 'setups'), 'utf8'));
  expect([run.status, setups > 2 ** 13, setups <= 2 ** 14]).toEqual([0, true, true]);
});

test('findings are the same on two threads, and a replay gives its finding again', () => {
  const flags = 'trivium.json --keys 1 --only keys/cube,keys/differential,keys/first-bytes --max-work 2^17 --seed 9';
  const [one, two] = [1, 2].map((jobs) => battery(`${flags} --jobs ${jobs}`));
  expect(two.report().findings).toEqual(one.report().findings);
  const finding = one.finding('keys/cube');
  expect(finding.status).toBe('fail');
  expect(battery(finding.replay.replace('tcheck battery ', '')).report().findings).toEqual([finding]);
});

describe('--rounds', () => {
  const margin = (flags) => battery(`p.js --only keys/margin --max-work 2^14 --jobs 1 ${flags}`);

  test('gives the most rounds that break, past some that do not, in the page and in the table', () => {
    const run = margin('--rounds R=1..6 --out out --latex');
    const { status, values } = run.finding('keys/margin');
    expect([run.status, status, values.own, values.broken]).toEqual([0, 'note', 5, 4]);
    const { statuses } = values.tests.find(({ id }) => id === 'keys/cube');
    expect(statuses).toEqual(['fail', 'fail', 'pass', 'fail', 'pass', 'pass']);
    expect(run.report().details[0].rows.map(([rounds]) => rounds)).toContain('5 (own)');
    const [page, tex] = ['index.html', 'table.tex'].map((name) => readFileSync(join(cwd, 'out', name), 'utf8'));
    expect(page).toContain('Each test against the rounds');
    expect(tex).toMatch(/raggedright R & .* cube \\tabularnewline[^]*raggedright 4 & .*\$2\^\{\d+\}\$/);
  });

  test('fails if the own value is broken, even outside the range', () => {
    const run = margin('--rounds R=5..5 --set R=2');
    const values = { own: 2, broken: 2, rounds: [2, 5] };
    expect([run.status, run.finding('keys/margin')]).toMatchObject([1, { status: 'fail', values }]);
  });

  test('varies discard, in steps', () => {
    const run = battery('trivium.json --set discard=18 --rounds discard=2..14:6 --only keys/margin --max-work 2^17');
    expect(run.finding('keys/margin').values).toMatchObject({ own: 18, broken: 8, rounds: [2, 8, 14, 18] });
  });

  test('is unknown if no test could run', () => {
    expect(battery('p.js --rounds R=3..5 --only keys/margin --max-work 10').status).toBe(3);
  });

  test.each(['R', 'R=3', 'R=4..3', 'R=1..4:0', 'R=-1..4', 'R=0..10^6', '=1..2', 'R=1.5..2'])(
    '%s is no range',
    (text) => {
      expect(parseRounds(text)).toBeUndefined();
    },
  );
});

test.each([
  ['p.js --rounds R=4..3', /Expected NAME=A\.\.B/],
  ['p.js --rounds Q=1..2', /no parameter "Q"/],
  ['p.js --rounds UNUSED=1..2', /the same for every value of "UNUSED"/],
  ['p.js --keys 1 --only keys/margin', /needs --rounds/],
  ['p.js --max-work 100', /add --keys N or --rounds/],
  ['bits.bin --rounds R=1..2', /--rounds needs a subject/],
  ['counter --rounds discard=1..2', /has no key and no IV/],
])('battery %s is refused', (flags, message) => {
  const { status, stderr } = battery(flags);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('a plan shares the searches among jobs, each with draws of its own, and does the rest once', () => {
  const job = {
    battery: 'p.js',
    set: { R: 2 },
    keys: 1,
    maxWork: '2^13',
    only: 'keys/cube,keys/iv-avalanche',
    shards: 2,
  };
  const { findings } = tcheck(['run', 'plan.json', '--json'], {
    files: { 'p.js': PLUGIN, 'plan.json': { jobs: [job] } },
  }).report();
  expect(findings.map(({ id }) => id)).toEqual(['keys/iv-avalanche', 'keys/cube', 'keys/cube']);
  expect(findings[1].witness.key).not.toBe(findings[2].witness.key);
  expect(findings[2].replay).toMatch(/--max-work 8192 --shard 2\/2/);
});
