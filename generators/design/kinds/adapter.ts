import type { Formulas } from '../../formula/formula';
import type { Machine } from '../../machine';
import type { FormulaSpec, Integer } from '../spec';

/** What a kind of design decides about its machine. The default is the one word `x` and no control. */
export interface Parts extends Pick<Machine, 'updates'>, Partial<Pick<Machine, 'words' | 'control'>> {
  /** Called after the updates are built. */
  outputs(): Machine['outputs'];
}

export interface Adapter<Spec extends FormulaSpec> {
  /** The variables that its formulas may use. */
  variables(spec: Spec): readonly string[];
  /** The numbers that its own keys hold, by the names that `--set` and `setup` have for them. */
  constants?(spec: Spec): Record<string, Integer>;
  build(spec: Spec, formulas: Formulas): Parts;
}
