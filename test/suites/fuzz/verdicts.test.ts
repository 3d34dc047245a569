import { quietContext } from '../../../suites/core/context';
import { findingOf as ofLaw, fuzzLaws } from '../../../suites/fuzz/laws/fuzz';
import { sideTag } from '../../../suites/fuzz/laws/spread';
import { MAX_NAMED } from '../../../suites/fuzz/parameters/counterexample';
import { findingOf as ofDraws } from '../../../suites/fuzz/parameters/findings';

test.each([
  ['if', 1, 0, 1, 'pass'],
  ['iff', 1, 1, 2, 'pass'],
  ['iff', 199, 0, 199, 'unknown'],
  ['iff', 200, 0, 200, 'fail'],
  ['if', 0, 199, 199, 'unknown'],
  ['if', 0, 200, 200, 'fail'],
])('an "%s" whose criterion was met %i times and missed %i times in %i runs: %s', (logic, met, unmet, runs, status) => {
  const tags = { [sideTag('claim', true)]: met, [sideTag('claim', false)]: unmet };
  const finding = ofLaw({ id: 'law', claims: { claim: logic } }, { runs, tags, shrinks: 0 }, 'again');
  expect(finding).toMatchObject({ status, evidence: 'sampled', values: { runs, sides: { claim: { met, unmet } } } });
});

const drawn = (statuses, more = {}) =>
  ofDraws({ id: 'state/period', runs: 8, refused: 0, complete: false, statuses, ...more });

test.each([
  [{ pass: 8 }, {}, 'pass sampled'],
  [{ pass: 8 }, { complete: true }, 'pass exhaustive'],
  [{ pass: 7 }, { complete: true, refused: 1 }, 'pass exhaustive'],
  [{ pass: 7, note: 1 }, { complete: true }, 'pass sampled'],
  [{ pass: 7, unknown: 1 }, { complete: true }, 'unknown sampled'],
  [{}, { refused: 8 }, 'unknown sampled'],
  [{ note: 4, skipped: 4 }, {}, 'skipped sampled'],
  [{}, {}, undefined],
])('draws of parameters that gave %j, with %j, are %s', (statuses, more, outcome) => {
  const finding = drawn(statuses, more);
  expect(finding && `${finding.status} ${finding.evidence}`).toBe(outcome);
});

test('the draws are counted, and a counterexample fails whatever the design expects', () => {
  const { values, summary } = drawn({ pass: 5, unknown: 2 }, { refused: 1 });
  expect([values, summary]).toEqual([
    { runs: 8, undecided: 2, refused: 1 },
    expect.stringContaining('Another 1 did not'),
  ]);
  const counterexample = {
    values: { C: '3' },
    finding: { status: 'fail', expected: 'fail', summary: 'So.', values: { a: 1 } },
  };
  expect(drawn({ pass: 7 }, { counterexample })).toEqual({
    status: 'fail',
    summary: 'Fails for C = 3. So.',
    values: { a: 1, runs: 8, counterexample: { C: '3' } },
  });
});

describe('the laws that are run', () => {
  const run = (laws, more = {}, context = {}) =>
    fuzzLaws({ laws, asPrinted: false, runs: 1, ...more }, quietContext(context));
  const idsOf = async (...args) => (await run(...args)).findings.map(({ id }) => id);

  test('are those that are named, selected and, if asked for, misprinted', async () => {
    expect(await idsOf(['law/rivest', 'anf'])).toEqual(['law/rivest', 'law/anf']);
    expect(await idsOf([], {}, { only: ['law/rivest'] })).toEqual(['law/rivest']);
    expect(await idsOf([], { asPrinted: true }, { only: ['law/mahler'] })).toEqual(['law/mahler-ergodic']);
  });

  test('are never none, which would read as a pass', async () => {
    await expect(run(['rivets'])).rejects.toThrow('Did you mean "rivest"?');
    await expect(run(['rivest'], { asPrinted: true })).rejects.toThrow('has no misprinted form');
    await expect(run(['rivest'], {}, { only: ['state'] })).rejects.toThrow('leaves no law');
  });
});

test('a counterexample fails a law, whichever sides were met', () => {
  const failure = { claim: 'claim', criterion: true, example: { x: 1 } };
  const finding = ofLaw({ id: 'law', claims: { claim: 'if' } }, { runs: 1, tags: {}, shrinks: 0, failure }, 'again');
  expect(finding).toMatchObject({ status: 'fail', witness: { x: 1 }, values: { counterexample: { x: 1 } } });
});

test('a counterexample names its values only if they are few', () => {
  const summaryOf = (count) => {
    const values = Object.fromEntries(Array.from({ length: count }, (_, index) => [`d_${index}`, '0']));
    return drawn({}, { counterexample: { values, finding: { summary: 'So.' } } }).summary;
  };
  expect([0, MAX_NAMED, MAX_NAMED + 1].map(summaryOf)).toEqual([
    'So.',
    expect.stringMatching(/^Fails for d_0 = 0/),
    'So.',
  ]);
  expect(drawn({ pass: 8 }).summary).toBe('No counterexample in 8 draws.');
});
