// What a design calls the nodes of its family: words, parameters, the words of the key, subexpressions and tables.
import { constantsOf, keyWordsOf, wordsOfSpec } from '../design/formulas';
import type { Design, FormulaSpec } from '../design/spec';
import { InputError, isInputError } from '../errors';
import { Formulas } from '../formula/formula';
import { Scope } from '../formula/scope';
import type { Node, Variable } from '../graph/node';
import { CONTROL } from '../machine';
import type { Family } from '../machine/family';
import { CONTROL_NAMES, type ControlCode } from './control';
import type { NodeNaming, WordSyntax } from './expressions';
import { HELPER_NAMES } from './helpers';
import { block, Identifiers, packed } from './text';

const OWN_NAMES = 'BITS LIMBS WORD word ctx key iv i block step output next_block'.split(' ');

/** The family in which the design's constants keep their names. */
export function namedFamily(design: Design, spec: FormulaSpec): Family {
  const family = design.family(Object.keys(constantsOf(spec)).filter((name) => !Object.hasOwn(spec.setup ?? {}, name)));
  if ('reason' in family) throw new InputError(family.reason);
  return family;
}

/** Equal subexpressions are one node, so building a definition again gives the node that the step has. */
function subexpressionsOf(spec: FormulaSpec, { machine, free }: Family): Map<Node, string> {
  const [words, constants] = [wordsOfSpec(spec), free.map(({ name }) => name)];
  const keyed = Object.keys(spec.setup ?? {}).filter((name) => !words.includes(name));
  const variables = 'control' in spec && spec.control ? [...words, CONTROL] : words;
  const symbols = [...keyWordsOf(spec).keys(), ...constants, ...keyed];
  const names = new Map<Node, string>();
  for (const name of Object.keys(spec.let ?? {})) {
    try {
      names.set(new Formulas(machine.graph, new Scope(variables, spec, symbols, constants)).definition(name), name);
    } catch (error) {
      // One that the step does not use need not have a meaning there.
      if (!isInputError(error)) throw error;
    }
  }
  return names;
}

export class DesignNames {
  /** The parameters that the key or the IV decides, each with its expression in the setup. */
  readonly keyed: readonly { readonly variable: Variable; readonly value: Node }[];
  /** The constants and tables that have been referred to, as lines of C by their identifiers. */
  readonly definitions = new Map<string, readonly string[]>();
  private readonly identifiers = new Identifiers([...OWN_NAMES, ...CONTROL_NAMES, ...HELPER_NAMES]);
  private readonly constants: ReadonlyMap<string, bigint>;

  constructor(
    private readonly spec: FormulaSpec,
    private readonly family: Family,
    private readonly syntax: WordSyntax,
    private readonly control: ControlCode,
  ) {
    const values = constantsOf(spec);
    this.constants = new Map(
      family.free.map(({ name, variable }) => [variable.name, BigInt.asUintN(spec.bits, BigInt(values[name]))]),
    );
    this.keyed = family.parameters
      .map((variable, at) => ({ variable, value: family.setup.parameters[at] }))
      .filter(({ variable }) => !this.constants.has(variable.name));
    // The design's names come first, so that only a temporary ever has to give way.
    const groups = [spec.params, spec.setup, spec.let, spec.tables].flatMap((group) => Object.keys(group ?? {}));
    for (const name of [...family.machine.words, ...groups]) this.identifiers.of(name);
  }

  field(name: string): string {
    return this.identifiers.of(name);
  }

  /** For the step and the output. */
  ofStep(): NodeNaming {
    const subexpressions = subexpressionsOf(this.spec, this.family);
    const fields = new Set([...this.family.machine.words, ...this.keyed.map(({ variable }) => variable.name)]);
    return this.naming(subexpressions, (node) => {
      if (node.op !== 'var' || this.constants.has(node.name)) return undefined;
      if (fields.has(node.name)) return [node.name, `ctx->${this.field(node.name)}`];
      if (this.control.tables.length > 0) this.definitions.set('control', this.control.tables);
      return [node.name, this.control.value(node.name)];
    });
  }

  ofSetup(): NodeNaming {
    const { bits, keyBytes = 0, ivBytes = 0 } = this.spec;
    const loads = new Map<Node, [string, string]>();
    for (const [name, build] of keyWordsOf(this.spec)) {
      const [bytes, length] = name.startsWith('k') ? ['ctx->key', keyBytes] : ['iv', ivBytes];
      const from = Number(name.slice(1)) * bits;
      const count = Math.min(bits, 8 * length - from);
      const load =
        bits % 8 === 0 ? `load_bytes(${bytes} + ${from / 8}, ${count / 8})` : `load_bits(${bytes}, ${from}, ${count})`;
      loads.set(build(this.family.setup.graph), [name, load]);
    }
    return this.naming(new Map(), (node) => loads.get(node));
  }

  /** `local` gives the name and the value of what a function reads into a variable. */
  private naming(
    subexpressions: ReadonlyMap<Node, string>,
    local: (node: Node) => [string, string] | undefined,
  ): NodeNaming {
    const { identifiers, syntax, definitions } = this;
    return {
      leaf: (node) => {
        const [name, value] = local(node) ?? [];
        if (name)
          return { identifier: identifiers.of(name), declaration: `const word ${identifiers.of(name)} = ${value};` };
        if (node.op !== 'var') return undefined;
        const [identifier, constant] = [identifiers.of(node.name), this.constants.get(node.name) as bigint];
        definitions.set(identifier, [`static const word ${identifier} = ${syntax.initialiser(constant)};`]);
        return { identifier };
      },
      named: (node) => (subexpressions.has(node) ? identifiers.of(subexpressions.get(node) as string) : undefined),
      table: (entries) => this.table(entries),
      temporary: (index) => identifiers.fresh(`t${index}`),
    };
  }

  private table(entries: readonly bigint[]): string {
    const isSame = (written: readonly (string | number | bigint)[]): boolean =>
      written.length === entries.length &&
      written.every((entry, at) => BigInt.asUintN(this.spec.bits, BigInt(entry)) === entries[at]);
    const [name] = Object.entries(this.spec.tables ?? {}).find(([, written]) => isSame(written)) ?? ['table'];
    const identifier = this.identifiers.of(name);
    if (!this.definitions.has(identifier)) {
      const lines = packed(entries.map((entry) => this.syntax.initialiser(entry)));
      this.definitions.set(
        identifier,
        block(`static const word ${identifier}[${entries.length}] =`, lines).with(-1, '};'),
      );
    }
    return identifier;
  }
}
