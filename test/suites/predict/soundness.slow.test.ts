import { resolveDesign } from '../../../generators/design/resolve';
import { designSubject } from '../../../generators/keystream';
import { type Machine, referenceMachine, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { quietContext } from '../../../suites/core/context';
import { Random } from '../../../suites/core/random';
import { predictSubject } from '../../../suites/predict';
import type { PredictionFinding } from '../../../suites/predict/findings';
import { BoxSearch } from '../../../suites/predict/lattice/box';
import { cipher, take } from '../../support/plugins';
import { machineOf, mixedWords } from '../proofs/random-steps';
import { findingOf, hex, streamOf } from './support';

const RUNS = Number(process.env.TCHECK_FUZZ_RUNS ?? 40);
const SHAPES = [[10], [5, 6], [4, 3, 4]];
const LCG = { bits: 64, update: '6364136223846793005*x + 1442695040888963407', output: 'x >> 32', outputBits: 32 };
const START = { start: '0x123456789abcdef1' };

/** The keystream of every start, in hex. */
function allStreams(machine: Machine, bytes: number): string[] {
  const { next, output } = referenceMachine(machine);
  const positions = range(2 ** stateBits(machine)).map((state) => ({ state: BigInt(state), clock: 0n }));
  const [images, words] = [positions.map((at) => Number(next(at).state)), positions.map((at) => Number(output(at)))];
  return images.map((_, start) => {
    const stream = new Uint8Array(bytes);
    for (let bit = 0, state = start; bit < 8 * bytes; bit++) {
      stream[bit >> 3] |= ((words[state] >> (bit % machine.outputBits)) & 1) << (bit & 7);
      if ((bit + 1) % machine.outputBits === 0) state = images[state];
    }
    return hex(stream);
  });
}

it('says of random small machines what trying every start says', async () => {
  const tally = { predicted: 0, ambiguous: 0, foreign: 0 };
  for (const run of range(RUNS)) {
    const [random, widths] = [new Random(`predict ${run}`), SHAPES[run % SHAPES.length]];
    const { graph, mixed, output } = mixedWords(random, widths);
    const machine = machineOf(graph, widths, mixed, output, Math.min(output.bits, 1 + random.below(7)));
    const length = random.oneOf([1, 2, 4, 12]);
    const streams = allStreams(machine, length + 16);
    const seen =
      run % 4 === 3
        ? random
            .bits(8 * length)
            .toString(16)
            .padStart(2 * length, '0')
        : random.oneOf(streams).slice(0, 2 * length);
    const futures = new Set(
      streams.filter((stream) => stream.startsWith(seen)).map((stream) => stream.slice(2 * length)),
    );
    const design = resolveDesign({ kind: 't-function', bits: 8, update: 'x' });
    const subject = designSubject({ ...design, machine, withParameterWords: () => machine });
    const context = quietContext({ only: ['predict/keystream'] });
    const { findings } = await predictSubject(subject, { keystream: Buffer.from(seen, 'hex') }, context);
    const {
      summary,
      values: { next, states, moreBytes },
    } = findings[0] as PredictionFinding;
    const outcome = next ? 'predicted' : states === 0 ? 'foreign' : 'ambiguous';
    tally[outcome]++;
    if (next) expect([run, ...futures]).toEqual([run, next]);
    else if (states === 0) expect([run, futures.size]).toEqual([run, 0]);
    else expect([run, summary, moreBytes > 0, futures.size > 1]).toEqual([run, summary, true, true]);
  }
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(RUNS / 20);
});

it('lists the points of a lattice in a box as a search of the box does', () => {
  for (const run of range(RUNS)) {
    const random = new Random(`box ${run}`);
    const lengths = range(3).map(() => 2 + random.below(4));
    const modulus = 2 + random.below(90);
    const [a, b, c, d] = range(4).map(() => random.below(modulus));
    const rows = [
      [1, a, b],
      [0, modulus, 0],
      [0, 0, modulus],
    ].map((row) => row.map(BigInt));
    const box = new BoxSearch(rows, lengths);
    const found = [...box.lines([0, c, d].map(BigInt), () => undefined)].flatMap(({ first, last }) =>
      range(Number(last) + 1).map((k) => first.map((entry, at) => entry + BigInt(k) * box.step[at]).join()),
    );
    const [xs, ys, zs] = lengths.map((length) => range(2 ** length));
    const expected = xs.flatMap((x) =>
      ys
        .filter((y) => (a * x + c - y) % modulus === 0)
        .flatMap((y) => zs.filter((z) => (b * x + d - z) % modulus === 0).map((z) => [x, y, z].join())),
    );
    expect(found.sort()).toEqual(expected.sort());
  }
});

it('does not count on a sparse direction of a lattice to thin out a dense one', () => {
  const rows = [
    [1n, 0n, 0n],
    [0n, 1n, 0n],
    [0n, 0n, 1n << 60n],
  ];
  expect(new BoxSearch(rows, [10, 10, 10]).size(false)).toBeGreaterThan(2 ** 20);
});

describe('where the verdict turns', () => {
  it('gives a state that makes the input again', async () => {
    const stream = await streamOf({ ...LCG, ...START }, 5000);
    expect((await findingOf(LCG, stream)).values).toMatchObject({
      state: String(BigInt(START.start)),
      words: { x: START.start },
    });
  });

  it('claims nothing when one late byte is wrong', async () => {
    const stream = await streamOf({ ...LCG, ...START }, 5000);
    stream[4999] ^= 1;
    expect(await findingOf(LCG, stream)).toMatchObject({ status: 'unknown', values: { states: 0 } });
  });

  it('asks for as many more bytes as then suffice', async () => {
    const stream = await streamOf({ ...LCG, ...START }, 64);
    let length = 3;
    for (let asked = 0; asked < 3; asked++)
      length += (await findingOf(LCG, stream.subarray(0, length))).values.moreBytes ?? 0;
    expect(length).toBeGreaterThanOrEqual(8);
    expect(length).toBeLessThanOrEqual(12);
    expect((await findingOf(LCG, stream.subarray(0, length))).values.next).toBe(
      hex(stream.subarray(length, length + 16)),
    );
  });

  it('follows an input that ends inside a word, has big-endian words, or begins later in a control list', async () => {
    const stream = await streamOf({ ...LCG, ...START }, 48);
    expect((await findingOf(LCG, stream.subarray(0, 19))).values.next).toBe(hex(stream.subarray(19, 35)));
    const swapped = Buffer.from(stream).swap32();
    expect((await findingOf(LCG, swapped.subarray(0, 32))).values.next).toBe(hex(swapped.subarray(32)));
    const wreath = { kind: 'wreath', bits: 32, control: [41, 7, 84], update: 'c ^ (5*x + 3)' };
    const late = (await streamOf(wreath, 56)).subarray(8);
    expect((await findingOf(wreath, late.subarray(0, 32))).values).toMatchObject({
      step: 2,
      next: hex(late.subarray(32)),
    });
  });

  it('guesses up to the budget and no further', async () => {
    const square = { bits: 40, update: 'x + (x*x | 5)', output: 'x >> 20', outputBits: 20 };
    expect(await findingOf(square, undefined, 2 ** 20)).toMatchObject({ status: 'fail', values: { work: 20 } });
    const short = await findingOf(square, undefined, 2 ** 20 - 1);
    expect(short).toMatchObject({
      status: 'unknown',
      values: { work: 20 },
      summary: expect.stringContaining('no proof of security'),
    });
  });

  it("reports of its own keystream bytes that suffice, and ignores the design's start", async () => {
    for (const seed of [1, 2, 3]) {
      const { values } = await findingOf({ ...LCG, ...START }, undefined, undefined, seed);
      expect(values.state).not.toBe(String(BigInt(START.start)));
      const stream = await streamOf({ ...LCG, start: values.state }, values.bytesUsed + 16);
      expect(values.next).toBe(hex(stream.subarray(-16)));
      expect((await findingOf(LCG, stream.subarray(0, values.bytesUsed))).values.next).toBe(values.next);
      expect((await findingOf(LCG, stream.subarray(0, values.bytesUsed - 1))).status).toBe('unknown');
    }
  });
});

it.each(['aes-ctr', 'chacha20'])('never predicts %s', async (name) => {
  const subject = await cipher(name);
  const keystream = take(await subject.open(), 4096);
  for (const options of [{}, { keystream }])
    expect((await predictSubject(subject, options, quietContext())).findings).toMatchObject([
      { status: 'unknown' },
      { status: 'unknown' },
    ]);
  for (const spec of [
    LCG,
    { bits: 64, update: 'x ^ rotl(x, 7) ^ rotl(x, 19)' },
    { bits: 32, update: 'x + (x*x | 5)', output: 'x >> 16', outputBits: 16 },
  ])
    expect(await findingOf(spec, keystream)).toMatchObject({ status: 'unknown', values: { states: 0 } });
});

it('names the words that are linear in full before those that are in part', async () => {
  const update = ['b', '(a & 0x7fffffff) ^ rotl(b, 7) ^ (b >> 3)'];
  const spec = { kind: 'multiword', bits: 32, words: ['a', 'b'], update, output: 'b + ((a & 0x7fffffff) >> 8)' };
  expect((await findingOf(spec, undefined, 2 ** 8)).summary).toContain('linear over GF(2) in b, 31 bits of a,');
});

it('speaks of one guessed bit in the singular', async () => {
  const spec = { bits: 8, update: '5*x + 1', output: 'x >> 1', outputBits: 7 };
  expect((await findingOf(spec)).summary).toContain('only 1 bit needs a guess');
});
