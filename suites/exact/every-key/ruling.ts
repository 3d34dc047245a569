// Holds a criterion against all the inputs of the setup.
import type { Bindings } from '../../../generators/graph/evaluate';
import { printInteger } from '../../../generators/graph/print';
import { mask } from '../../../generators/words';
import { type Bdd, FALSE } from '../../math/bdd';
import { attempt } from '../../math/budget';
import { allOf, doubtOf } from '../../math/estimate';
import type { FamilyProver } from '../../proofs/every-key';
import type { CriterionClause, Criterion } from '../../proofs/every-key/clause';
import { type ForcedBits, type Masks, masksFor, withMasks } from '../../proofs/every-key/masks';
import { Pullback } from '../../proofs/every-key/setup';
import type { Share } from '../../proofs/every-key/setup/share';
import { type ConditionWording, joined } from '../../proofs/every-key/wording';

const MAX_MASKS_SHOWN = 6;

export interface FamilyRuling {
  /** The clauses that are not proved for every input. */
  readonly open: Criterion;
  /** Inputs that break a clause, and then inputs for which one is in doubt. */
  readonly suspects: readonly Bindings[];
}

/** What is known of the inputs that fail, where the criterion leaves none in doubt. */
export interface Failures {
  readonly condition?: string;
  readonly share?: Share;
}

async function openClauses(
  { atoms }: FamilyProver,
  pullback: Pullback,
  criterion: Criterion,
): Promise<CriterionClause[]> {
  const open: CriterionClause[] = [];
  for (const clause of criterion)
    if (!(await pullback.isImpossible(atoms.space.not(clause.holds.surely)))) open.push(clause);
  return open;
}

export async function rule(prover: FamilyProver, criterion: Criterion): Promise<FamilyRuling> {
  const { atoms, pullback } = prover;
  const open = await openClauses(prover, pullback, criterion);
  const suspects: Bindings[] = [];
  for (const bound of ['possibly', 'surely'] as const) {
    for (const { holds } of open) {
      const found =
        holds[bound] === FALSE && bound === 'surely' ? undefined : await pullback.find(atoms.space.not(holds[bound]));
      if (found && found !== 'none' && !suspects.includes(found)) suspects.push(found);
    }
  }
  return { open, suspects };
}

export async function failuresOf(
  { atoms, pullback }: FamilyProver,
  { open }: FamilyRuling,
  wording: ConditionWording,
): Promise<Failures> {
  const { space } = atoms;
  const holds = allOf(
    space,
    open.map((clause) => clause.holds),
  );
  if (!(await pullback.isImpossible(doubtOf(space, holds)))) return {};
  const share = await pullback.share(space.not(holds.surely));
  if (holds.surely === FALSE) return { share };
  // Either bound says it, since no input lies between them. Clauses are often easier to say one by one.
  const say = (bounds: readonly Bdd[]): string | undefined => {
    const sentences = [...new Set(bounds)].map((f) => wording.sentence(f));
    return sentences.includes(undefined) ? undefined : sentences.join(', and ');
  };
  const clauses = open.map((clause) => clause.holds);
  const upper = clauses.map(({ possibly }) => possibly).filter((f) => f !== space.one);
  return { share, condition: (upper.length > 0 ? say(upper) : undefined) ?? say(clauses.map(({ surely }) => surely)) };
}

function maskText(name: string, { bits, set, cleared }: ForcedBits): string {
  if ((set | cleared) === mask(bits)) return `${name} by ${printInteger(set)}`;
  const kept = cleared ? `${name} & ~${printInteger(cleared)}` : name;
  return `${name} by ${set ? `${cleared ? `(${kept})` : kept} | ${printInteger(set)}` : kept}`;
}

/**
 * Masks under which every input meets the criterion, and still meets the clauses of `others` that it met before. If they
 * can, they also mend the rest of those that speak of the same words: `C | 5` is better advice than `C | 1`.
 */
export async function suggestMasks(
  prover: FamilyProver,
  { open }: FamilyRuling,
  others: Criterion,
  nameOf: (name: string) => string,
): Promise<string | undefined> {
  const { atoms, pullback } = prover;
  const { space } = atoms;
  const wordsOf = ({ holds }: CriterionClause): unknown[] =>
    space.support(holds.surely).map((variable) => atoms.atomOf(variable).node);
  const broken = await openClauses(prover, pullback, others);
  const own = new Set(open.flatMap(wordsOf));
  const related = broken.filter((clause) => wordsOf(clause).some((word) => own.has(word)));
  const masksOf = (clauses: Criterion): Masks | undefined =>
    attempt(() =>
      masksFor(
        atoms,
        allOf(
          space,
          clauses.map(({ holds }) => holds),
        ).surely,
      ),
    );
  const masks = masksOf([...open, ...related]) ?? masksOf(open);
  if (!masks || masks.size === 0 || masks.size > MAX_MASKS_SHOWN) return undefined;
  const wanted = [...open, ...others.filter((clause) => !broken.includes(clause))];
  const left = await openClauses(prover, new Pullback(atoms, withMasks(pullback.setup, masks)), wanted);
  const texts = [...masks].map(([name, forced]) => maskText(nameOf(name), forced)).sort();
  return left.length > 0 ? undefined : `Replace ${joined(texts, 'and')}`;
}
