import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '..', '..');
export const CLI = join(ROOT, 'dist', 'harness', 'cli', 'main.js');

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder that holds the given files; objects are written as JSON. Removed after the test file. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tcheck-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const raw = typeof content === 'string' || ArrayBuffer.isView(content);
    writeFileSync(join(folder, name), raw ? (content as string) : JSON.stringify(content));
  }
  return folder;
}

/** Runs the built command, in `cwd` or in a new folder with `files`. */
export function tcheck(args, { files = {}, cwd = scratch(files), input = undefined, env = {} } = {}) {
  const done = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    input,
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });
  const stdout = done.stdout.toString();
  return {
    cwd,
    status: done.status,
    bytes: done.stdout,
    stdout,
    stderr: done.stderr.toString(),
    report: () => JSON.parse(stdout),
    finding: (id) => JSON.parse(stdout).findings.find((finding) => finding.id === id),
  };
}
