import type { Explanation } from '../../core/finding';
import { LAWS } from './table';

export const EXPLANATIONS: Explanation[] = LAWS.map(({ id, title, source, statement, printed }) => ({
  id: `law/${id}`,
  title,
  text: [
    `${source}: ${statement}`,
    `\`tcheck fuzz --law ${id}\` compares this with brute force on random cases. A pass means that no counterexample was found.`,
    ...(printed ? [`The notes misprint it, and \`--as-printed\` refutes their form: ${printed.statement}`] : []),
  ].join('\n\n'),
}));
