// A cipher as its attacker sees it: the IV is known, and whatever the key decides is secret, parameters included.
import { boundsOf } from '../../../generators/graph/bounds';
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable } from '../../../generators/graph/node';
import { type Machine, startOf, stateBits } from '../../../generators/machine';
import { stateNode } from '../../../generators/machine/controls';
import { type Family, startedAt } from '../../../generators/machine/family';
import { byteName } from '../../../generators/machine/keying';
import { range } from '../../../generators/range';
import { mask } from '../../../generators/words';
import { hidden, type MachineForm } from '../planning/forms';
import { type Secrets, secretsOf, sizeOf, stepped } from '../planning/secrets';
import type { UnrollingStart } from '../planning/unrolling';

/** The key is guessed in words of so many bytes. */
const WORD_BYTES = 4;
/** In bits of all values together. A larger setup is not attacked through. */
const MAX_SETUP_BITS = 20_000;

export interface KeyedMachine {
  /** At its first output, with each parameter that the key decides as a further word. */
  readonly machine: Machine;
  readonly keyBytes: number;
  /** Those words, and the register of an LFSR, as formulas in the words of the key, in a new graph. */
  setup(): UnrollingStart;
  /** The steps between the setup and the first output. */
  readonly discard: number;
}

export function keyOfWords(words: readonly bigint[], keyBytes: number): Uint8Array {
  return Uint8Array.from(range(keyBytes), (at) =>
    Number(BigInt.asUintN(8, words[Math.floor(at / WORD_BYTES)] >> BigInt(8 * (at % WORD_BYTES)))),
  );
}

/** The setup's formulas under one IV: for the words, the parameters and the register. */
function underIv({ setup, machine, keyBytes }: Family, iv: Uint8Array): UnrollingStart {
  const graph = new Graph(32);
  const unknowns = range(Math.ceil(keyBytes / WORD_BYTES)).map((word) =>
    graph.variable(`key word ${word}`, 8 * Math.min(WORD_BYTES, keyBytes - WORD_BYTES * word)),
  );
  const keyByte = (at: number): Node =>
    graph.resize(graph.unary('shr', unknowns[Math.floor(at / WORD_BYTES)], 8 * (at % WORD_BYTES)), 8);
  const bytes = Object.fromEntries([
    ...range(keyBytes).map((at) => [byteName('key', at), keyByte(at)]),
    ...Array.from(iv, (byte, at) => [byteName('iv', at), graph.constant(BigInt(byte), 8)]),
  ]);
  const start = graph.substitute([...setup.words, ...setup.parameters], bytes);
  const { control } = machine;
  if (control.kind !== 'lfsr') return { graph, unknowns, start };
  const { degree } = control;
  const register = graph.substitute(setup.register ?? [], bytes).reduceRight<Node>(
    (high, word) => {
      const raised = graph.binary('mul', high, graph.constant(1n << BigInt(word.bits), degree));
      return graph.binary('or', raised, graph.resize(word, degree));
    },
    graph.constant(setup.register?.length ? 0n : control.start, degree),
  );
  return { graph, unknowns, start: [...start, register] };
}

/** `member` is the machine under some key. Only the indices into its arrays are taken from its start. */
export function keyedMachine(family: Family, iv: Uint8Array, member: Machine): KeyedMachine {
  const { machine: given, parameters, keyBytes, setup } = family;
  const values = underIv(family, iv).start.slice(given.words.length);
  const graph = new Graph(given.graph.bits);
  // The bits that the setup fixes, as in C = k | 5, are no secret.
  const known = Object.fromEntries(
    parameters.map(({ name, bits }, at) => {
      const { ones, sure } = boundsOf(values[at]);
      const free = graph.binary('and', graph.variable(name, bits), graph.constant(ones & ~sure, bits));
      return [name, graph.binary('or', free, graph.constant(sure, bits))];
    }),
  );
  const own = parameters.map(({ name, bits }) => graph.variable(name, bits));
  const whole: Machine = {
    ...given,
    graph,
    bits: Math.max(given.bits, ...parameters.map(({ bits }) => bits)),
    words: [...given.words, ...parameters.map(({ name }) => name)],
    widths: [...given.widths, ...parameters.map(({ bits }) => bits)],
    origins: undefined,
    updates: given.updates.map((roots) => [...graph.substitute(roots, known), ...own]),
    outputs: graph.substitute(given.outputs ?? [stateNode(graph, given)], known),
  };
  const clock =
    given.control.kind === 'list' ? BigInt(setup.discard % given.control.values.length) : startOf(given).clock;
  const machine = startedAt(whole, { state: member.start & mask(stateBits(given)), clock });
  return { machine, keyBytes, discard: setup.discard, setup: () => underIv(family, iv) };
}

/** The state `steps` steps after the setup, as formulas in the key. Undefined if they have more than `most` bits. */
export function afterSetup(
  keyed: KeyedMachine,
  secrets: Secrets,
  steps: number,
  most: number,
): UnrollingStart | undefined {
  const { graph, unknowns, start: first } = keyed.setup();
  let start = first;
  for (let step = 0; sizeOf(reachable(start)) <= most; step++) {
    if (step === steps) return { graph, unknowns, start };
    const before = start;
    start = stepped(secrets, graph, start, step - keyed.discard);
    // A state that stands still would never grow too large.
    if (start.every((word, at) => word === before[at]) && secrets.clocks === 1) step = steps - 1;
  }
  return undefined;
}

/** The form whose unknowns are the bits of the key. It serves where the key is much less than the state. */
export function keyForms(keyed: KeyedMachine): MachineForm[] {
  const machine = hidden(keyed.machine);
  const secrets = secretsOf(machine);
  const origin = (): UnrollingStart | undefined => secrets && afterSetup(keyed, secrets, keyed.discard, MAX_SETUP_BITS);
  if (!secrets || !origin()) return [];
  const bits = 8 * keyed.keyBytes;
  const restriction = { text: 'that a key sets up under the IV in use', bits };
  return [
    { machine, secrets: { ...secrets, bits, origin: () => origin() as UnrollingStart }, retimed: false, restriction },
  ];
}
