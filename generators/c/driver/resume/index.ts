// Cuts a function that makes a whole keystream in one call, as SUPERCOP's crypto_stream does, into a setup and a fill.
// Such a function prepares some locals, and then loops over the output. What does not depend on the request becomes the
// setup, and its locals become the state. The loop is then run for each request. What follows it serves only a last,
// broken block, and is left out.
import type { CFunction, CVariable, Expression, Statement } from '../../syntax/tree';
import { type CType, SIZE, sizeOf, VOID } from '../../syntax/types';
import { addressOf, constant, valueOf } from '../../syntax/typing';
import { PositionCheck, type RequestRole } from './positions';
import { allIn, copyOf, type CodeTree, variablesNamedIn } from './trees';

export interface ResumedFill {
  readonly begin: CFunction;
  readonly write: CFunction;
  /** Requests must be multiples of each. */
  readonly moduli: readonly bigint[];
}

const MAX_WRAPPERS = 4;

/** Both back ends parse the driver, and must find the same state. */
const statics = new WeakMap<CVariable, CVariable>();

const flat = (statement: Statement): Statement[] =>
  statement.kind === 'block' ? statement.body.flatMap(flat) : [statement];
const roleFor = ({ kind }: CType): RequestRole => (kind === 'pointer' ? 'output' : 'length');

/** The body of the function that a statement does nothing but call, after declarations of its parameters. */
function inlined(statement: Statement): Statement[] | undefined {
  let call =
    statement.kind === 'expression' ? statement.expression : statement.kind === 'return' ? statement.value : undefined;
  while (call?.kind === 'convert') call = call.of;
  const definition = call?.kind === 'call' && call.callee.kind === 'function' && call.callee.function.definition?.();
  if (!definition || call?.kind !== 'call') return undefined;
  const [{ inputs, place }, replaced] = [call, new Map<CVariable, CVariable>()];
  const parameters = definition.parameters.map((parameter, at): Statement => {
    const variable = { ...parameter, initializer: [{ offset: 0, value: inputs[at] }] };
    replaced.set(parameter, variable);
    return { kind: 'declare', variable, place };
  });
  const body = flat(copyOf(definition.body, replaced));
  for (const [original, copy] of replaced) {
    const lasting = statics.get(original) ?? { ...original, isStatic: true, isConst: false, initializer: undefined };
    statics.set(original, lasting).set(copy, lasting);
  }
  return [...parameters, ...body];
}

/** The statements up to the loop that makes the keystream, through the functions that only wrap it. */
function upToLoop(body: Statement, roles: Map<CVariable, RequestRole>): Statement[] | undefined {
  let statements = flat(body);
  const depends = (tree: CodeTree): boolean => variablesNamedIn(tree).some((variable) => roles.has(variable));
  const weight = (statement: Statement): number =>
    allIn({ kind: 'block', body: inlined(statement) ?? [statement], place: body.place }).length;
  for (let depth = 0; depth <= MAX_WRAPPERS; depth++) {
    for (const statement of statements.filter((one) => one.kind !== 'loop')) {
      for (const one of allIn(statement)) {
        const variable =
          one.kind === 'declare'
            ? one.variable
            : one.kind === 'assign' && one.to.kind === 'variable'
              ? one.to.variable
              : undefined;
        if (variable && depends(statement)) roles.set(variable, roleFor(variable.type));
      }
    }
    const candidates = statements.filter((one) => depends(one) && (one.kind === 'loop' || inlined(one)));
    if (candidates.length === 0) return undefined;
    const main = candidates.reduce((best, one) => (weight(one) > weight(best) ? one : best));
    const before = statements.slice(0, statements.indexOf(main));
    if (main.kind === 'loop') return [...before, main];
    statements = [...before, ...(inlined(main) as Statement[])];
  }
  return undefined;
}

/** Runs the initialiser of a local, and copies its value to the static variable that takes its place. */
function hoisted(declaration: Statement & { kind: 'declare' }, replaced: Map<CVariable, CVariable>): Statement[] {
  const [{ place }, local, lasting] = [
    declaration,
    copyOf(declaration, replaced),
    statics.get(declaration.variable) as CVariable,
  ];
  replaced.set(declaration.variable, lasting);
  if (!local.variable.initializer) return [];
  const [to, from] = [lasting, local.variable].map((variable): Expression => ({
    kind: 'variable',
    variable,
    type: variable.type,
    place,
  }));
  const inputs = [addressOf(place, to), addressOf(place, from), constant(place, BigInt(sizeOf(lasting.type)), SIZE)];
  const expression: Expression =
    lasting.type.kind === 'array'
      ? { kind: 'builtin', name: '__tcheck_copy', inputs, type: inputs[0].type, place }
      : { kind: 'assign', to, value: valueOf(from), type: to.type, place };
  return [local, { kind: 'expression', expression, place }];
}

/** `fill` takes the output and its length. Undefined if it has not the shape that can be cut. */
export function resumedFill(fill: CFunction): ResumedFill | undefined {
  const { parameters, body } = (fill.definition as NonNullable<CFunction['definition']>)();
  const roles = new Map(parameters.map((variable) => [variable, roleFor(variable.type)]));
  const statements = upToLoop(body, roles);
  const loop = statements?.at(-1);
  if (!statements || loop?.kind !== 'loop' || statements.flatMap(allIn).some(({ kind }) => kind === 'goto'))
    return undefined;
  const assigned = allIn(loop).flatMap((one) =>
    one.kind === 'assign' && one.to.kind === 'variable' ? [one.to.variable] : [],
  );
  for (const variable of loop.test ? variablesNamedIn(loop.test) : []) {
    if (assigned.includes(variable) && !roles.has(variable)) roles.set(variable, 'position');
  }
  const { isSafe, moduli } = new PositionCheck(new Map(roles)).check(loop);
  // What each request sets again must be nothing that the loop carries from one round to the next.
  const isRequested = (statement: Statement): boolean => {
    const named = variablesNamedIn(statement).map((variable) => roles.get(variable));
    return statement === loop || named.some((role) => role && (role !== 'position' || statement.kind !== 'loop'));
  };
  const requested = statements.filter(isRequested);
  const resets = requested
    .slice(0, -1)
    .filter(({ kind }) => kind !== 'loop')
    .flatMap(variablesNamedIn);
  if (!isSafe || resets.some((variable) => assigned.includes(variable) && !roles.has(variable))) return undefined;

  const replaced = new Map<CVariable, CVariable>();
  const isShared = (one: Statement): one is Statement & { kind: 'declare' } =>
    one.kind === 'declare' && !one.variable.isStatic;
  const setup = statements.flatMap((one) => {
    if (!requested.includes(one)) return isShared(one) ? hoisted(one, replaced) : [copyOf(one, replaced)];
    // The setup may use the loop's index for loops of its own.
    const isOfIndex = variablesNamedIn(one).every((variable) => roles.get(variable) === 'position');
    return one !== loop && (isOfIndex || (isShared(one) && !one.variable.initializer)) ? [copyOf(one, replaced)] : [];
  });
  const made = (own: readonly CVariable[], all: readonly Statement[]): CFunction => {
    const definition = { parameters: own, body: { kind: 'block', body: all, place: fill.place } as const };
    return { ...fill, type: { kind: 'function', returns: VOID, parameters: own }, definition: () => definition };
  };
  return {
    begin: made([], setup),
    write: made(
      parameters,
      requested.map((one) => copyOf(one, replaced)),
    ),
    moduli,
  };
}
