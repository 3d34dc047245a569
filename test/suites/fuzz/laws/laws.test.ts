import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { quietContext } from '../../../../suites/core/context';
import { findingOf, fuzzLaws } from '../../../../suites/fuzz/laws/fuzz';
import { law } from '../../../../suites/fuzz/laws/law';
import { search } from '../../../../suites/fuzz/laws/search';
import type { SideCounts, Spread } from '../../../../suites/fuzz/laws/spread';
import { LAWS } from '../../../../suites/fuzz/laws/table';
import { runLaw } from '../../../../suites/fuzz/laws/trial';

const RUNS = 120;

async function fuzz(id, runs, { asPrinted = false, seed = 1 } = {}) {
  return (await fuzzLaws({ laws: [id], asPrinted, runs }, quietContext({ seed }))).findings[0];
}

test.each(LAWS)('$id holds, and each side of each claim is well hit', async ({ id, claims }) => {
  const { status, witness, values } = await fuzz(id, RUNS);
  expect({ status, witness, runs: values.runs }).toEqual({ status: 'pass', runs: RUNS });
  const hits = Object.entries(values.sides as SideCounts).flatMap(([claim, { met, unmet }]) =>
    claims[claim] === 'iff' ? [met, unmet] : [met],
  );
  expect(Math.min(...hits)).toBeGreaterThan(RUNS / 16);
});

test.each([
  ['delta', ['2', '3', '5', '7']],
  ['mahler-ergodic', ['2', '3', '5', '7']],
  ['derivative-ergodic', ['2', '3', '5', '7']],
  ['no-smooth-multiword', ['2', '3']],
  ['larin', ['2', '3', '5', '7', 'composite']],
  ['analytic', ['2', '3', '5', '7', 'composite']],
])('%s draws the moduli for which it is stated', async (id, primes) => {
  expect(Object.keys(((await fuzz(id, 100)).values.spread as Spread).p)).toEqual(primes);
});

test('the page on the theory names every law', () => {
  const page = readFileSync(join(__dirname, '../../../../docs/theory.md'), 'utf8');
  expect(LAWS.map(({ id }) => id).filter((id) => !page.includes(`\`${id}\``))).toEqual([]);
});

describe('as printed', () => {
  const misprinted = LAWS.filter(({ printed }) => printed).map(({ id }) => id);

  test('there are five misprints', () => {
    expect(misprinted).toEqual([
      'mahler-ergodic',
      'multiword',
      'wreath',
      'knuth-q1-truncated',
      'error-linear-complexity',
    ]);
  });

  test.each(misprinted)('%s is refuted by a small case, on any seed', async (id) => {
    for (const seed of [1, 2, 3]) {
      const { status, values } = await fuzz(id, 2000, { asPrinted: true, seed });
      expect(status).toBe('fail');
      expect(values.counterexample).not.toBeNull();
      expect(JSON.stringify(values.counterexample).length).toBeLessThan(400);
    }
  });
});

describe('a made-up law', () => {
  async function judge(logic, sides, runs) {
    const madeUp = law({
      id: 'made-up',
      title: 'Made up',
      source: 'Nowhere',
      statement: 'Something.',
      claims: { large: logic },
      cases: fc.record({ value: fc.nat(99) }),
      examine: ({ value }) => ({ large: sides(value) }),
    });
    const target = { name: madeUp.id, batchRuns: 50, run: (batch) => runLaw(madeUp, batch) };
    const [tally] = await search([target], { runs }, quietContext());
    return findingOf(madeUp, tally, 'again');
  }

  test('fails where its criterion promises too much', async () => {
    const finding = await judge('if', (value) => ({ criterion: value >= 40, observed: value >= 60 }), 300);
    expect(finding).toMatchObject({ status: 'fail', witness: { value: 40 } });
    expect(finding.replay).toBe(`again --runs ${finding.values.runs}`);
  });

  test('fails where its criterion rules out too much, but only if it is an "if and only if"', async () => {
    const sides = (value) => ({ criterion: value >= 60, observed: value >= 40 });
    expect(await judge('iff', sides, 300)).toMatchObject({ status: 'fail', witness: { value: 40 } });
    expect((await judge('if', sides, 300)).status).toBe('pass');
  });

  test.each([
    ['if', () => ({ criterion: false, observed: false })],
    ['iff', () => ({ criterion: true, observed: true })],
    ['if', () => undefined],
  ])('fails as vacuous if a side of an "%s" is never hit, and is unknown after a few runs', async (logic, sides) => {
    const vacuous = { status: 'fail', summary: expect.stringMatching(/^Vacuous/), values: { counterexample: null } };
    expect(await judge(logic, sides, 300)).toMatchObject(vacuous);
    expect((await judge(logic, sides, 5)).status).toBe('unknown');
  });
});
