// `state/bad-starts`: the starts and parameters for which the period is less. The provers for every key give the
// condition on each part, so all advice is proved, and the note says whether it is all there is to avoid.
import type { Design } from '../../../generators/design/spec';
import { evaluator } from '../../../generators/graph/evaluate';
import { bindingsAt, type Machine, startOf } from '../../../generators/machine';
import { withControlAsWord } from '../../../generators/machine/controls';
import { bitOf } from '../../../generators/words';
import type { Finding } from '../../core/finding';
import { type Bdd, FALSE, TRUE } from '../../math/bdd';
import { attempt } from '../../math/budget';
import { allOf, type Estimate, UNDECIDED } from '../../math/estimate';
import { Atoms } from '../../proofs/every-key/atoms';
import { OpenParts } from '../../proofs/every-key/open-parts';
import { isFull, PartCriteria } from '../../proofs/every-key/parts';
import type { PartsPeriod } from '../../proofs/parts/period';
import { ConditionWording } from '../../proofs/every-key/wording';
import { partName } from './wording';

export const BAD_STARTS_ID = 'state/bad-starts';

export type BadStart = {
  /** The words of a part, or a parameter. */
  readonly name: string;
  readonly avoid: string;
  readonly given: boolean;
};

export type BadStartsValues = { readonly badStarts: readonly BadStart[]; readonly givenIsBad: boolean };

/** Puts conditions on the words of a machine, among which are the design's parameters, as advice. */
class Adviser {
  readonly atoms: Atoms;
  readonly wording: ConditionWording;

  constructor(
    { machine: own, parameters }: Design,
    private readonly machine: Machine,
  ) {
    const { words, origins } = machine;
    const nameOf = (word: string): string =>
      parameters[words.indexOf(word) - own.words.length]?.name ?? origins?.[words.indexOf(word)]?.name ?? word;
    this.atoms = new Atoms(machine.graph.bits);
    this.wording = new ConditionWording(this.atoms, nameOf);
  }

  /** Whatever misses a factor of `needed` has a shorter period. */
  adviceOf(needed: Bdd): BadStart[] {
    const factors = needed === FALSE ? [] : (attempt(() => this.wording.byWords(needed)) ?? []);
    return factors.flatMap((factor) => {
      const avoid = attempt(() => this.avoided(factor));
      const name = this.wording
        .wordsIn(factor)
        .map((word) => word.name)
        .join(', ');
      return avoid ? [{ name, avoid, given: !this.holdsAtStart(factor) }] : [];
    });
  }

  private avoided(needed: Bdd): string | undefined {
    const { wording } = this;
    const { residues = [], modulus = 0n } = wording.residuesOf(this.atoms.space.not(needed)) ?? {};
    if (residues[0]?.length === 1 && modulus <= 16n)
      return modulus === 2n
        ? `an ${residues[0][0] ? 'odd' : 'even'} value`
        : `a value of ${residues.join(', ')} modulo ${modulus}`;
    const sentence = wording.sentence(needed);
    return sentence && `all values but those for which ${sentence}`;
  }

  private holdsAtStart(f: Bdd): boolean {
    const values = bindingsAt(this.machine, startOf(this.machine));
    return this.atoms.space.evaluate(f, (variable) => {
      const { node, position } = this.atoms.atomOf(variable);
      return bitOf(evaluator([node])(values)[0], position);
    });
  }
}

/** `exactly` is the condition for the full period, where that is known in words. */
function summaryOf(badStarts: readonly BadStart[], isAlways: boolean, exactly?: string): string {
  if (badStarts.length === 0)
    return isAlways
      ? 'Every start has the same period.'
      : 'No start is known to be worse, but none is ruled out: the period may depend on the start.';
  const given = badStarts.filter((bad) => bad.given).map(({ name }) => name);
  const verdict =
    given.length > 0 ? `The given ${given.join(' and ')} is such a one.` : 'The given start is none of these.';
  const rest = exactly ? `The period is full exactly when ${exactly}.` : 'There may be others.';
  return `Avoid ${badStarts.map(({ name, avoid }) => `for ${name}: ${avoid}`).join('; ')}. ${verdict} ${rest}`;
}

export function badStartsFinding(design: Design, proof: PartsPeriod): Finding<BadStartsValues> {
  const machine = withControlAsWord(design.parameters.length > 0 ? design.withParameterWords('all') : design.machine);
  const adviser = new Adviser(design, machine);
  const { atoms, wording } = adviser;
  const criteria = new PartCriteria(atoms, new OpenParts(machine, proof, () => false));
  const conditions = proof.parts.map(
    (part): Estimate =>
      attempt(() =>
        allOf(
          atoms.space,
          criteria.ofParts([part]).map(({ holds }) => holds),
        ),
      ) ?? UNDECIDED,
  );
  const badStarts = proof.parts.flatMap((part, at) => {
    const own = part.cycle.badStarts;
    const ofType = own ? [{ name: partName(part), avoid: own.text, given: own.given }] : [];
    // The type of a part says more plainly which of its starts are bad.
    const isSaid = own !== undefined && !part.cycle.proof;
    return [...ofType, ...(isSaid ? [] : adviser.adviceOf(conditions[at].possibly))];
  });
  const isKnown = isFull(proof) && conditions.every(({ surely, possibly }) => surely === possibly && surely !== FALSE);
  const sentences = isKnown
    ? conditions.flatMap(({ surely }) => (surely === TRUE ? [] : [wording.sentence(surely)]))
    : [undefined];
  const givenIsBad = badStarts.some(({ given }) => given);
  const isAlways = isKnown && sentences.length === 0;
  return {
    id: BAD_STARTS_ID,
    status: 'note',
    evidence: badStarts.length > 0 || isAlways ? 'proved' : 'sampled',
    summary: summaryOf(
      badStarts,
      isAlways,
      sentences.includes(undefined) ? undefined : [...new Set(sentences)].join(', and '),
    ),
    values: { badStarts, givenIsBad },
    holds: givenIsBad ? false : isFull(proof) || undefined,
  };
}
