import { didYouMean, type Path, PlacedError, quoted } from '../errors';
import { Graph } from '../graph/graph';
import { type Node, variablesOf } from '../graph/node';
import { Oddness } from '../graph/oddness';
import { bitAt, shifted } from '../graph/shifts';
import { LIMITS } from '../limits';
import { variableFor } from '../machine';
import { WholeNumbers, type WholeSite } from './counts';
import { readFromTheTop } from './misreadings';
import { BUILT_INS, isBuiltIn, Scope, UnknownName } from './scope';
import type { Comparison, Link, Syntax } from './syntax';

/** Named functions multiply the depth and the work of the formulas that call them. */
const MAX_DEPTH = 8 * LIMITS.nesting;
const MAX_VISITS = 50 * LIMITS.operations;

const PLAIN_OPERATORS = { '+': 'add', '-': 'sub', '*': 'mul', '&': 'and', '|': 'or', '^': 'xor' } as const;

/** Where a piece of syntax stands: in which formula, and inside a function, on what argument. */
interface Site extends WholeSite {
  readonly argument?: Node;
}

function compared(graph: Graph, operator: Comparison, left: Node, right: Node): Node {
  const [a, b] = operator === '>' || operator === '<=' ? [right, left] : [left, right];
  const flag = graph.binary(operator === '==' || operator === '!=' ? 'eq' : 'lt', a, b);
  return ['==', '<', '>'].includes(operator) ? flag : graph.binary('xor', flag, graph.constant(1n));
}

/** Turns the formulas of one design into nodes of one graph. */
export class Formulas {
  private readonly oddness = new Oddness();
  private readonly expanded = new Map<string, Node>();
  private readonly expanding = new Set<Syntax>();
  private readonly wholes: WholeNumbers;
  private depth = 0;
  private visits = 0;

  constructor(
    readonly graph: Graph,
    readonly scope: Scope,
  ) {
    this.wholes = new WholeNumbers(scope, () => this.width());
  }

  /** The update of a `word` may be written as an assignment to it. */
  build(text: string, path: Path, word?: string): Node {
    return this.node(this.scope.read(text, path, word), { path });
  }

  /** A parameter that is no part of a formula: a constant, unless it is to stay a variable. */
  parameter(name: string, value: bigint): Node {
    return this.scope.symbols.has(name) ? this.graph.variable(variableFor(name)) : this.graph.constant(value);
  }

  /** What a name of the scope stands for. */
  definition(name: string): Node {
    return this.named(name, { path: this.scope.pathOf(name) }, 0);
  }

  /** Whether some formula has needed a named subexpression. */
  hasUsed(name: string): boolean {
    return [...this.expanded.keys()].some((key) => key.startsWith(`${name} `));
  }

  private width(): number {
    this.graph.widthFree = false;
    return this.graph.bits;
  }

  private node(syntax: Syntax, site: Site): Node {
    if (++this.depth > MAX_DEPTH) throw new PlacedError(site.path, 'definitions are nested too deep', syntax.at);
    const node = this.lower(syntax, site);
    this.depth--;
    return this.withinLimits(node, site, syntax.at);
  }

  private withinLimits(node: Node, site: Site, at: number): Node {
    if (++this.visits <= MAX_VISITS && this.graph.size <= LIMITS.operations) return node;
    throw new PlacedError(site.path, `the design is too large: the limit is ${LIMITS.operations} operations`, at);
  }

  private lower(syntax: Syntax, site: Site): Node {
    const { graph } = this;
    switch (syntax.kind) {
      case 'number':
        return graph.constant(BigInt(syntax.text));
      case 'name':
        return this.named(syntax.name, site, syntax.at);
      case 'call':
        return this.call(syntax.name, syntax.args, site, syntax.at);
      case 'entry':
        return this.entry(syntax.name, syntax.operand, site, syntax.at);
      case 'group':
        return this.node(syntax.operand, site);
      case '-':
        return graph.binary('sub', graph.constant(0n), this.node(syntax.operand, site));
      case '~':
        return graph.binary('xor', this.node(syntax.operand, site), graph.constant(-1n));
      case 'chain':
        for (const operand of readFromTheTop(syntax)) this.warnIfCut(operand, site);
        return syntax.links.reduce(
          (left, link) => this.withinLimits(this.link(left, link, site), site, link.at),
          this.node(syntax.first, site),
        );
    }
  }

