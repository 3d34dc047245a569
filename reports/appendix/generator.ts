// The design as the opening of an appendix: its state, its step, its output, its constants and its setup.
import { constantsOf, keyWordsOf } from '../../generators/design/formulas';
import { resolveDesign } from '../../generators/design/resolve';
import type { Design, DesignSpec } from '../../generators/design/spec';
import { isInputError } from '../../generators/errors';
import { type Node, reachable, variablesOf } from '../../generators/graph/node';
import { CONTROL, CONTROL_TOP, type Machine, splitState, variableFor } from '../../generators/machine';
import { hasControl } from '../../generators/machine/controls';
import { type Family, familyOfOne } from '../../generators/machine/family';
import { polynomialText } from '../../suites/math/gf2/polynomials';
import { type Equation, equationsOf, nameOf, numberOf } from './formulas';
import { type Inline, type InlineText, math, operator, prose, sub, typed } from './inline';

/** More than fits on a few pages. */
const MAX_OPERATIONS = 600;
const MAX_LISTED = 64;

/** A paragraph, or equations that are set under each other. */
export type AppendixBlock = { readonly text: InlineText } | { readonly equations: readonly Equation[] };

const paragraph = (...text: (Inline | InlineText)[]): AppendixBlock => ({ text: text.flat() });

/** What the notation means, by the operation that needs it. */
const LEGEND: Partial<Record<Node['op'], string>> = {
  xor: '⊕ is the bitwise XOR, and ¬ the complement',
  and: '∧ is the bitwise AND, and δ with the index j takes bit j',
  or: '∨ is the bitwise OR',
  inv: 'the exponent −1 gives the inverse of an odd word',
  rotl: 'rotl rotates to the left',
  rotlBy: 'rotlBy rotates to the left',
  shlBy: 'shlBy shifts to the left',
  shrBy: 'shrBy shifts to the right',
  rev: 'rev reverses the order of the bits',
  binom: 'binom is the binomial coefficient',
  resize: 'u_w takes a value as a word of w bits, and arithmetic on it is then modulo 2^w',
  eq: '[·] is 1 where the relation holds, and else 0',
  lt: '[·] is 1 where the relation holds, and else 0',
  select: 'select gives its second argument unless the first is 0, and else its third',
  lookup: 'T[·] is an entry of one of the tables of the design',
};

function listed(items: readonly InlineText[]): Inline[] {
  const shown = items.slice(0, MAX_LISTED).flatMap((item, at) => (at > 0 ? [', ', ...item] : item));
  return items.length > MAX_LISTED ? [...shown, ` and ${items.length - MAX_LISTED} more`] : shown;
}

const valued = (name: InlineText, value: bigint): InlineText => [math(...name, '=', ...numberOf(value))];

function written(
  defined: Parameters<typeof equationsOf>[0],
  letter: string,
  what: string,
  variable?: (name: string) => Inline[],
): AppendixBlock {
  const { length } = reachable(defined.map(([, root]) => root));
  return length > MAX_OPERATIONS
    ? paragraph(`${what} has ${length} operations and values, too many to print: the design's file defines it.`)
    : { equations: equationsOf(defined, letter, variable) };
}

function stateText(machine: Machine): InlineText {
  const { words, widths, bits } = machine;
  const names = listed(
    words.map((word, at) => [math(...nameOf(word)), ...(widths[at] === bits ? [] : [` (${widths[at]} bits)`])]),
  );
  const rest = widths.every((width) => width === bits) ? '' : ' where no other width is given';
  return [
    `The state is ${words.length > 1 ? `the ${words.length} words` : 'the word'} `,
    ...names,
    ...prose(`, of n = ${bits} bits${rest}. Arithmetic is modulo 2 to the width of its operands.`),
  ];
}

function controlText({ control }: Machine, readsTop: boolean): InlineText {
  if (control.kind === 'list') {
    const words = listed(control.values.map((value, step) => valued(['c', sub(String(step))], value)));
    return [
      ...prose(
        `The control repeats after m = ${control.values.length} steps, and step i reads c = c_j for j = i mod m: `,
      ),
      ...words,
      '.',
    ];
  }
  const top = readsTop ? ' The output also reads its top n bits.' : '';
  const polynomial = polynomialText(control.polynomial);
  return prose(
    `The control is an LFSR. Its state c_i is a polynomial over GF(2), with c_(i+1) = X·c_i modulo P = ${polynomial}. Step i reads it as an integer, and takes c = c_i modulo 2^n.${top} Its period is m.`,
  );
}

