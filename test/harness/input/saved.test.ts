// Tables, dumps and archives as people save them: nothing is dropped or added without a word.
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { tcheck } from '../../support/cli';
import { lines, noise, read, utf16, wordsOf } from './support';

const DATA = noise(800);
const [HEX, WORDS] = [DATA.toString('hex'), wordsOf(DATA, Uint32Array)];
const table = (heading, row) => lines([heading, ...WORDS.map(row)]);
const VALUE = { column: 'value' };
const whole = { hex: HEX, warnings: [] };

describe('labels', () => {
  const labelled = (label) => table('label,value', (word, at) => `${label(at)},${word}`);

  test.each([
    ['Cyrillic', labelled(() => 'первая проба')],
    ['Chinese', labelled((at) => `试验样本${at}`)],
    ['UTF-16', utf16(labelled(() => 'первая проба'))],
    [
      'an old code page',
      Buffer.from(
        labelled(() => 'été à Nîmes'),
        'latin1',
      ),
    ],
    ['a # in front of some', labelled((at) => (at % 7 === 0 ? `#run${at}` : `run${at}`))],
    ['a # in front of all', labelled((at) => `#${at}`)],
    ['a # inside', labelled((at) => `run # ${at}`)],
  ])('may be %s', async (_, content) => {
    expect(await read(content, VALUE)).toMatchObject(whole);
  });

  test('a row that is commented out is skipped, with a warning', async () => {
    const content = table('index,value', (word, at) => `${at},${word}${at === 5 ? '\n#6,12345' : ''}`);
    expect(await read(content, VALUE)).toMatchObject({ hex: HEX, warnings: [expect.stringContaining('line 8')] });
  });
});

describe('a damaged first row', () => {
  test.each([
    ['index,label,value', '0,run,about 577090037', (word, at) => `${at},run,${word}`],
    ['index,label,value', '0,run', (word, at) => `${at},run,${word}`],
    ['label,value', 'run,timeout', (word) => `run,${word}`],
    ['label,value', 'first,', (word) => `first,${word}`],
  ])('is refused under %s: %s', async (heading, first, row) => {
    await expect(read(table(`${heading}\n${first}`, row), VALUE)).rejects.toThrow(/line 2,/);
  });

  test('gets a warning where it could be a heading', async () => {
    const { warnings } = await read(table('value\nabout 577090037', (word) => word));
    expect(warnings).toEqual([expect.stringContaining('line 2 is taken for a heading')]);
  });
});

describe("pandas' header 0", () => {
  const content = table('0', (word) => word);

  test('is a name if --column says so', async () => {
    expect(await read(content, { column: '0' })).toMatchObject(whole);
    expect(
      await read(
        table('0,1', (word) => `77777,${word}`),
        { column: '1' },
      ),
    ).toMatchObject(whole);
  });

  test('is not guessed at in a CSV file, and is a word with a warning in any other', async () => {
    const done = tcheck(['stream', 't.csv'], { files: { 't.csv': content } });
    expect(done).toMatchObject({ status: 2, stderr: expect.stringContaining('--column 0') });
    expect(await read(content)).toMatchObject({ hex: `00000000${HEX}`, warnings: [expect.stringContaining('pandas')] });
  });
});

describe('gzip members', () => {
  const [first, second] = [gzipSync(DATA.subarray(0, 400)), gzipSync(DATA.subarray(400))];

  test.each([1, 512, 65536 - first.length, 200_000])('go on after %d bytes of padding', async (length) => {
    const padding = Buffer.alloc(length);
    expect(await read(Buffer.concat([first, padding, second, padding]))).toMatchObject(whole);
  });

  test('are refused if something else follows the padding', async () => {
    await expect(read(Buffer.concat([first, Buffer.alloc(9), DATA]))).rejects.toThrow(/damaged/);
  });
});

test.each(['', '-b', '-d', '-x', '-tx1', '-tu1', '-td4', '-tu8', '-w4 -tu4', '-Ad -tx1'])(
  'od %s is read',
  async (flags) => {
    const zeros = Buffer.alloc(96);
    for (const input of [DATA.subarray(3), Buffer.concat([zeros, DATA]), Buffer.concat([DATA, zeros, DATA])]) {
      const dump = execFileSync('od', flags.split(' ').filter(Boolean), { input });
      expect(await read(dump)).toMatchObject({ format: 'dump', hex: input.toString('hex') });
    }
  },
);

test('source code in another language is told how to pipe its output', () => {
  const done = tcheck(['battery', 'g.rs'], { files: { 'g.rs': 'pub fn next(x: u32) -> u32 { x * 69069 + 1 }\n' } });
  expect(done).toMatchObject({ status: 2, stderr: expect.stringMatching(/is Rust.*pipe/) });
});
