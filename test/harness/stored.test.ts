import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseLongJson } from '../../harness/load/long-json';
import { jsonPieces } from '../../reports/formats/json';
import { finding, plan, renderJson } from '../reports/samples';
import { scratch, tcheck } from '../support/cli';

const chunked = (text, size) => text.match(new RegExp(`[^]{1,${size}}`, 'g'));

test('JSON in chunks parses as it does whole', () => {
  const tricky = fc.string({ unit: fc.constantFrom(...'"\\[]{}a') });
  const value = fc.oneof(fc.jsonValue(), fc.dictionary(tricky, fc.array(fc.dictionary(tricky, fc.array(tricky)))));
  const property = fc.property(value, fc.integer({ min: 1, max: 40 }), (data, size) => {
    expect(JSON.stringify(parseLongJson(chunked(JSON.stringify(data), size)))).toBe(JSON.stringify(data));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each(['{"a": [{"b": 1}', '{"a": [{"b": 1]]}', '{"a": [{} {}]}', '{"a": "}', ']'])('%s is refused', (text) => {
  expect(() => parseLongJson([text])).toThrow();
});

test('a report in pieces is the same text as one made whole', () => {
  const long = finding('nist/runs', 'pass', { values: { pValues: Array(100_000).fill(0.5) } });
  const report = { ...plan({ a: [long, long, long] }), warnings: [] };
  const whole = JSON.stringify(report, (key, value) => (key === 'figures' ? undefined : value), 2);
  expect([[...jsonPieces(report)].length > 1, renderJson(report) === `${whole}\n`]).toEqual([true, true]);
});

test('a report of more than 256 MiB is a baseline', () => {
  const cwd = scratch({ 'plan.json': { jobs: [{ check: 'counter', only: 'update' }] } });
  const [head, tail] = tcheck(['run', 'plan.json', '--json'], { cwd }).stdout.split('"findings": [');
  const bulk = JSON.stringify(
    finding('nist/runs', 'pass', { evidence: 'sampled', values: { p: '0'.repeat(2 ** 22) } }),
  );
  const file = openSync(join(cwd, 'large.json'), 'w');
  for (const piece of [head, '"findings": [', ...Array(65).fill(`${bulk},`), tail]) writeSync(file, piece);
  closeSync(file);
  expect(statSync(join(cwd, 'large.json')).size).toBeGreaterThan(2 ** 28);
  expect(tcheck(['run', 'plan.json', '--json', '--baseline', 'large.json'], { cwd }).report().changes).toEqual([]);
});
