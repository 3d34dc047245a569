import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(__dirname, '..');
export const SCRATCH = join(ROOT, 'out', 'bench');
export const TCHECK = `"${process.execPath}" "${join(ROOT, 'dist', 'harness', 'cli', 'main.js')}"`;

/** Paths of outside programs, from the command line. A row whose peer is not given says so. */
export interface Peers {
  readonly practrand?: string;
  readonly fastSts?: string;
}

export interface Row {
  readonly work: string;
  readonly measured: string;
  readonly target: string;
  /** Undefined where there is no target, or no peer to compare with. */
  readonly met?: boolean;
}

/** What a file in `rows/` exports as `rows`. */
export type Benchmark = (peers: Peers) => Row[] | Promise<Row[]>;

export interface Usage {
  readonly wall: number;
  readonly cpu: number;
  readonly megabytes: number;
  readonly stdout: string;
}

/** Runs a shell command under GNU time, in the scratch folder. Exit statuses 1 and 3 are verdicts, not errors. */
export function timed(command: string): Usage {
  mkdirSync(SCRATCH, { recursive: true });
  const options = { cwd: SCRATCH, encoding: 'utf8', maxBuffer: 1 << 28 } as const;
  const done = spawnSync('time', ['-f', '%e %U %S %M', 'sh', '-c', command], options);
  if (done.error) throw new Error(`the benchmark needs GNU time: ${done.error.message}`);
  if (![0, 1, 3].includes(done.status ?? -1)) throw new Error(`${command}\n${done.stderr}`);
  const [wall, user, system, kilobytes] = done.stderr.trim().split(/\s+/).slice(-4).map(Number);
  return { wall, cpu: user + system, megabytes: (kilobytes * 1024) / 1e6, stdout: done.stdout };
}

/** Each command's best of three runs. They take turns, so that a busy spell of the machine favours none. */
export function inTurns(commands: readonly string[], by: 'wall' | 'cpu'): Usage[] {
  const rounds = [1, 2, 3].map(() => commands.map(timed));
  return rounds.reduce((best, round) => best.map((least, at) => (round[at][by] < least[by] ? round[at] : least)));
}

/** The row for a command on two threads against one, and what it used on each. */
export function onTwoThreads(work: string, command: string): { row: Row; one: Usage; two: Usage } {
  const [one, two] = inTurns([`${command} --jobs 1`, `${command} --jobs 2`], 'wall');
  const gain = one.wall / two.wall;
  const times = `${two.wall.toFixed(1)} s against ${one.wall.toFixed(1)} s; CPU ${two.cpu.toFixed(1)} s against ${one.cpu.toFixed(1)} s`;
  const measured = `${gain.toFixed(2)}× (${times}), ${two.megabytes.toFixed(0)} MB`;
  return { row: { work: `${work}, 2 threads against 1`, measured, target: '1.8×', met: gain >= 1.8 }, one, two };
}

/** Compiles `bench/c/NAME.c` with gcc and returns the program's quoted path. */
export function baseline(name: string, flags: readonly string[] = ['-O3']): string {
  mkdirSync(SCRATCH, { recursive: true });
  execFileSync('gcc', [...flags, '-o', join(SCRATCH, name), join(__dirname, 'c', `${name}.c`)]);
  return `"${join(SCRATCH, name)}"`;
}
