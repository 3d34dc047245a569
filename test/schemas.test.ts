import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { globSync } from 'tinyglobby';
import { parse } from 'yaml';
import { DESIGNS } from '../generators/catalogue';
import { jsonSchema } from '../scripts/build-schemas';
import { fullPlan, renderJson } from './reports/samples';
import { ROOT, tcheck } from './support/cli';

const published = (name) => JSON.parse(readFileSync(join(ROOT, 'schemas', `${name}.schema.json`), 'utf8'));
const ajv = new Ajv({ strict: true, allowUnionTypes: true });
for (const name of ['design', 'plan', 'report']) ajv.addSchema(published(name), name);
const faults = (name, data) => (ajv.validate(name, data) ? [] : ajv.errors);

test.each(['design', 'plan', 'report'])('the published %s schema is current (npm run schemas)', (name) => {
  expect(published(name)).toEqual(JSON.parse(JSON.stringify(jsonSchema(name))));
});

test('every design of the catalogue validates', () => {
  expect(Object.values(DESIGNS).flatMap((design) => faults('design', design))).toEqual([]);
});

test.each(globSync('examples/**/*.yaml', { cwd: ROOT, ignore: ['**/node_modules'] }))('%s validates', (path) => {
  const data = parse(readFileSync(join(ROOT, path), 'utf8'));
  expect(faults('jobs' in data ? 'plan' : 'design', data)).toEqual([]);
});

test.each([
  ['check --expr x*x --bits 8', {}],
  ['measure bits.txt --periodic', { 'bits.txt': '1111111100000111' }],
  ['battery --expr 5*x+1 --bits 32 --max-bytes 4KiB', {}],
  ['fuzz --law delta --runs 20', {}],
  ['run plan.yaml --history history', { 'plan.yaml': 'jobs: [{ check: lcg, bits: 8 }]' }],
])('the report of "%s" validates, and so do its designs', (command, files) => {
  const report = tcheck([...command.split(' '), '--json'], { files }).report();
  expect(faults('report', report)).toEqual([]);
  const designs = [report, ...(report.jobs ?? [])].flatMap(({ subject }) => subject.design ?? []);
  expect(designs.flatMap((design) => faults('design', design))).toEqual([]);
});

test('a report with changes validates', () => {
  expect(faults('report', JSON.parse(renderJson(fullPlan())))).toEqual([]);
});

test.each([
  ['design', { kind: 't-function', bits: 8, update: 'x + 1', ouptut: 'x' }],
  ['design', { kind: 'abc', bits: 8, update: 'x + 1' }],
  ['design', { kind: 't-function', bits: [8], update: 'x + 1' }],
  ['plan', { jobs: [{ chekc: 'lcg' }] }],
  ['report', { ...fullPlan(), verdict: 'fine' }],
])('a faulty %s does not validate (%#)', (name, data) => {
  expect(faults(name, data)).not.toEqual([]);
});
