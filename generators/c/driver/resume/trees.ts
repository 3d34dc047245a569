// Walks and copies statements and expressions, whatever their kinds.
import type { CVariable, Expression, Statement } from '../../syntax/tree';

export type CodeTree = Statement | Expression;

function isTree(value: unknown): value is CodeTree {
  return typeof value === 'object' && value !== null && 'kind' in value && 'place' in value;
}

function ownsInitializer(tree: CodeTree): tree is CodeTree & { variable: CVariable } {
  return (tree.kind === 'declare' || tree.kind === 'literal') && !tree.variable.isStatic;
}

function childEntries(tree: CodeTree): [string, unknown][] {
  return Object.entries(tree).filter(([field]) => field !== 'variable' && field !== 'function');
}

export function childrenOf(tree: CodeTree): CodeTree[] {
  const initial = ownsInitializer(tree) ? (tree.variable.initializer ?? []).map(({ value }) => value) : [];
  return [...initial, ...childEntries(tree).flatMap(([, value]) => [value].flat().filter(isTree))];
}

/** The tree and all that it holds, but not the functions that it calls. */
export function allIn(tree: CodeTree): CodeTree[] {
  const all = [tree];
  for (const one of all) all.push(...childrenOf(one));
  return all;
}

export function variablesNamedIn(tree: CodeTree): CVariable[] {
  return allIn(tree).flatMap((one) => (one.kind === 'variable' || one.kind === 'declare' ? [one.variable] : []));
}

/** A copy for a function that returns nothing. `replaced` says which variables stand for which, and gains the new locals. */
export function copyOf<T extends CodeTree>(tree: T, replaced: Map<CVariable, CVariable>): T {
  const copy = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(copy) : isTree(value) ? copyOf(value, replaced) : value;
  if (ownsInitializer(tree)) {
    const variable = { ...tree.variable };
    replaced.set(tree.variable, variable);
    variable.initializer = variable.initializer?.map(({ offset, value }) => ({
      offset,
      value: copyOf(value, replaced),
    }));
  }
  const made = { ...tree, ...Object.fromEntries(childEntries(tree).map(([field, value]) => [field, copy(value)])) };
  if (made.kind === 'variable' || made.kind === 'literal' || made.kind === 'declare')
    return { ...made, variable: replaced.get(made.variable) ?? made.variable };
  if (made.kind !== 'return' || !made.value) return made;
  const { value: expression, place } = made;
  const body: Statement[] = [
    { kind: 'expression', expression, place },
    { kind: 'return', place },
  ];
  return { kind: 'block', body, place } as Statement as T;
}
