import { givenUp } from '../../../harness/queue/patience';

const job = { id: 'j', kind: 'check', options: {}, only: [], seed: 1, timeout: 60 } as const;
const target = { source: { plugin: 'p.js' }, name: 'p' };

test.each([
  [false, { unserved: 59 }, undefined],
  [false, { unserved: 61 }, /^unknown No worker started.*timeout of 60 s/],
  [true, { unserved: 61 }, /^fail .*worker was lost.*timeout of 60 s/],
  [false, { overtime: 5 }, /^unknown No worker started.*plan's 5 s/],
  [true, { overtime: 5 }, undefined],
  [true, { overtime: 5, unserved: 6 }, /^fail .*worker was lost.*plan's 5 s/],
  [false, { unserved: 29, passedOver: 29 }, undefined],
  [false, { unserved: 31, passedOver: 31 }, /^fail .*--plugin/],
])('started: %s, with %j', (started, attendance, expected) => {
  const [found] =
    givenUp({ ...job, target }, started, { unserved: 0, passedOver: 0, ...attendance })?.result.findings ?? [];
  expect(found && `${found.status} ${found.summary}`).toEqual(expected && expect.stringMatching(expected));
});
