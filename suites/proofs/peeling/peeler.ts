// Works out which bits of a graph follow from some that are given, by moves that can each be undone.
import type { Node } from '../../../generators/graph/node';
import { bitOf, mask, popcount, valuation } from '../../../generators/words';
import { type DependentWord, positionsOf } from '../common/dependence';
import { cached } from '../common/nodes';
import { Span } from '../../math/gf2/span';
import type { XorSum } from '../../math/gf2/vectors';
import type { BitView, NodeBits } from './view';

/**
 * A move makes the bits `mask` of `target` known: they are `given`, or computed `forward` from its operands, or
 * `backward` from its user `through`. A `residue` move gives only what its bits have beyond their linear part.
 */
export interface Move {
  readonly kind: 'given' | 'forward' | 'backward' | 'residue';
  readonly target: NodeBits;
  readonly mask: bigint;
  readonly through?: NodeBits;
}

/** Follows the moves. Facts are the bits that were `fresh`, numbered in order. */
export interface MoveListener {
  /** `determined` has, for each node, the facts that add up to each of its bits that became known. */
  moved(move: Move, fresh: readonly number[], determined: ReadonlyMap<NodeBits, readonly XorSum[]>): void;
}

type Places = [NodeBits, number][];

/** How many low bits of a mask are 1. */
export function lowRun(bits: bigint): number {
  return valuation(~bits);
}

const sharedReads = new WeakMap<DependentWord, bigint[]>();

/** For each bit, the operand bits that it and all above it read nonlinearly. One unknown carry ends a search there. */
function readFromEachBitUp(rule: DependentWord): bigint[] {
  return cached(sharedReads, rule, () => {
    const shared = rule.map(({ other }) => other);
    for (let k = rule.length - 2; k >= 0; k--) shared[k] &= shared[k + 1];
    return shared;
  });
}

export class Peeler {
  /** The moves so far that gave something new. */
  moves: Move[] = [];
  span: Span<Places>;
  private known = new Map<NodeBits, bigint>();
  /** The nonlinear bits whose residues are functions of known bits. */
  private settled = new Map<NodeBits, bigint>();
  private equations = 0;
  private users = new Map<NodeBits, NodeBits[]>();
  private readonly stale = new Set<NodeBits>();
  private readonly unspent = new Set<NodeBits>();

  /** A `blank` is for `copy` to fill. */
  constructor(
    readonly view: BitView,
    private readonly listener?: MoveListener,
    blank = false,
  ) {
    this.span = new Span(blank ? 0 : view.unknowns, listener !== undefined);
    if (blank) return;
    const places = new Map<XorSum, Places>();
    for (const bits of view.nodes.values()) {
      this.known.set(bits, mask(bits.node.bits) ^ bits.varying);
      bits.forms.forEach((form, k) => form.length > 0 && cached(places, form, () => []).push([bits, k]));
      if (bits.nonlinear === 0n) continue;
      this.stale.add(bits);
      for (const neighbour of [bits, ...bits.inputs]) cached(this.users, neighbour, () => []).push(bits);
    }
    for (const [form, where] of places) this.span.watch(form, where);
  }

  /** Of a peeler that is closed. */
  copy(): Peeler {
    const copy = new Peeler(this.view, undefined, true);
    [copy.span, copy.moves, copy.users, copy.equations] = [
      this.span.copy(),
      [...this.moves],
      this.users,
      this.equations,
    ];
    [copy.known, copy.settled] = [new Map(this.known), new Map(this.settled)];
    return copy;
  }

  knownOf(bits: NodeBits): bigint {
    return this.known.get(bits) ?? 0n;
  }

  unknownOf(node: Node): bigint {
    return mask(node.bits) ^ this.knownOf(this.view.of(node));
  }

  /** How many bits are known in two ways, and so can contradict each other. Right once it is closed. */
  get redundancy(): number {
    return this.equations - this.span.rank;
  }

