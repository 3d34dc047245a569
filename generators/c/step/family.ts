// The generator for every key. The setup runs once more, with a variable for each byte of the key and the IV and for
// each free value, and leaves a formula in every word and parameter.
import { isInputError } from '../../errors';
import { Graph } from '../../graph/graph';
import { type Node, type Variable, variablesIn } from '../../graph/node';
import { Builder } from '../../graph/simplify/builder';
import { narrowed, withMasks } from '../../graph/simplify/narrow';
import { offsetsOf, stateBits, variableFor } from '../../machine';
import type { Family, NoFamily } from '../../machine/family';
import { placeText } from '../refusal';
import type { Region } from '../run/cells';
import { UNINITIALISED } from '../run/memory';
import { UNKNOWN } from '../run/tables';
import type { NamedSlot } from './machine';
import { FREE, type SettingValues } from './names';
import type { Translation, TranslationChoices } from './translate';
import { recordSnapshots, withoutWarmUp } from './warm-up';

/** A table that the key fills, and the step only reads, may have an entry for each value of a byte. */
const MOST_PICKED = 256;
const START = 'start';

type Translator = (choices: TranslationChoices) => Translation;

const isOpen = ({ initial, value }: NamedSlot): boolean => initial !== undefined && value === undefined;

/** Copies the roots into a graph of their own. A local that was read before it had a value is 0. */
function plainCopy(graph: Graph, roots: readonly Node[]): Node[] {
  const builder = new Builder(new Graph(graph.bits));
  const copies = builder.graph.rewrite(roots, (node, copyOf) =>
    node.op === 'var' && node.name.startsWith(UNINITIALISED)
      ? builder.constant(0n, node.bits)
      : builder.rebuild(node, copyOf),
  );
  return graph.substitute(withMasks(builder, narrowed(builder, copies)));
}

function familyWith(translator: Translator, given: SettingValues, free: readonly string[]): Family | NoFamily {
  let snapshots: ReturnType<typeof recordSnapshots> = [];
  const written = new Map<Region, Map<number, string>>();
  const translation = translator({
    values: new Map([...given, ...free.filter((name) => name !== START).map((name) => [name, FREE] as const)]),
    keying: undefined,
    watch(run) {
      run.memory.mostPicked = MOST_PICKED;
      snapshots = recordSnapshots(run);
      run.plainOutside.wrote = (region, { offset }, place) =>
        void written.set(region, (written.get(region) ?? new Map()).set(offset, placeText(place)));
    },
  });
  const { setup, started } = translation;
  const unread = free.find((name) => name !== START && !setup.settings.slotOf(name));
  if (unread !== undefined) return { reason: `${placeText(setup.driver.place)}: nothing reads ${unread}.` };
  const { builder } = setup.run;
  const machine = translation.machineWith({ isOpen });
  const read = new Set(variablesIn([...machine.updates[0], ...(machine.outputs ?? [])]).map(({ name }) => name));
  const open = started.fixed.filter((one) => isOpen(one) && read.has(variableFor(one.name)));

  const [whole, offsets] = [builder.graph.variable(START, stateBits(machine)), offsetsOf(machine.widths)];
  const last = started.words.map((word, at) => {
    const { bits } = word.variable;
    if (free.includes(START) && !setup.settings.gave(word))
      return builder.resize(builder.unary('shr', whole, offsets[at]), bits);
    return isOpen(word) && (!started.isWhole || setup.settings.gave(word))
      ? (word.initial as Node)
      : builder.constant(word.start, bits);
  });
  const { words, discard } = withoutWarmUp(translation, last, snapshots);
  const roots = [...open.map(({ initial }) => initial as Node), ...words];
  if (variablesIn(roots).some(({ name }) => name.startsWith(UNKNOWN))) {
    return { reason: `${placeText(setup.driver.place)}: the setup takes the start from a large table that changes.` };
  }
  const graph = new Graph(machine.bits);
  const copies = plainCopy(graph, roots);
  const variableOf = (name: string): Variable => {
    const type = setup.settings.slotOf(name)?.cell.type;
    const bits = type?.kind === 'integer' ? (type.isBool ? 1 : type.bits) : whole.bits;
    return graph.variable(variableFor(name), bits) as Variable;
  };
  const places = [...open, ...(discard > 0 ? [] : started.words)].flatMap(({ name, region, cell }) => {
    const place = written.get(region)?.get(cell.offset);
    return place === undefined ? [] : [[variableFor(name), place] as const];
  });
  return {
    machine,
    parameters: open.map(({ name, variable }) => machine.graph.variable(variableFor(name), variable.bits) as Variable),
    keyBytes: setup.driver.keyBytes,
    ivBytes: setup.driver.ivBytes,
    free: free.map((name) => ({ name, variable: variableOf(name) })),
    fixed: [],
    setup: {
      graph,
      parameters: copies.slice(0, open.length),
      words: copies.slice(open.length),
      discard,
      places: Object.fromEntries(places),
    },
  };
}

/**
 * `variables` are the names of the words and parameters. Any other name stays fixed, and so does one whose value the
 * code needs, such as the bound of a loop.
 */
export function familyOf(
  translator: Translator,
  given: SettingValues,
  variables: readonly string[],
  wanted: readonly string[],
): Family | NoFamily {
  const tried = (free: readonly string[]): Family | NoFamily => {
    try {
      return familyWith(translator, given, free);
    } catch (error) {
      if (isInputError(error)) return { reason: error.message };
      throw error;
    }
  };
  const named = wanted.filter((name) => name === START || variables.includes(name));
  let family = tried(named);
  if ('reason' in family && named.length > 0)
    family = tried(named.filter((name) => named.length > 1 && !('reason' in tried([name]))));
  if ('reason' in family) return family;
  const { free } = family;
  return { ...family, fixed: wanted.filter((name) => !free.some((input) => input.name === name)) };
}
