// C does not say which operand of most operators is computed first. This finds operands for which that may matter,
// because a call or an assignment in one writes to something that another uses. Objects are told apart by their names:
// a variable, a member of a type of struct, or anything of one type that a pointer leads to.
import { attempt, isInputError } from '../../../errors';
import type { CFunction, Expression, Statement } from '../../syntax/tree';
import { sizeOf } from '../../syntax/types';

interface Usage {
  readonly used: Set<unknown>;
  readonly written: Set<unknown>;
}

type TreePart = Expression | Statement;

const LINKS = [
  'of',
  'left',
  'right',
  'test',
  'yes',
  'no',
  'first',
  'second',
  'to',
  'value',
  'inputs',
  'body',
  'last',
  'expression',
  'next',
];

function partsOf(part: TreePart): TreePart[] {
  const linked = LINKS.flatMap(
    (link) => (part as unknown as Record<string, TreePart | TreePart[] | bigint>)[link] ?? [],
  );
  const initialiser = (part.kind === 'declare' && part.variable.initializer) || [];
  return [...linked.filter((one) => typeof one === 'object'), ...initialiser.map(({ value }) => value)];
}

/** An element of an array counts as the array. */
function nameOf(object: Expression): unknown {
  if (object.kind === 'variable') return object.variable;
  if (object.kind === 'member' && object.of.type.kind === 'struct') {
    return object.of.type.members?.findLast(({ offset }) => offset <= object.offset);
  }
  let pointer = object.kind === 'target' ? object.of : undefined;
  while (pointer?.kind === 'binary') pointer = pointer.left;
  return pointer?.kind === 'address' ? nameOf(pointer.of) : sizeOf(object.type);
}

const usages = new WeakMap<CFunction, Usage>();

/** Of what outlives a call. */
function usageOfCall(callee: CFunction): Usage {
  const known = usages.get(callee);
  if (known) return known;
  const usage: Usage = { used: new Set(), written: new Set() };
  usages.set(callee, usage);
  const definition = attempt(() => callee.definition?.());
  if (definition && !isInputError(definition)) addUsage(definition.body, usage, true);
  return usage;
}

function isLocal(object: Expression): boolean {
  if (object.kind === 'member' || object.kind === 'address') return isLocal(object.of);
  if (object.kind === 'target') return isLocal(object.of.kind === 'binary' ? object.of.left : object.of);
  return object.kind === 'variable' && !object.variable.isStatic;
}

function addUsage(root: TreePart, usage: Usage, skipsLocals: boolean): Usage {
  const parts = [root];
  for (const part of parts) {
    const object = part.kind === 'load' ? part.of : part.kind === 'assign' ? part.to : undefined;
    if (object && !(skipsLocals && isLocal(object))) {
      usage.used.add(nameOf(object));
      if (part.kind === 'assign') usage.written.add(nameOf(object));
    }
    if (part.kind === 'call' && part.callee.kind === 'function') {
      const inner = usageOfCall(part.callee.function);
      for (const set of ['used', 'written'] as const) inner[set].forEach((name) => usage[set].add(name));
    }
    for (const next of partsOf(part)) parts.push(next);
  }
  return usage;
}

export function orderMatters(operands: readonly Expression[]): boolean {
  const all = operands.map((operand) => addUsage(operand, { used: new Set(), written: new Set() }, false));
  return all.some((one) => all.some((other) => other !== one && [...one.written].some((name) => other.used.has(name))));
}
