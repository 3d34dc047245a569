import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI } from '../../support/cli';

export const DESIGN = { kind: 't-function', bits: 8, params: { C: 5 }, update: 'x + (x*x | C)' };

/** A plug-in that logs each time it is opened, and then waits for as long as the file `hold-NAME` exists. */
export const gatedPlugin = (name) => `
  import fs from 'node:fs';
  export default { *keystream() {
    fs.appendFileSync('opened.log', '${name}\\n');
    while (fs.existsSync('hold-${name}')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    for (let x = 0; ; x++) yield x;
  } };`;

export const openings = (cwd) =>
  existsSync(join(cwd, 'opened.log')) ? readFileSync(join(cwd, 'opened.log'), 'utf8').split('\n') : [];

const running = new Set<ReturnType<typeof spawn>>();
afterEach(() => running.forEach((child) => child.kill('SIGKILL')));

/** Starts the command in the background. It is killed after the test. */
export function launch(args, cwd, { cli = CLI, env = {} } = {}) {
  const child = spawn(process.execPath, [cli, ...args], { cwd, env: { ...process.env, ...env } });
  running.add(child);
  const launched = { child, stdout: '', stderr: '', ended: once(child, 'close').then(([status]) => status) };
  child.stdout.on('data', (data) => (launched.stdout += data));
  child.stderr.on('data', (data) => (launched.stderr += data));
  return launched;
}

export async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3000) throw new Error(`never true: ${condition}`);
    await sleep(20);
  }
}
