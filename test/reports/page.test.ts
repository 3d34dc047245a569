import { PNG } from 'pngjs';
import { renderPage } from '../../reports/page';
import { failureChartsByJob, pValueCharts, trendCharts } from '../../reports/page/charts';
import { pngAddress } from '../../reports/page/png';
import { sectionsOf } from '../../reports/wording';
import { bitPlanes } from '../../suites/core/figures';
import { FIGURES, finding, fullPlan, plan, report, SPLIT } from './samples';

test('a picture decodes to its bitmap', () => {
  const address = pngAddress(bitPlanes([0, 1, 2, 3, 0, 1, 2, 3, 3], 2));
  const { width, height, data } = PNG.sync.read(Buffer.from(address.split(',')[1], 'base64'));
  const opaque = [...data].filter((_, index) => index % 4 === 3).map((alpha) => alpha / 255);
  expect([width, height, opaque.join('')]).toEqual([9, 2, '001100111' + '010101011']);
});

test('the plotting libraries are left out of a page without charts', () => {
  expect(renderPage(report([SPLIT], { figures: FIGURES }), ['library()'])).toContain('<script>library()</script>');
  expect(renderPage(report([SPLIT]), ['library()'])).not.toContain('library()');
});

test('a page of notes does not say that anything passed', () => {
  expect(renderPage(report([finding('input/pairs', 'note')]), [])).toContain('<title>Measured: draft');
});

test('the overview has a row for a prediction too', () => {
  const page = renderPage(plan({ 'check a': [SPLIT], 'predict a': [finding('predict/keystream', 'fail')] }), []);
  expect(page).toMatch(/<h3>Prediction<\/h3>[^]*title="predict\/keystream: /);
});

test('the histogram takes the p-values of every stream, 0 and 1 included', () => {
  const pValues = [[0, 0.05, 0.1], [], [1, 0.95, 0.5, 0.5, 0.5, 0.5, 0.5]];
  const [{ drawing }] = pValueCharts([finding('nist/serial', 'pass', { values: { pValues } }), SPLIT]);
  expect(drawing).toEqual({ kind: 'histogram', counts: [2, 1, 0, 0, 0, 5, 0, 0, 0, 2] });
});

test('bytes to failure count only findings that failed', () => {
  const sections = sectionsOf(fullPlan());
  expect(failureChartsByJob(sections)[0].drawing).toEqual({ kind: 'lengths', rows: [['battery c', Math.log2(768)]] });
  const passed = { ...sections[0], findings: [finding('words/gaps', 'pass', { values: { bytes: 64 } })] };
  expect(failureChartsByJob([passed])).toEqual([]);
});

test('trends need two runs, and leave a gap where a job did not run', () => {
  const [first, second] = fullPlan().history;
  expect(trendCharts([first])).toEqual([]);
  expect(trendCharts([{ ...first, batteries: [] }, second]).at(-1).drawing).toMatchObject({
    series: [{ name: 'battery c', values: [null, 9] }],
  });
});
