import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { writeReportFiles } from '../../harness/cli/report-files';
import { printable } from '../../reports/text/printable';
import { scratch } from '../support/cli';
import { FIGURES, finding, fullPlan, REGRESSION, HOSTILE_TEXT, hostileReports, plan, report, SPLIT } from './samples';

const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((part) => `--disable-${part}`);

let browser;
beforeAll(async () => {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('These tests need chromium on the PATH.');
  browser = await chromium.launch({ executablePath, args: QUIET });
});
afterAll(() => browser?.close());

/** Errors, and requests for anything but the page itself. */
const problems = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(problems.splice(0)).toEqual([]);
});

async function open(shown, options = {}, hash = '') {
  const folder = scratch();
  await writeReportFiles(shown, folder);
  const address = pathToFileURL(join(folder, 'index.html')).href;
  const page = await browser.newPage({ offline: true, ...options });
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => problems.push(message.text()));
  page.on('request', (request) => request.url().startsWith(address) || problems.push(request.url()));
  await page.goto(address + hash);
  return Object.assign(page, { folder });
}

test('shows the verdict and the witness of a failure on the first screen', async () => {
  const page = await open(report([finding('update/bijective', 'pass'), SPLIT]));
  for (const text of ['1 failed, 1 passed', SPLIT.summary, 'comes back after 140737488355328 steps', SPLIT.replay]) {
    const { y, height } = await page.getByText(text).first().boundingBox();
    expect(y + height).toBeLessThan(page.viewportSize().height);
  }
});

test('draws every kind of plot', async () => {
  const page = await open(fullPlan(), {}, '#job-3');
  const drawn = await page.$$eval('.figures > figure', (figures) =>
    figures
      .filter(
        (figure) => figure.querySelector('svg :is(circle, rect, path)') ?? figure.querySelector('img')?.naturalWidth,
      )
      .map((figure) => figure.firstElementChild.textContent),
  );
  expect(drawn).toEqual([
    ...['a', 'b', 'c', 'Bytes to failure'],
    ...['Failed and undecided findings', 'Smallest corrected p-value', 'Bytes to failure'],
    ...['Pairs', 'Bit planes', 'Period of each bit', 'Linear complexity of each bit', '2-adic complexity of each bit'],
    ...["Knuth's Q1", 'Bytes to failure', 'P-values of all tests'],
  ]);
});

test('marks a value outside its bounds, and a deviation above the limit', async () => {
  const page = await open(report([], { figures: FIGURES }));
  const marked = (name) => page.getByRole('img', { name }).locator('[fill="var(--fail)"]').allTextContents();
  expect(await marked('Period of each bit')).toEqual(['bit 3: 8']);
  expect(await marked("Knuth's Q1")).toEqual(['k = 3: 1.40 of the limit']);
});

test('a cell of the matrix opens its finding', async () => {
  const page = await open(fullPlan());
  await page.getByTitle('update/single-cycle: fail').click();
  expect(await page.locator('.job[open] .finding[open]').innerText()).toContain('The parity at bit 47 is even.');
});

test('a job opens from the keyboard, and without scripts', async () => {
  for (const javaScriptEnabled of [true, false]) {
    const page = await open(fullPlan(), { javaScriptEnabled });
    await page.locator('#job-1 > summary').press('Enter');
    expect(await page.locator('#job-1 .body').innerText()).toContain('About state/pairs.');
  }
});

test('fits a phone', async () => {
  const page = await open(hostileReports('w'.repeat(200))[1], { viewport: { width: 360, height: 700 } }, '#job-1.0');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('shows what changed without scrolling sideways on a phone', async () => {
  const changes = [{ ...REGRESSION, summary: `The hash was ${'a'.repeat(60)}.` }];
  const page = await open({ ...fullPlan(), changes }, { viewport: { width: 360, height: 700 } });
  expect(await page.locator('#changes .scroll').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});

test('follows a dark screen, and still prints on white', async () => {
  const page = await open(fullPlan(), { colorScheme: 'dark' });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe('rgb(17, 21, 27)');
  await page.emulateMedia({ media: 'print' });
  expect(await background()).toBe('rgb(255, 255, 255)');
});

test('prints the evidence of closed findings, and closes them again', async () => {
  const page = await open(report([finding('update/bijective', 'pass')]));
  await page.evaluate(() => addEventListener('beforeprint', () => (document.title = document.body.innerText)));
  await page.pdf();
  expect(await page.title()).toContain('Replay');
  expect(await page.locator('.finding[open]').count()).toBe(0);
});

test("users' text stays text in the page and in JUnit's XML", async () => {
  for (const shown of hostileReports(HOSTILE_TEXT)) {
    const page = await open(shown, {}, '#job-1.0');
    expect(await page.locator('h1').textContent()).toBe(printable(HOSTILE_TEXT));
    expect(await page.locator('img:not([src^="data:"]), [onerror]').count()).toBe(0);
    const name = await page.evaluate(
      (xml) => new DOMParser().parseFromString(xml, 'text/xml').querySelector('testcase').getAttribute('classname'),
      readFileSync(join(page.folder, 'junit.xml'), 'utf8'),
    );
    expect(name).toBe(printable(HOSTILE_TEXT));
  }
});

test('builds only what is in view of 1,000 jobs, and finds any of them', async () => {
  const findings = Array.from({ length: 30 }, (_, index) => finding(`state/${index}`, index ? 'pass' : 'fail'));
  const page = await open(plan(Object.fromEntries(Array.from({ length: 1000 }, (_, job) => [`C=${job};`, findings]))));
  expect(await page.locator('*').count()).toBeLessThan(15_000);
  await page.fill('input', 'c=987;');
  await page.click('.job:not([hidden]) > summary');
  await page.waitForSelector('#job-988 svg');
  expect(await page.locator('.job:not([hidden]) .finding').count()).toBe(30);
});
