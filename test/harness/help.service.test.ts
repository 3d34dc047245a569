import { COMMANDS } from '../../harness/cli/help';
import { scratch } from '../support/cli';
import { exampleFolder } from './help-examples';
import { freePort, startRedis } from './plans/redis';
import { launch } from './plans/support';

test.each(COMMANDS.worker.examples)('tcheck %s takes a job', async (typed) => {
  const port = await freePort();
  const server = await startRedis(port);
  const url = `redis://127.0.0.1:${port}`;
  const worker = launch(typed.replace(/redis:\S+/, url).split(' '), exampleFolder('worker'));
  try {
    const run = launch(
      ['run', 'plan.json', '--queue', url],
      scratch({ 'plan.json': { jobs: [{ check: 'counter' }] } }),
    );
    expect(await run.ended).toBe(0);
  } finally {
    worker.child.kill();
    server.kill();
  }
});
