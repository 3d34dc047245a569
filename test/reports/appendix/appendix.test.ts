import { keyedWreath } from '../../../bench/keyed-ciphers';
import { DESIGNS } from '../../../generators/catalogue';
import { appendixOf } from '../../../reports/appendix';
import { renderGp } from '../../../reports/appendix/gp';
import { renderProofsTex } from '../../../reports/appendix/tex';
import { renderPage } from '../../../reports/page';
import { reportOn } from './report';

test.each([
  ['x + (x*x | C)', "x{}'  &= x+(x^{2}\\vee C)"],
  ['C - (x - 1) * (x - 3)', 'C- (x- 1)\\cdot (x- 3)'],
  ['x - (C + x*x*x)', 'x- (C+x^{3})'],
  ['(x*x + 1)**2 ^ (x & C)', '(x^{2}+1)^{2}\\oplus (x\\wedge C)'],
  ['x + ((x + C) >> 3)', '\\lfloor (x+C)/2^{3}\\rfloor'],
])('%s keeps its brackets in mathematical notation', async (update, tex) => {
  const report = await reportOn({ kind: 't-function', bits: 8, params: { C: 5 }, update }, {}, ['update']);
  expect(renderProofsTex(report)).toContain(tex);
});

test('the document, the page and the script show the same theorems and computations', async () => {
  const report = await reportOn(keyedWreath(), { forAll: true }, ['update', 'state/period']);
  const [tex, page, script] = [renderProofsTex(report), renderPage(report, []), renderGp(report)];
  expect(tex).toContain('C &= k_{0}\\vee 5');
  expect(tex).toContain('For every key and IV, the period is $2^{32}$');
  expect(tex).toContain('\\notes{Theorem~7.3}');
  expect(page).toMatch(/<b>Theorem A4<\/b> \(state\/period\)/);
  expect(page).toContain('[1, Theorem 7.3]');
  for (const text of [tex, page, script]) expect(text).toMatch(/C1[^]*2305843/);
});

test('what is measured in a smaller model, or left open, is no theorem', async () => {
  const report = await reportOn(DESIGNS['wreath-odd-sum'], {}, ['state/pairs', 'state/knuth-q1', 'state/period']);
  const [{ theorems, open }] = appendixOf(report).chapters;
  expect([theorems.map(({ title }) => title), open]).toEqual([['state/period'], ['state/knuth-q1']]);
  expect(renderProofsTex(report)).not.toContain('smaller model');
});