function stepBlocks(machine: Machine): AppendixBlock[] {
  const { words, updates, outputs, outputBits } = machine;
  const variable = (name: string): Inline[] => (name === CONTROL_TOP ? ['c', sub(operator('top'))] : nameOf(name));
  const at = (name: InlineText, functions: readonly unknown[], step: number): InlineText =>
    functions.length > 1 ? [operator(`for j = ${step}: `), ...name] : name;
  const defined = [
    ...updates.flatMap((roots, step) =>
      roots.map((root, word) => [at([...nameOf(words[word]), '′'], updates, step), root] as const),
    ),
    ...(outputs ?? []).map((root, step) => [at([{ kind: 'name', text: 'out' }], outputs ?? [], step), root] as const),
  ];
  const meanings = new Set(reachable(defined.map(([, root]) => root)).flatMap(({ op }) => LEGEND[op] ?? []));
  const output = outputs
    ? `, and gives the low ${outputBits} bits of out as its output`
    : '. The output is the state itself';
  return [
    paragraph(
      prose(
        `Each step replaces the state by the primed values below${output}. The proofs write x_i for the state before step i, and f or g_i for the step.`,
      ),
    ),
    written(defined, 't', 'The step', variable),
    ...(meanings.size > 0 ? [paragraph(prose(`Here ${[...meanings].join('; ')}.`))] : []),
  ];
}

function setupBlocks({ spec, keying }: Design, family: Family, constants: readonly string[]): AppendixBlock[] {
  const { machine, parameters, setup, keyBytes, ivBytes } = family;
  const keyWords = spec.kind === 'c' ? [] : [...keyWordsOf(spec)];
  const names = new Map(keyWords.map(([name, build]) => [build(setup.graph), name]));
  const inWords = (root: Node): Node =>
    setup.graph.rewrite([root], (node) =>
      names.has(node) ? setup.graph.variable(names.get(node) as string, node.bits) : undefined,
    )[0];
  const defined = [
    ...parameters.flatMap(({ name }, at) =>
      constants.includes(name) ? [] : [[nameOf(name), setup.parameters[at]] as const],
    ),
    ...machine.words.map((word, at) => [nameOf(word), setup.words[at]] as const),
    ...(setup.register ?? []).map((word, at) => [nameOf(`lfsr${at}`), word] as const),
  ].map(([left, root]) => [left, inWords(root)] as const);
  const inputs =
    keyWords.length > 0
      ? 'read as the little-endian n-bit words k_0, k_1, … and v_0, v_1, …'
      : 'which are numbered from 0';
  const register = setup.register ? " The LFSR's start is its words, lowest first, cut to its degree." : '';
  const discarded = setup.discard > 0 ? ` Then ${setup.discard} steps are taken without output.` : '';
  const given = (['key', 'iv'] as const).filter((part) => keying[part].length > 0);
  return [
    paragraph(
      prose(`The setup takes a key of ${keyBytes} bytes and an IV of ${ivBytes}, ${inputs}.${register}${discarded}`),
    ),
    written(defined, 's', 'The setup'),
    paragraph(
      'A theorem that does not speak of every key is about ',
      given.flatMap((part, at) => [
        `${at > 0 ? ' and ' : ''}the ${part === 'iv' ? 'IV' : part} `,
        typed(Buffer.from(keying[part]).toString('hex')),
      ]),
      '.',
    ),
  ];
}

function startText({ machine }: Design): InlineText {
  const { words, control } = machine;
  const starts = splitState(machine, machine.start).map((value, at) => valued(nameOf(words[at]), value));
  return [
    'The start is ',
    ...listed([...starts, ...(control.kind === 'lfsr' ? [valued(['c', sub('0')], control.start)] : [])]),
    '.',
  ];
}

function designOf(spec: DesignSpec): Design | undefined {
  try {
    return resolveDesign(spec);
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

export function generatorBlocks(spec: DesignSpec): AppendixBlock[] {
  const design = designOf(spec);
  if (!design) return [paragraph('The generator is code that runs, but has no formulas that could be printed.')];
  const keyed = Object.keys(spec.kind === 'c' ? {} : (spec.setup ?? {}));
  const values = new Map(
    spec.kind === 'c'
      ? design.keying.key.length + design.keying.iv.length > 0
        ? []
        : design.parameters.map(({ name, value }) => [name, value])
      : Object.entries(constantsOf(spec)).flatMap(([name, value]) =>
          keyed.includes(name) ? [] : [[name, BigInt(value)]],
        ),
  );
  const open = design.family([...values.keys()]);
  const family = 'reason' in open ? familyOfOne(design.machine) : open;
  const { machine } = family;
  const constants = family.free.map(({ name }) => variableFor(name));
  const isKeyed = family.keyBytes + family.ivBytes > 0;
  const read = variablesOf([...machine.updates.flat(), ...(machine.outputs ?? [])]);
  const list = listed(family.free.map(({ name }) => valued(nameOf(name), values.get(name) as bigint)));
  return [
    paragraph(stateText(machine)),
    ...(hasControl(machine) || (read.includes(CONTROL) && spec.kind === 'wreath')
      ? [paragraph(controlText(machine, read.includes(CONTROL_TOP)))]
      : []),
    ...stepBlocks(machine),
    ...(list.length > 0 ? [paragraph('Unless a theorem speaks of every value, the constants are ', list, '.')] : []),
    ...(isKeyed ? setupBlocks(design, family, constants) : [paragraph(startText(design))]),
  ];
}
