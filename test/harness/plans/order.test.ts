import { acceptOrder } from '../../../harness/queue/order';
import { VERSION } from '../../../harness/system/version';

const job = { id: 'j', kind: 'battery', options: {}, only: [], seed: 1, timeout: 5 };
const plugin = { source: { plugin: 'theirs.js' }, name: 'p' };
const accept = (changes, version = VERSION) =>
  acceptOrder({ version, runId: 'r', job: { ...job, ...changes } }, new Map([['known', 'mine.js']]));

test("a plug-in's path comes from the worker, never from the queue", () => {
  expect(accept({ target: plugin, revision: 'known' }).target).toEqual({ source: { plugin: 'mine.js' }, name: 'p' });
});

test.each([
  [{ target: plugin, revision: 'other' }, /has no plug-in/],
  [{ target: { ...plugin, source: { ...plugin.source, catalogue: 'lcg' } } }, /unknown key/],
  [{ target: { file: 'data.bin' } }, /unknown key "file"/],
  [{ options: { corpus: 'folder' } }, /opens no file/],
])('refuses order %#', (changes, message) => {
  expect(() => accept(changes)).toThrow(message);
});

test('refuses an order of another version', () => {
  expect(() => accept({}, '0.0.1')).toThrow(/another version/);
});
