import { spawnSync } from 'node:child_process';
import { repeatCommand } from '../../harness/system/command-line';
import { parseCount, parseDuration, parseSize } from '../../harness/options/units';
import { CLI, tcheck } from '../support/cli';

test('sizes, counts and times are read as people write them', () => {
  expect(['65536', '2^16', '64KiB', '64k', '0x10000', '65.536 kB'].map(parseSize)).toEqual(Array(6).fill(65536));
  expect(['10^6', '1e6', '1_000_000'].map(parseCount)).toEqual([1e6, 1e6, 1e6]);
  expect(['90', '90s', '1.5m'].map(parseDuration)).toEqual([90, 90, 90]);
  expect(['', '-1', '1.5', '2^99', '5 apples'].map(parseSize)).toEqual(Array(5).fill(undefined));
});

test('the repeat command keeps what decides the findings, and drops the rest', () => {
  const args = [
    'run',
    "it's.yaml",
    '--queue=redis://:secret@host',
    '--jobs',
    '2',
    '--json',
    '--only',
    'state',
    '--seed',
    '9',
  ];
  expect(repeatCommand(args, 9)).toBe("tcheck run 'it'\\''s.yaml' --only state --seed 9");
});

test('stream writes the bytes asked for, and ends quietly when its reader does', () => {
  expect([...tcheck(['stream', '--expr', 'x + 1', '--bits', '4', '--bytes', '3']).bytes]).toEqual([0x10, 0x32, 0x54]);
  const piped = spawnSync('bash', [
    '-o',
    'pipefail',
    '-c',
    `"${process.execPath}" "${CLI}" stream lcg | head -c 1000000 | wc -c`,
  ]);
  expect([piped.status, Number(piped.stdout), `${piped.stderr}`]).toEqual([0, 1e6, '']);
});

test('a design that list prints is the design of the catalogue', () => {
  expect(tcheck(['list']).stdout).toMatch(/klimov-shamir .*\n[^]*chacha20[^]*Broken on purpose:\nrc6/);
  const files = { 'copy.yaml': tcheck(['list', 'abc-32']).stdout };
  expect(files['copy.yaml']).toContain('polynomial: [127, 63, 0]');
  const [copy, original] = ['copy.yaml', 'abc-32'].map(
    (subject) => tcheck(['stream', subject, '--bytes', '64'], { files }).bytes,
  );
  expect([copy.length, copy]).toEqual([64, original]);
});

test('explain covers every finding that check and battery report', () => {
  const explained = tcheck(['explain', '--json'])
    .report()
    .map(({ id }) => id);
  const reports = [
    ['check', 'abc-toy'],
    ['battery', 'abc-32', '--max-bytes', '4KiB'],
  ].map((args) => tcheck([...args, '--json']).report());
  expect(explained).toEqual(expect.arrayContaining(reports.flatMap(({ findings }) => findings.map(({ id }) => id))));
  expect(tcheck(['explain', 'state/half-period']).stdout).toMatch(/^state\/half-period: /);
  expect(tcheck(['explain', 'half-period']).stdout).toMatch(/^state\/half-period [^]+^words\/half-period /m);
});

test.each([
  [['check'], /name a subject/],
  [['check', 'klimov-shamr'], /Did you mean "klimov-shamir"/],
  [['check', '--expr', 'x + 1'], /add --bits/],
  [['check', '--expr', 'x +', '--bits', '8'], /--expr, column 4/],
  [['check', 'lcg', '--bits', '257'], /from 1 to 256/],
  [['check', 'lcg', '--only', 'stat/period'], /Did you mean "state\/period"/],
  [['check', 'lcg', '--only', 'nist'], /selects no finding/],
  [['check', 'lcg', '--latex'], /add --out/],
  [['explain', 'nonsense'], /no finding is called/],
  [['chek'], /Did you mean check/],
  [['worker', '--queue', 'redis://:pass/word@127.0.0.1'], /^tcheck: --queue takes [^@]*@[^@]*$/],
])('%j is refused in one message', (args, message) => {
  expect(tcheck(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
