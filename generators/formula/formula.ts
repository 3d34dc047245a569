import { didYouMean, type Path, PlacedError, quoted } from '../errors';
import { LIMITS } from '../limits';
import { PLAIN_OPERATORS, wholeNumber } from './counts';
import { Graph } from '../graph/graph';
import { type Node, variablesOf } from '../graph/node';
import { Oddness } from '../graph/oddness';
import { BUILT_INS, Scope } from './scope';
import { bitAt, type Shift, shifted } from '../graph/shifts';
import type { Link, Syntax } from './syntax';

/** Named functions multiply the depth and the work of the formulas that call them. */
const MAX_DEPTH = 8 * LIMITS.nesting;
const MAX_VISITS = 50 * LIMITS.operations;

/** Where a piece of syntax stands: in which formula, and inside a function, on what argument. */
interface Site {
  readonly path: Path;
  readonly argument?: Node;
}

/** Turns the formulas of one design into nodes of one graph. */
export class Formulas {
  private readonly oddness = new Oddness();
  private readonly expanded = new Map<string, Node>();
  private readonly expanding = new Set<Syntax>();
  private readonly wholeLets = new Map<string, bigint | undefined>();
  private depth = 0;
  private visits = 0;

  constructor(
    readonly graph: Graph,
    readonly scope: Scope,
  ) {}

  build(text: string, path: Path): Node {
    return this.node(this.scope.read(text, path), { path });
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
      case 'group':
        return this.node(syntax.operand, site);
      case '-':
        return graph.binary('sub', graph.constant(0n), this.node(syntax.operand, site));
      case '~':
        return graph.binary('xor', this.node(syntax.operand, site), graph.constant(-1n));
      case 'chain':
        return syntax.links.reduce(
          (left, link) => this.withinLimits(this.link(left, link, site), site, link.at),
          this.node(syntax.first, site),
        );
    }
  }

  private named(name: string, site: Site, at: number): Node {
    const { graph, scope } = this;
    if (name === 'x' && site.argument) return site.argument;
    if (scope.variables.includes(name)) return graph.variable(name);
    const body = scope.lets.get(name);
    if (body) {
      const node = this.expand(name, body, { path: ['let', name] });
      if (!site.argument || !variablesOf([node]).includes('x')) return node;
      throw new PlacedError(site.path, `the x in "${name}" could be the state or the argument; make it a function`, at);
    }
    const value = this.wholeValue(name);
    if (value !== undefined) return graph.constant(value);
    const known = [...scope.variables, 'n', ...scope.params.keys(), ...scope.lets.keys()];
    const hint = didYouMean(name, known) || ` Known here: ${known.slice(0, 12).join(', ')}.`;
    const isFunction = scope.functions.has(name) || BUILT_INS.includes(name);
    const reason = isFunction ? `"${name}" is a function: write ${name}(...)` : `unknown name ${quoted(name)}.${hint}`;
    throw new PlacedError(site.path, reason, at);
  }

  private expand(name: string, body: Syntax, site: Site): Node {
    const key = `${name} ${site.argument?.id}`;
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
    const body = scope.functions.get(name);
    if (!body && !BUILT_INS.includes(name)) {
      const hint =
        name === 'pow' ? ' A power is written **.' : didYouMean(name, [...scope.functions.keys(), ...BUILT_INS]);
      throw new PlacedError(site.path, `unknown function ${quoted(name)}.${hint}`, at);
    }
    const arity = body || name === 'rev' ? 1 : 2;
    if (args.length !== arity) {
      throw new PlacedError(site.path, `${name} takes ${arity === 1 ? 'one argument' : 'two arguments'}`, at);
    }
    const value = this.node(args[0], site);
    if (body) return this.expand(name, body, { path: ['functions', name], argument: value });
    if (name === 'rev') return graph.unary('rev', value);
    if (name === 'bit') return bitAt(graph, value, this.count(args[1], site));
    if (name !== 'binom') return shifted(graph, name as Shift, value, this.amount(args[1], site));
    const index = this.count(args[1], site);
    if (typeof index === 'bigint' && index <= LIMITS.binomialIndex) return graph.unary('binom', value, Number(index));
    throw new PlacedError(site.path, `binom needs a constant index from 0 to ${LIMITS.binomialIndex}`, args[1].at);
  }

  private link(left: Node, { operator, operand, at }: Link, site: Site): Node {
    const { graph } = this;
    const odd = (node: Node, role: string, advice: string): Node => {
      if (this.oddness.isAlwaysOdd(node)) return node;
      throw new PlacedError(site.path, `${role} must always be odd, and this one may be even; ${advice}`, at);
    };
    if (operator === '<<' || operator === '>>') return shifted(graph, operator, left, this.count(operand, site));
    if (operator === '/') {
      const divisor = odd(this.node(operand, site), 'a divisor', 'write (v | 1), >> or binom(x, 2)');
      return graph.binary('mul', left, graph.unary('inv', divisor));
    }
    if (operator !== '**') return graph.binary(PLAIN_OPERATORS[operator], left, this.node(operand, site));
    const exponent = this.amount(operand, site);
    if (typeof exponent === 'bigint' && exponent >= 0n) return graph.power(left, exponent);
    const base = odd(left, 'the base of a varying or negative exponent', 'write (v | 1)');
    if (typeof exponent === 'bigint') return graph.power(graph.unary('inv', base), -exponent);
    return graph.binary('pow', base, exponent);
  }

  /** A count or an exponent: a whole number where it is constant. */
  private amount(syntax: Syntax, site: Site): bigint | Node {
    const whole = wholeNumber(syntax, (name) => this.wholeValue(name));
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

  private wholeValue(name: string): bigint | undefined {
    if (name === 'n') {
      this.graph.widthFree = false;
      return BigInt(this.graph.bits);
    }
    const body = this.scope.lets.get(name);
    if (!body) return this.scope.params.get(name);
    if (!this.wholeLets.has(name)) {
      // Marked first, so that a circular definition ends here.
      this.wholeLets.set(name, undefined);
      if ((this.depth += LIMITS.nesting / 4) > MAX_DEPTH) throw new PlacedError(['let', name], 'nested too deep');
      this.wholeLets.set(
        name,
        wholeNumber(body, (inner) => this.wholeValue(inner)),
      );
      this.depth -= LIMITS.nesting / 4;
    }
    return this.wholeLets.get(name);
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
