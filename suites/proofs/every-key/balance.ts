// For which parameters an output function is balanced. Where no argument covers all values at once, the function is cut
// at the values through which all its dependence on the state passes. It is a bijection exactly when each link is one.
import type { Bindings } from '../../../generators/graph/evaluate';
import { type Node, variablesOf } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';
import { FALSE } from '../../math/bdd';
import { attempt, Budget, unlessGivenUp } from '../../math/budget';
import { allOf, ALWAYS, withDoubt } from '../../math/estimate';
import { decompose, isBalanced } from '../balance/composition';
import { byPeeling } from '../balance/peeling';
import { type OutputPiece, pieceOf } from '../balance/piece';
import { isBitSerial } from '../common/nodes';
import type { Atoms } from './atoms';
import { type CriterionClause, type Criterion, NO_CRITERION, sufficient } from './clause';
import type { ControlRound } from './controls';
import { argumentOfCycle, linksOf, type Marks, readsMarks } from './functions';
import { levelsClause } from './levels';
import { asOpenTFunction } from './prepare';
import { weightsClause } from './weights';

/** Roughly in bits analysed. */
const WORK = 600_000;
/** The input of a link. No design has such a name. */
const LINK = 'link′';

/** Why the low bits of the root are balanced in these words for all values of its other variables, if they are. */
export async function balancedForAll(shape: Omit<OutputPiece, 'words' | 'outputs'>): Promise<string[] | undefined> {
  const budget = new Budget(WORK);
  const piece = attempt(() => pieceOf(shape, budget));
  const chain = piece && (await decompose(piece, budget, {}).catch(unlessGivenUp));
  if (chain) return isBalanced(chain) ? chain.map(({ reason }) => reason) : undefined;
  const ruling = piece && attempt(() => byPeeling(piece, new Budget(WORK)));
  return ruling && [ruling.reason];
}

export class OutputCriteria {
  constructor(
    private readonly atoms: Atoms,
    private readonly machine: Machine,
    private readonly marks: Marks,
    /** The parameters of some member. */
    private readonly example: Bindings,
  ) {}

  /** Of one output function, under the control words of `round`, as a function of these words. */
  async balanced(given: Node, round: ControlRound, words: readonly string[]): Promise<Criterion> {
    const { widths, outputBits } = this.machine;
    const widthOf = (word: string): number => widths[this.machine.words.indexOf(word)];
    const root = this.atoms.own(given);
    const read = words.filter((word) => variablesOf([root]).includes(word));
    for (const inputs of [words, ...(words.length > 1 ? read.map((word) => [word]) : [])]) {
      const clause = await this.forAll(root, inputs, inputs.map(widthOf), outputBits);
      if (clause) return [clause];
    }
    for (const word of read) {
      const criterion = await this.byLinks(root, word, widthOf(word), round);
      if (read.length === 1) return criterion;
      // Other words may even out what this one does not.
      if (criterion.every(({ holds }) => holds.surely !== FALSE)) return sufficient(criterion);
    }
    return NO_CRITERION;
  }

  private async forAll(
    root: Node,
    inputs: readonly string[],
    widths: number[],
    width: number,
  ): Promise<CriterionClause | undefined> {
    const reasons = readsMarks([root], this.marks) ? undefined : await balancedForAll({ root, inputs, widths, width });
    return (
      reasons && {
        holds: ALWAYS,
        lines: [`A map on the way to the output is balanced whatever the parameters are: ${reasons.join('; then ')}.`],
      }
    );
  }

  private async byLinks(root: Node, word: string, bits: number, round: ControlRound): Promise<Criterion> {
    const { graph, space } = this.atoms;
    const { outputBits } = this.machine;
    const input = graph.variable(LINK, bits);
    const between = (cut: Node, top: Node): Node =>
      graph.rewrite([top], (node) => (node === cut ? input : undefined))[0];
    const cuts = [
      graph.variable(word, bits),
      ...linksOf(root, [word]).filter((node) => node.bits === bits && node !== root),
    ];
    const clauses: CriterionClause[] = [];
    // A map that drops bits can be balanced though a link before it is no bijection.
    const inner = (): Criterion => (outputBits === bits ? clauses : sufficient(clauses));
    for (const [at, cut] of cuts.entries()) {
      const rest = at > 0 ? await this.forAll(between(cut, root), [LINK], [bits], outputBits) : undefined;
      if (rest) return [...inner(), rest];
      if (at + 1 < cuts.length) clauses.push(...(await this.ofLink(between(cut, cuts[at + 1]), bits, bits, round)));
    }
    const last = await this.ofLink(between(cuts[cuts.length - 1], root), bits, outputBits, round);
    const doubt =
      outputBits === bits
        ? FALSE
        : space.not(
            allOf(
              space,
              clauses.map(({ holds }) => holds),
            ).surely,
          );
    return [...inner(), ...last.map(({ holds, lines }) => ({ holds: withDoubt(space, holds, doubt), lines }))];
  }

  /** That the low `width` bits of a link are balanced. */
  private async ofLink(root: Node, bits: number, width: number, round: ControlRound): Promise<Criterion> {
    const { atoms, marks } = this;
    if (argumentOfCycle(root, marks)?.op === 'var')
      return [{ holds: ALWAYS, lines: ['A single cycle is a bijection.'] }];
    const proved = await this.forAll(root, [LINK], [bits], width);
    if (proved) return [proved];
    // Below the full width a map is one of the low bits alone only if nothing moves down.
    const isLow = width === bits || (width < bits && isBitSerial({ roots: [root], words: [LINK] }));
    const map = isLow ? asOpenTFunction({ roots: [root], words: [LINK], bits: width }, marks) : undefined;
    const { example } = this;
    const isPlain = root.bits === bits && variablesOf([root]).every((name) => name === LINK || name in example);
    const weighted =
      isPlain && !readsMarks([root], marks)
        ? attempt(() => weightsClause(atoms, root, LINK, width, example))
        : undefined;
    if (weighted) return [weighted];
    return map ? [levelsClause(atoms, [{ map, round }], 'bijective')] : NO_CRITERION;
  }
}
