import { membersOf } from '../design/members';
import { parseInteger } from '../design/integer';
import { resolveDesign } from '../design/resolve';
import type { Design } from '../design/spec';
import { didYouMean, InputError, messageOf, quoted } from '../errors';
import { keyingBytes } from '../machine/keying';
import type { Plugin, PluginSetup } from './plugin';
import type { Keying, OutputFunction, StateStep, Subject } from '../subject';
import { Guard } from './guard';
import { PackedKeystream } from './keystream';

/** What the command line can choose of a plug-in. The key and IV are in hex. */
export interface PluginChoices {
  readonly name: string;
  /** Where it was loaded from, for messages. */
  readonly file?: string;
  readonly bits?: number;
  readonly set?: Readonly<Record<string, string>>;
  readonly key?: string;
  readonly iv?: string;
}

function paramsOf({ params = {}, free = {} }: Plugin, { name, set = {} }: PluginChoices): Record<string, bigint> {
  const known = [...Object.keys(params), ...Object.keys(free).flatMap((key) => membersOf(key))];
  const entries = Object.entries({ ...params, ...set }).map(([parameter, written]) => {
    if (!known.includes(parameter)) {
      throw new InputError(`${name} has no parameter ${quoted(parameter)}.${didYouMean(parameter, known)}`);
    }
    const value = parseInteger(written);
    if (value === undefined) throw new InputError(`--set ${parameter}: expected a whole number in decimal, 0x or 0b`);
    return [parameter, value] as const;
  });
  return Object.freeze(Object.fromEntries(entries));
}

function stateOf({ state, keystream }: Plugin, { name, bits }: PluginChoices, guard: Guard): StateStep | undefined {
  if (bits === undefined || bits === state?.bits) return state && guard.state(state, state.bits);
  // A keystream of the plug-in's own would stay at the full width, and the report would mix two generators.
  if (!state?.scalable || keystream) {
    throw new InputError(`--bits: ${name} has one width; only a plug-in that is just a scalable state step has others`);
  }
  if (bits > state.bits) throw new InputError(`--bits: the state of ${name} has at most ${state.bits} bits`);
  return guard.state(state, bits);
}

function* outputsOf({ bits, start = 0n, step, output }: StateStep): Generator<bigint> {
  for (let state = start; ; state = step(state, bits)) yield output ? output(state, bits) : state;
}

function coresOf(plugin: Plugin, setup: PluginSetup, guard: Guard): Design[] {
  const specs = guard.call('cores', () => plugin.cores?.(setup));
  if (!Array.isArray(specs) || specs.length === 0) throw guard.fault('cores must return a list of designs');
  return specs.map((spec, index) => {
    try {
      return resolveDesign({ name: `core ${index + 1}`, ...spec });
    } catch (error) {
      throw guard.fault(`core ${index + 1}: ${messageOf(error)}`);
    }
  });
}

export function pluginSubject(plugin: Plugin, choices: PluginChoices): Subject {
  const guard = new Guard(choices.file ?? choices.name);
  const params = paramsOf(plugin, choices);
  const state = stateOf(plugin, choices, guard);
  const keying = {
    key: keyingBytes('key', plugin.keyBytes ?? 0, choices.key, choices.name),
    iv: keyingBytes('iv', plugin.ivBytes ?? 0, choices.iv, choices.name),
  };
  const stepped = plugin.keystream ? undefined : state;
  const wordBits = stepped ? (stepped.outputBits?.(stepped.bits) ?? stepped.bits) : (plugin.wordBits ?? 32);
  // Copies, because a plug-in may write over its key.
  const setupOf = ({ key, iv }: Keying): PluginSetup => ({ key: new Uint8Array(key), iv: new Uint8Array(iv), params });
  let cores: Design[] | undefined;
  return {
    name: choices.name,
    wordBits,
    keying,
    state,
    lfsr: plugin.lfsr,
    free: plugin.free,
    valueNamed: (name) => (Object.hasOwn(params, name) ? params[name] : undefined),
    async open(chosen = keying) {
      const source = stepped ? outputsOf(stepped) : guard.call('keystream', () => plugin.keystream?.(setupOf(chosen)));
      return new PackedKeystream(source, wordBits, guard);
    },
    // Built on demand: a sweep makes thousands of subjects and only reads their keystreams.
    get cores(): Design[] | undefined {
      return plugin.cores && (cores ??= coresOf(plugin, setupOf(keying), guard));
    },
    get outputFunction(): OutputFunction | undefined {
      if (!plugin.outputFunction) return undefined;
      return guard.outputFunction(guard.call('outputFunction', () => plugin.outputFunction?.(setupOf(keying))));
    },
  };
}
