import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, tcheck } from '../support/cli';

test.each([
  ['check', join(ROOT, 'examples', 'generators', 'rng.c')],
  ['battery', 'aes-ctr', '--max-bytes', '128KiB', '--only', 'words/gaps', '--jobs', '2'],
])('the bundle gives the report that the single modules give: %s', (...args) => {
  expect(existsSync(join(ROOT, 'dist', 'bundle.code'))).toBe(true);
  const [bundled, single] = ['', '1'].map((debug) => tcheck([...args, '--json'], { env: { TCHECK_DEBUG: debug } }));
  expect([bundled.status, bundled.report()]).toEqual([0, single.report()]);
});
