import { printable } from './printable';

/** HTML or XML that is safe to insert. Any other text that reaches a template is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return printable(String(content)).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

const compacted = new WeakMap<TemplateStringsArray, readonly string[]>();

/** A template tag. Line breaks and indentation are dropped, and attributes take double quotes. */
export function markup(template: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  const parts = compacted.get(template) ?? template.map((part) => part.replace(/\n\s*/g, ''));
  compacted.set(template, parts);
  return new Markup(parts.reduce((source, part, index) => source + sourceOf(contents[index - 1]) + part));
}
