import { batteryOptions } from '../../harness/jobs/battery';
import { bytesOf, sound, spoilt, topBits } from '../suites/battery/words/streams';
import { tcheck } from '../support/cli';

const LCG = topBits(256, 64, 1n, (x) => x * 6364136223846793005n + 1n);
const battery = (args, options = {}) => tcheck(['battery', ...args, '--json'], options);
const dieharder = (bits, words) => `type: d\ncount: ${words.length}\nnumbit: ${bits}\n${words.join('\n')}\n`;

test('a subject, its stream in a file and the same on a pipe give the same findings', () => {
  const subject = ['--expr', 'x + (x*x | 5)', '--bits', '32'];
  const { bytes } = tcheck(['stream', ...subject, '--bytes', '4KiB']);
  const direct = battery([...subject, '--max-bytes', '4KiB']);
  expect(direct.status).toBe(1);
  expect(battery(['k.bin'], { files: { 'k.bin': bytes } }).report().findings).toEqual(direct.report().findings);
  const piped = battery(['-', '--max-bytes', '2^12'], { input: Buffer.concat([bytes, bytes]) }).report();
  expect(piped.findings).toEqual(direct.report().findings);
  expect(piped.input).toEqual({
    format: 'raw',
    bits: 2 ** 15,
    description: 'raw bytes, taken as little-endian 32-bit words',
  });
});

test('threads change nothing', () => {
  const args = ['chacha20', '--max-bytes', '9MiB', '--streams', '5', '--only', 'words/gaps,words/lagged,nist/runs'];
  const [one, two] = ['1', '2'].map((jobs) => battery([...args, '--jobs', jobs]).report());
  expect(one.verdict).toBe('pass');
  expect(two.findings).toEqual(one.findings);
});

test.each([
  ['hex', Buffer.from(bytesOf(LCG)).toString('hex')],
  ['hex', [...LCG].map((word) => word.toString(16).padStart(8, '0')).join('\n')],
  ['bits', [...LCG].map((word) => word.toString(2).padStart(32, '0')).join('\r\n')],
  ['dieharder', dieharder(32, LCG)],
  [
    'dieharder',
    dieharder(
      31,
      LCG.map((word) => word >>> 1),
    ),
  ],
])('an LCG is caught in %s text', (format, text) => {
  const run = battery(['x.txt', '--only', 'words/lagged-differences'], { files: { 'x.txt': text } });
  expect([run.status, run.report().input.format]).toEqual([1, format]);
});

test('bits keep their places in numbers that fill no whole bytes', () => {
  const text = dieharder(
    31,
    spoilt(200, (word) => (word >>> 1) | 8),
  );
  expect(battery(['-'], { input: text }).finding('words/bit-frequency')).toMatchObject({
    bits: 31,
    witness: { bit: 3 },
  });
});

test('--word-bits sets the words', () => {
  const input = sound(1, 4096).map((byte, index) => (index % 8 === 5 ? byte | 1 : byte));
  const run = battery(['-', '--word-bits', '64', '--only', 'words'], { input });
  expect(run.finding('words/bit-frequency')).toMatchObject({ bits: 64, witness: { bit: 40 } });
});

test('short input runs what it can and says what the rest needs', () => {
  const run = battery(['-'], { input: sound(2, 300) });
  expect(run.status).toBe(0);
  expect(run.finding('words/gaps')).toMatchObject({ status: 'pass', values: { testedBytes: 300 } });
  expect(run.finding('nist/runs').summary).toMatch(/^p = 0\.\d+ in 2,400 bits/);
  expect(run.finding('words/birthday-spacings')).toMatchObject({ status: 'skipped', summary: 'Needs 2 KiB.' });
});

test('input too short for any test is not a pass', () => {
  const run = battery(['-'], { input: sound(3, 5) });
  expect([run.status, run.finding('battery/tested').status]).toEqual([3, 'unknown']);
});

test('terrible input simply fails', () => {
  const run = battery(['-', '--format', 'raw'], { input: Buffer.alloc(200_000, 255) });
  expect([run.status, run.stderr]).toEqual([1, '']);
  expect(run.stdout).not.toMatch(/NaN|null|Infinity/);
});

test.each([
  [[], /name what to test/],
  [['missing.bin'], /missing\.bin/],
  [['chacha21'], /Did you mean "chacha20"/],
  [['-', '--bits', '32'], /--word-bits gives the size/],
  [['-', '--keys', '4'], /--keys needs a subject/],
  [['chacha20', '--only', 'keys'], /--only keys needs --keys N/],
  [['chacha20', '--format', 'hex'], /--format is for a file/],
  [['chacha20', '--word-bits', '24'], /8, 16, 32 or 64/],
  [['chacha20', '--max-bytes', '0'], /at least 1/],
  [['-'], /standard input is empty/],
])('%j is refused', (args, message) => {
  const { status, stderr } = battery(args, { input: '' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a plan's options are read from text, and again from their own output", () => {
  const options = batteryOptions.parse({ maxBytes: '64KiB', wordBits: '16', nistExact: 'true' });
  expect(batteryOptions.parse(options)).toEqual({ maxBytes: 65536, wordBits: 16, nistExact: true });
  expect(batteryOptions.safeParse({ wordBits: '257' }).success).toBe(false);
});
