// What a design calls the nodes of its family: words, parameters, the words of the key, subexpressions and tables.
import { constantsOf, keyWordsOf } from '../design/formulas';
import type { Design, FormulaSpec } from '../design/spec';
import { InputError } from '../errors';
import type { Node, Variable } from '../graph/node';
import type { Family } from '../machine/family';
import { CONTROL_NAMES, type ControlCode } from './control';
import {
  ARGUMENT,
  callsIn,
  type DesignFunction,
  type FunctionCall,
  functionsOf,
  subexpressionsOf,
} from './definitions';
import { type NodeNaming, spelled, type WordSyntax } from './expressions';
import { HELPER_NAMES } from './helpers';
import { block, Identifiers, packed } from './text';

const OWN_NAMES = 'BITS LIMBS WORD word ctx key iv i block step output next_block'.split(' ');

/** The family in which the design's constants keep their names. */
export function namedFamily(design: Design, spec: FormulaSpec): Family {
  const family = design.family(Object.keys(constantsOf(spec)).filter((name) => !Object.hasOwn(spec.setup ?? {}, name)));
  if ('reason' in family) throw new InputError(family.reason);
  return family;
}

export class DesignNames {
  /** The parameters that the key or the IV decides, each with its expression in the setup. */
  readonly keyed: readonly { readonly variable: Variable; readonly value: Node }[];
  /** The constants and tables that have been referred to, as lines of C by their identifiers. */
  readonly definitions = new Map<string, readonly string[]>();
  /** Likewise the functions, each before its callers. */
  readonly functions = new Map<string, readonly string[]>();
  private readonly callees: readonly DesignFunction[];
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
    this.callees = functionsOf(spec, family);
    // The design's names come first, so that only a temporary ever has to give way.
    const groups = [spec.params, spec.setup, spec.let, spec.functions, spec.tables].flatMap((group) =>
      Object.keys(group ?? {}),
    );
    for (const name of [...family.machine.words, ...groups]) this.identifiers.of(name);
  }

  field(name: string): string {
    return this.identifiers.of(name);
  }

  /** For the step and the output. */
  ofStep(): NodeNaming {
    const subexpressions = subexpressionsOf(this.spec, this.family);
    const fields = new Set([...this.family.machine.words, ...this.keyed.map(({ variable }) => variable.name)]);
    const { graph, updates, outputs = [] } = this.family.machine;
    return this.naming(subexpressions, callsIn(graph, [...updates.flat(), ...outputs], this.callees), (node) => {
      if (node.op !== 'var' || this.constants.has(node.name)) return undefined;
      if (fields.has(node.name)) return [node.name, `ctx->${this.field(node.name)}`];
      if (this.control.tables.length > 0) this.definitions.set('control', this.control.tables);
      return [node.name, this.control.value(node.name)];
    });
  }

  ofSetup(roots: readonly Node[]): NodeNaming {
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
    return this.naming(new Map(), callsIn(this.family.setup.graph, roots, this.callees), (node) => loads.get(node));
  }

  /** Returns its identifier. It calls only smaller functions, so that none can come to call itself. */
  private define({ name, body, size, others }: DesignFunction): string {
    const identifier = this.identifiers.ofFunction(name);
    if (this.functions.has(identifier)) return identifier;
    const parameters = [ARGUMENT, ...others.map((variable) => variable.name)];
    const smaller = this.callees.filter((callee) => callee.size < size);
    const naming = this.naming(new Map(), callsIn(this.family.machine.graph, [body], smaller), (node) =>
      node.op === 'var' && parameters.includes(node.name) ? [node.name] : undefined,
    );
    const { statements, values } = spelled(this.syntax, [body], naming);
    const head = `static word ${identifier}(${parameters.map((one) => `word ${this.identifiers.of(one)}`).join(', ')})`;
    this.functions.set(identifier, block(head, [...statements, `return ${this.syntax.exact(values[0])};`]));
    return identifier;
  }

  /** `local` gives the name of a function's variable, and what is read into it unless it is a parameter. */
  private naming(
    subexpressions: ReadonlyMap<Node | undefined, string>,
    calls: ReadonlyMap<Node, FunctionCall>,
    local: (node: Node) => [name: string, value?: string] | undefined,
  ): NodeNaming {
    const { identifiers, syntax, definitions } = this;
    return {
      leaf: (node) => {
        const [name, value] = local(node) ?? [];
        if (name)
          return {
            identifier: identifiers.of(name),
            declaration: value && `const word ${identifiers.of(name)} = ${value};`,
          };
        if (node.op !== 'var') return undefined;
        const [identifier, constant] = [identifiers.of(node.name), this.constants.get(node.name) as bigint];
        definitions.set(identifier, [`static const word ${identifier} = ${syntax.initialiser(constant)};`]);
        return { identifier };
      },
      named: (node) => (subexpressions.has(node) ? identifiers.of(subexpressions.get(node) as string) : undefined),
      call: (node) => {
        const call = calls.get(node);
        return call && { inputs: call.inputs, identifier: () => this.define(call.callee) };
      },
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