  private named(name: string, site: Site, at: number): Node {
    const { graph, scope } = this;
    if (name === 'x' && site.argument) return site.argument;
    if (scope.variables.includes(name)) return graph.variable(variableFor(name));
    const body = scope.lets.get(name);
    if (body) {
      const node = this.expand(name, body, { path: scope.pathOf(name) });
      if (!site.argument || !variablesOf([node]).includes('x')) return node;
      throw new PlacedError(site.path, `the x in "${name}" could be the state or the argument; make it a function`, at);
    }
    if (scope.symbols.has(name)) return graph.variable(variableFor(name));
    if (scope.tables.has(name)) throw new PlacedError(site.path, `"${name}" is a table: write ${name}[...]`, at);
    const value = name === 'n' ? BigInt(this.width()) : scope.params.get(name);
    if (value !== undefined) return graph.constant(value);
    const isFunction = scope.functions.has(name) || isBuiltIn(name);
    if (isFunction) throw new PlacedError(site.path, `"${name}" is a function: write ${name}(...)`, at);
    const known = [...scope.variables, 'n', ...scope.params.keys(), ...scope.lets.keys(), ...scope.symbols];
    throw new UnknownName(site.path, name, [...new Set(known)], at);
  }

  private entry(name: string, index: Syntax, site: Site, at: number): Node {
    const { graph, scope } = this;
    const table = scope.tables.get(name);
    if (!table) {
      const hint = didYouMean(name, [...scope.tables.keys()]) || ' One bit of a word is bit(v, j).';
      throw new PlacedError(site.path, `${quoted(name)} is not one of the design's tables.${hint}`, at);
    }
    const wide = table.findIndex((value) => value >> BigInt(graph.bits) > 0n);
    if (wide >= 0) scope.warn(['tables', name, wide], `entries are cut to ${graph.bits} bits, and this one has more.`);
    const entries = table.map((value) => BigInt.asUintN(graph.bits, value));
    return graph.lookup(entries, graph.binary('and', this.node(index, site), graph.constant(BigInt(table.length - 1))));
  }

  private expand(name: string, body: Syntax, site: Site): Node {
    const key = `${name} ${site.argument?.id} ${site.x}`;
    const earlier = this.expanded.get(key);
    if (earlier) return earlier;
    if (this.expanding.has(body)) throw new PlacedError(site.path, `"${name}" is defined in terms of itself`);
    this.expanding.add(body);
    const node = this.node(body, site);
    this.expanding.delete(body);
    this.expanded.set(key, node);
    return node;
  }

  private call(name: string, args: readonly Syntax[], site: Site, at: number): Node {
    const { graph, scope } = this;
    const operand = (arity: number): Node => {
      if (args.length === arity) return this.node(args[0], site);
      throw new PlacedError(site.path, `${name} takes ${arity === 1 ? 'one argument' : 'two arguments'}`, at);
    };
    const body = scope.functions.get(name);
    if (body) {
      const argument = operand(1);
      const x = argument.op === 'const' ? this.wholes.of(args[0], site) : undefined;
      return this.expand(name, body, { path: ['functions', name], argument, x });
    }
    if (!isBuiltIn(name)) {
      const hint =
        name === 'pow' ? ' A power is written **.' : didYouMean(name, [...scope.functions.keys(), ...BUILT_INS]);
      throw new PlacedError(site.path, `unknown function ${quoted(name)}.${hint}`, at);
    }
    if (name === 'rotl' || name === 'rotr') return shifted(graph, name, operand(2), this.amount(args[1], site));
    if (name === 'bit') return bitAt(graph, operand(2), this.count(args[1], site));
    if (name !== 'binom') return graph.unary(name, operand(1));
    const [value, index] = [operand(2), this.count(args[1], site)];
    if (typeof index === 'bigint' && index <= LIMITS.binomialIndex) return graph.unary('binom', value, Number(index));
    throw new PlacedError(site.path, `binom needs a constant index from 0 to ${LIMITS.binomialIndex}`, args[1].at);
  }

  private link(left: Node, link: Link, site: Site): Node {
    const { graph } = this;
    const { operator, operand } = link;
    switch (operator) {
      case '<<':
      case '>>':
        return this.shift(left, operator, link, site);
      case '/':
        return this.quotient(left, link, site);
      case '**':
        return this.power(left, link, site);
      case '%':
        return graph.binary('rem', left, this.modulus(link, site));
      case '+':
      case '-':
      case '*':
      case '&':
      case '|':
      case '^':
        return graph.binary(PLAIN_OPERATORS[operator], left, this.node(operand, site));
      default:
        return compared(graph, operator, left, this.node(operand, site));
    }
  }

