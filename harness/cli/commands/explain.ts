import type { Command } from 'commander';
import { align, wrap } from '../../../reports/text/layout';
import type { Explanation } from '../../../suites/core/finding';
import { allExplanations, refuseUnknownIds } from '../../options/explanations';

/** `knuth-q1` and `wreath` are found without their group. */
function matching(id: string): readonly Explanation[] {
  const tests = [
    (known: string) => known === id,
    (known: string) => known.startsWith(id),
    (known: string) => known.endsWith(`/${id}`),
  ];
  const found = tests
    .map((test) => allExplanations().filter((known) => test(known.id)))
    .find(({ length }) => length > 0);
  if (!found) refuseUnknownIds([id]);
  return found ?? [];
}

function linesOf(explanations: readonly Explanation[]): string[] {
  if (explanations.length > 3) {
    const rows = explanations.map(({ id, title }) => [id, title]);
    return [...align([['id', 'about'], ...rows]), '', '"tcheck explain ID" says more.'];
  }
  const width = Math.min(100, process.stdout.columns || 100);
  const paragraphs = (text: string): string[] => text.split('\n').flatMap((paragraph) => wrap(paragraph, width));
  return explanations.flatMap(({ id, title, text }) => ['', `${id}: ${title}`, '', ...paragraphs(text)]).slice(1);
}

export function configure(command: Command): void {
  command
    .argument('[id]', 'a finding id such as state/knuth-q1, or a prefix; all without one')
    .option('--json', 'print JSON')
    .action((id: string | undefined, { json }: { json?: boolean }) => {
      const found = matching(id ?? '');
      process.stdout.write(`${json ? JSON.stringify(found, null, 2) : linesOf(found).join('\n')}\n`);
    });
}
