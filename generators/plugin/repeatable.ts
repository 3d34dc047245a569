import type { Plugin } from './plugin';
import type { Keystream, StateStep } from '../subject';
import { Guard } from './guard';
import { pluginSubject } from './subject';

const PROBE_BYTES = 4096;
const PROBE_STEPS = 64;

function read(stream: Keystream): Uint8Array {
  const bytes = new Uint8Array(PROBE_BYTES);
  stream.fill(bytes);
  return bytes;
}

function walk({ bits, start = 0n, step, output }: StateStep): string {
  const seen = [];
  for (let index = 0, state = start; index < PROBE_STEPS; index++, state = step(state, bits)) {
    seen.push(state, output?.(state, bits));
  }
  return seen.join();
}

/** Refuses a plug-in that differs from `copy`, a second load of its file, or whose streams share their state. */
export async function checkRepeatable(plugin: Plugin, copy: Plugin, name: string): Promise<void> {
  const guard = new Guard(name);
  const compare = (first: Uint8Array, second: Uint8Array, cause: string): void => {
    const at = first.findIndex((byte, index) => byte !== second[index]);
    if (at >= 0) throw guard.fault(`it is not repeatable: two runs with the same key differ at byte ${at}. ${cause}`);
  };
  const [subject, other] = [plugin, copy].map((each) => pluginSubject(each, { name }));
  const alone = await other.open();
  const [start, sequel] = [read(alone), read(alone)];
  const first = await subject.open();
  compare(start, read(first), 'It must not use chance or the clock.');
  const shared = 'Keep all state inside keystream(), so that each call starts afresh.';
  const second = await subject.open();
  compare(start, read(second), shared);
  // The second stream moves on, so that a state which each call resets, but which is shared, shows in the first.
  read(second);
  compare(sequel, read(first), shared);
  if (subject.state && other.state && new Set([subject.state, subject.state, other.state].map(walk)).size > 1) {
    throw guard.fault('it is not repeatable: state.step and state.output must depend on their arguments alone');
  }
}
