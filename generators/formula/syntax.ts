export type Comparison = '==' | '!=' | '<' | '>' | '<=' | '>=';
export type Operator = Comparison | '|' | '^' | '&' | '<<' | '>>' | '+' | '-' | '*' | '/' | '%' | '**';

export interface Link {
  readonly operator: Operator;
  readonly operand: Syntax;
  readonly at: number;
}

/** A formula as written. A chain holds operators of one precedence, so that a long sum is not a deep tree. */
export type Syntax = { readonly at: number } & (
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Syntax[] }
  | { readonly kind: 'entry'; readonly name: string; readonly operand: Syntax }
  | { readonly kind: 'group' | '-' | '~'; readonly operand: Syntax }
  | { readonly kind: 'chain'; readonly first: Syntax; readonly links: readonly Link[] }
);

/** C's precedence, loosest first. `**` binds tighter than all of these, and than a sign on its left. */
export const LEVELS: readonly (readonly Operator[])[] = [
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];

export function partsOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.kind === 'chain') return [syntax.first, ...syntax.links.map((link) => link.operand)];
  if (syntax.kind === 'call') return syntax.args;
  return 'operand' in syntax ? [syntax.operand] : [];
}