  /** Those bits `among` a node's that its known operands decide; with `residues`, apart from their linear part. */
  decidedOf({ inputs, rule }: NodeBits, among: bigint, residues = false): bigint {
    const unknown = inputs.reduceRight((high, { node }) => (high << BigInt(node.bits)) | this.unknownOf(node), 0n);
    if (unknown === 0n) return among & mask(rule.length);
    const shared = readFromEachBitUp(rule);
    let decided = 0n;
    for (let k = valuation(among); k < rule.length && (shared[k] & unknown) === 0n; k++) {
      if ((rule[k].other & unknown) === 0n && (residues || (rule[k].linear & unknown) === 0n))
        decided |= 1n << BigInt(k);
    }
    return decided & among;
  }

  give(node: Node, bits = mask(node.bits)): this {
    this.equations += popcount(bits);
    this.apply({ kind: 'given', target: this.view.of(node), mask: bits });
    return this;
  }

  /** Gives a node's bits one by one, closing after each. Returns those that did not follow from the others, up to `most`. */
  giveEach(node: Node, positions: readonly number[], most = Infinity): bigint {
    let [given, count] = [0n, 0];
    for (const position of positions) {
      if (!bitOf(this.unknownOf(node), position)) continue;
      if (count++ >= most) break;
      given |= 1n << BigInt(position);
      this.give(node, 1n << BigInt(position)).close();
    }
    return given;
  }

  /** Makes every move there is. Those on whole words go first, since they make the shorter formulas. */
  close(): this {
    for (;;) {
      for (const bits of this.stale) {
        this.stale.delete(bits);
        this.moveWords(bits);
      }
      const [next] = this.unspent;
      if (!next) return this;
      this.unspent.delete(next);
      const before = this.settled.get(next) ?? 0n;
      const fresh = this.decidedOf(next, next.nonlinear & ~before, true);
      this.settled.set(next, before | fresh);
      this.equations += popcount(fresh);
      const open = fresh && fresh ^ this.decidedOf(next, fresh);
      if (open) this.apply({ kind: 'residue', target: next, mask: open });
    }
  }

  private moveWords(bits: NodeBits): void {
    if (
      this.settled.get(bits) === bits.nonlinear &&
      this.unknownOf(bits.node) === 0n &&
      bits.inputs.every(({ node }) => this.unknownOf(node) === 0n)
    )
      return;
    this.unspent.add(bits);
    const unknown = this.unknownOf(bits.node);
    const forward = unknown && this.decidedOf(bits, unknown);
    if (forward) this.apply({ kind: 'forward', target: bits, mask: forward });
    for (const target of bits.inputs) {
      const backward = this.unknownOf(target.node) && mask(this.undone(bits, target)) & ~this.knownOf(target);
      if (backward) this.apply({ kind: 'backward', target, mask: backward, through: bits });
    }
  }

  /** How many low bits of an operand follow from the result and the other operand. */
  private undone(bits: NodeBits, target: NodeBits): number {
    const { node, inputs } = bits;
    const other = inputs.find((input) => input !== target);
    if (!other) return 0;
    const run = Math.min(lowRun(this.knownOf(bits)), lowRun(this.knownOf(other)));
    if (node.op === 'add' || node.op === 'sub') return run;
    if (node.op === 'rotlBy') return node.a === target.node && run === node.bits ? run : 0;
    const twos = valuation(other.offset);
    return node.op === 'mul' && twos < Math.min(run, valuation(other.varying)) ? run - twos : 0;
  }

  private apply(move: Move): void {
    const forms = move.kind === 'residue' ? move.target.residues : move.target.forms;
    const determined = new Map<NodeBits, XorSum[]>();
    const note = (places: Places, facts: XorSum): void => {
      for (const [bits, k] of places) cached(determined, bits, () => [])[k] = facts;
    };
    const fresh = positionsOf(move.mask).filter((k) => this.span.learn(forms[k], note));
    for (const [bits, facts] of determined) {
      let known = this.knownOf(bits);
      facts.forEach((_, k) => (known |= 1n << BigInt(k)));
      this.known.set(bits, known);
      for (const user of this.users.get(bits) ?? []) this.stale.add(user);
    }
    if (fresh.length > 0) this.moves.push(move);
    this.listener?.moved(move, fresh, determined);
  }
}
