import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { scratch } from '../../support/cli';
import { until } from './support';

export async function listening() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return { listener, port: (listener.address() as { port: number }).port };
}

export async function freePort() {
  const taken = await listening();
  await once(taken.listener.close(), 'close');
  return taken.port;
}

export async function startRedis(port, ...flags) {
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', ...flags];
  const server = spawn('redis-server', args, { cwd: scratch() });
  let log = '';
  server.stdout.on('data', (data) => (log += data));
  await until(() => log.includes('Ready to accept'));
  return server;
}