  private warnIfCut(operand: Syntax, site: Site): void {
    const [{ bits }, whole] = [this.graph, this.wholes.of(operand, site)];
    if (typeof whole !== 'bigint' || whole < 1n << BigInt(bits)) return;
    const reason = `this constant does not fit in ${bits} bits, and is read as ${BigInt.asUintN(bits, whole)}.`;
    this.scope.warn(site.path, reason, operand.at);
  }

  private shift(left: Node, operator: '<<' | '>>', { operand, at }: Link, site: Site): Node {
    const { bits } = this.graph;
    const count = this.count(operand, site);
    // `1 << 40` is just a constant, and has the low bits that it has in C.
    if (typeof count === 'bigint' && count >= bits && (left.op !== 'const' || operator === '>>')) {
      const advice = 'Every value is one word; for a wider one, raise the word size or give the C file itself.';
      this.scope.warn(site.path, `a shift by the word size, ${bits}, or more gives 0 here, unlike in C. ${advice}`, at);
    }
    return shifted(this.graph, operator, left, count);
  }

  private quotient(left: Node, { operand, at }: Link, site: Site): Node {
    const { graph } = this;
    const divisor = this.node(operand, site);
    this.requireOdd(divisor, 'a divisor', 'write (v | 1), >> or binom(x, 2)', site, at);
    const exact = left.op === 'const' && divisor.op === 'const' && left.value % divisor.value === 0n;
    if (!exact) {
      const advice = "Write u * v**-1 if you mean that, and (u - u % v) * v**-1 for C's division, which rounds down.";
      this.scope.warn(site.path, `"/" is the 2-adic quotient: a product with the inverse modulo 2^n. ${advice}`, at);
    }
    return graph.binary('mul', left, graph.unary('inv', divisor));
  }

  /** A constant that does not fit a word would silently become another modulus. */
  private modulus({ operand, at }: Link, site: Site): Node {
    const { bits } = this.graph;
    const whole = this.wholes.of(operand, site);
    if (whole === undefined) return this.node(operand, site);
    if (typeof whole === 'bigint' && whole > 0n && whole <= 1n << BigInt(bits)) return this.graph.constant(whole);
    throw new PlacedError(site.path, `a modulus must be from 1 to 2^${bits} and whole, as a word has ${bits} bits`, at);
  }

  private power(left: Node, { operand, at }: Link, site: Site): Node {
    const { graph } = this;
    const exponent = this.amount(operand, site);
    if (typeof exponent === 'bigint' && exponent >= 0n) return graph.power(left, exponent);
    this.requireOdd(left, 'the base of a varying or negative exponent', 'write (v | 1)', site, at);
    if (typeof exponent === 'bigint') return graph.power(graph.unary('inv', left), -exponent);
    return graph.binary('pow', left, exponent);
  }

  private requireOdd(node: Node, role: string, advice: string, { path }: Site, at: number): void {
    if (this.oddness.isAlwaysOdd(node)) return;
    throw new PlacedError(path, `${role} must always be odd, and this one may be even; ${advice}`, at);
  }

  /** A count or an exponent: a whole number where it is constant, and a word where it varies. */
  private amount(syntax: Syntax, site: Site): bigint | Node {
    const whole = this.wholes.of(syntax, site);
    if (whole instanceof PlacedError) throw whole;
    if (whole !== undefined) return whole;
    const node = this.node(syntax, site);
    if (node.op !== 'const') return node;
    this.graph.widthFree = false;
    return node.value;
  }

  private count(syntax: Syntax, site: Site): bigint | Node {
    const count = this.amount(syntax, site);
    if (typeof count !== 'bigint' || count >= 0n) return count;
    throw new PlacedError(site.path, `a count cannot be negative, and this one is ${count}`, syntax.at);
  }
}

/** One formula on its own. */
export function formula(
  text: string,
  bits: number,
  variables: readonly string[] = ['x'],
): { graph: Graph; root: Node } {
  const graph = new Graph(bits);
  return { graph, root: new Formulas(graph, new Scope(variables, {})).build(text, []) };
}
