import { clientOptions } from '../../../harness/queue/redis';
import { tcheck } from '../../support/cli';

test('the URL gives the user, and its password wins over that of the environment', () => {
  const optionsOf = (url) => clientOptions(new URL(url), 'outer');
  expect(optionsOf('redis://ci@localhost/2')).toMatchObject({ username: 'ci', password: 'outer', port: 6379, db: 2 });
  expect(optionsOf('redis://:a%2Fb@localhost:7')).toMatchObject({ username: undefined, password: 'a/b', port: 7 });
});

test('TLS names the server, unless the URL has only its address', () => {
  const tlsOf = (url) => clientOptions(new URL(url)).tls;
  expect(['rediss://localhost', 'rediss://[::1]', 'redis://localhost'].map(tlsOf)).toEqual([
    { servername: 'localhost' },
    {},
    undefined,
  ]);
});

test.each([
  ['run', 'plan.json', '--queu=redis://:hush@127.0.0.1:1'],
  ['run', 'plan.json', '--password=hush'],
  ['run', 'plan.json', '--jobs', 'redis://ci:hush@127.0.0.1:1'],
  ['run', 'redis://:a@b hush@127.0.0.1:1'],
  ['check', `redis://:hush${'h'.repeat(300)}@127.0.0.1:1`],
])('no message repeats a misplaced password (%#)', (...args) => {
  expect(tcheck(args)).toMatchObject({ status: 2, stderr: expect.not.stringContaining('hush') });
});
