import { faultIn, tryFamily } from '../../../../scripts/family-fuzzer/compare';
import { smallFamily } from '../../../../scripts/family-fuzzer/families';
import type { Finding } from '../../../../suites/core/finding';

const FAMILIES = 200;
const trials: Awaited<ReturnType<typeof tryFamily>>[] = [];

beforeAll(async () => {
  for (let seed = 0; seed < FAMILIES; seed++) trials.push(await tryFamily(seed));
}, 300_000);

test('status, share, condition and suggestion agree with trying every value', () => {
  expect(trials.flatMap(({ disagreement }) => disagreement ?? [])).toEqual([]);
  const count = (isOne: (finding: Finding) => unknown): number => trials.filter(({ finding }) => isOne(finding)).length;
  expect(count(({ status }) => status === 'pass')).toBeGreaterThan(FAMILIES / 8);
  expect(count(({ values }) => values.condition)).toBeGreaterThan(FAMILIES / 10);
  expect(count(({ status }) => status === 'unknown')).toBeLessThan(FAMILIES / 20);
});

test('the comparison notices a false pass, share, condition and suggestion', () => {
  const seed = trials.findIndex(
    ({ finding: { values } }) => / when [AB] is odd$/.test(String(values.condition)) && values.share !== '1/1',
  );
  const [family, { finding }] = [smallFamily(seed), trials[seed]];
  const withValues = (values: Finding['values']): Finding => ({ ...finding, values: { ...finding.values, ...values } });
  expect(faultIn(family, { ...finding, status: 'pass' })).toBe('the status');
  expect(faultIn(family, withValues({ share: '1/1' }))).toBe('the share');
  expect(faultIn(family, withValues({ condition: String(finding.values.condition).replace('odd', 'even') }))).toBe(
    'the condition',
  );
  expect(faultIn(family, { ...finding, suggestion: 'Replace A by 0 and B by 0.' })).toBe('the suggestion');
});
