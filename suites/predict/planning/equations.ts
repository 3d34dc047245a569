// Linear equations over GF(2) in the bits of the start. They are what one method hands on to the next.
import { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import { bitAt } from '../../../generators/graph/shifts';
import { joinState, offsetsOf, splitState } from '../../../generators/machine';
import { Random } from '../../core/random';
import { Echelon } from '../../math/gf2/echelon';
import { fromMask, leaderOf, toMask, unitForm } from '../../math/gf2/vectors';
import { positionsOf } from '../../proofs/common/dependence';
import type { Secrets } from './secrets';
import { maskedWords, type UnrollingStart } from './unrolling';

/** An XOR of bits of the state and a constant. Bit 0 is the constant, and bit k + 1 stands for bit k of the state. */
export type AffineForm = bigint;

export const formOf = (bits: bigint): AffineForm => bits << 1n;
export const bitsOfForm = (form: AffineForm): bigint => form >> 1n;

/** With more undetermined bits than this in the equations, no guess could finish the work. */
const MAX_FREE_BITS = 64;

/** Each is a form that is 0. */
export class Equations {
  /** The bits of the start that the equations give in terms of the others. */
  solved = 0n;

  constructor(private readonly echelon = new Echelon()) {}

  get rank(): number {
    return this.echelon.rank;
  }

  copy(): Equations {
    return Object.assign(new Equations(this.echelon.copy()), { solved: this.solved });
  }

  /** A contradiction is passed over: no start that is found will then give the keystream back. */
  add(form: AffineForm): void {
    const { form: rest } = this.echelon.reduce({ form: fromMask(form), tag: fromMask(0n) });
    if (rest.length === 0 || leaderOf(rest) === 0) return;
    this.echelon.add(rest);
    this.solved |= 1n << BigInt(leaderOf(rest) - 1);
  }

  /** A copy in which these bits have values too, drawn at random. */
  withStandIns(bits: bigint): Equations {
    const [copy, random] = [this.copy(), new Random('stand-ins')];
    for (const at of positionsOf(bits)) copy.add(formOf(1n << BigInt(at)) | random.bits(1));
    return copy;
  }

  /** An equal form without the solved bits. */
  reduced(form: AffineForm): AffineForm {
    let [done, rest] = [0n, form];
    while (bitsOfForm(rest) & this.solved) {
      const { form: left } = this.echelon.reduce({ form: fromMask(rest), tag: fromMask(0n) });
      const free = left.length === 0 ? 0n : 1n << BigInt(leaderOf(left));
      [done, rest] = [done | free, toMask(left) ^ free];
    }
    return done | rest;
  }

  /** The start in terms of the bits that are left free. Undefined if too many of those enter the equations. */
  start(secrets: Secrets): UnrollingStart | undefined {
    const { echelon, solved } = this;
    const used = echelon.rowsBelow(Infinity).reduce((all, { form }) => all | toMask(form), 1n) & ~formOf(solved);
    if (positionsOf(used).length > MAX_FREE_BITS + 1) return undefined;
    const graph = new Graph(32);
    const offsets = offsetsOf(secrets.widths);
    const free = splitState(secrets, joinState(secrets.relevant, secrets.widths) & ~solved);
    const unknowns = maskedWords(graph, secrets, free);
    const freeBit = (at: number): Node => {
      const word = offsets.findLastIndex((offset) => offset <= at);
      return at < 0 ? graph.constant(1n) : bitAt(graph, unknowns[word], BigInt(at - offsets[word]));
    };
    // For the constant and for each free bit, the solved bits that it flips.
    const columns = positionsOf(used).map((index) => ({
      flag: freeBit(index - 1),
      flips: splitState(secrets, bitsOfForm(toMask(echelon.solutionWith(unitForm(index)))) & solved),
    }));
    const start = unknowns.map((own, word) =>
      columns.reduce((sum, { flag, flips }) => {
        const flipped = graph.binary('mul', graph.resize(flag, own.bits), graph.constant(flips[word], own.bits));
        return graph.binary('xor', sum, flipped);
      }, own),
    );
    return { graph, unknowns, start };
  }
}
