// The family of a design, with all that is free left open. A reader leaves plain numbers open by itself. Free functions,
// numbers in a divisor or a base, and the words of a control list each need a stand-in here.
import type { FunctionKind } from '../../../generators/design/free';
import { resolveDesign } from '../../../generators/design/resolve';
import type { Design, DesignSpec } from '../../../generators/design/spec';
import { isInputError } from '../../../generators/errors';
import type { Bindings } from '../../../generators/graph/evaluate';
import type { Graph } from '../../../generators/graph/graph';
import { type Node, reachable, type Variable } from '../../../generators/graph/node';
import { movesBitsDown } from '../../../generators/graph/operators';
import { CONTROL, variableFor } from '../../../generators/machine';
import type { Family, NoFamily } from '../../../generators/machine/family';
import { byteName, keyingBindings } from '../../../generators/machine/keying';
import { range } from '../../../generators/range';
import { bitOf, mask } from '../../../generators/words';
import { narrowed } from '../../core/domain';
import type { OpenFamily } from '../../proofs/every-key';
import { openSetup } from '../../proofs/every-key/setup/inputs';
import { designOf, type FamilyMember, type FreeValues, functionsAt } from './free-values';

const STAND_IN = '_left_open';
const MAX_PARITIES_TRIED = 8;

/** The design with a mark in each free function, and with each number in `parities` spelled so that its parity shows. */
function withStandIns({ spec }: Design, functions: readonly string[], parities: ReadonlyMap<string, number>): Design {
  const formulas = { functions: { ...spec.functions }, let: { ...spec.let } };
  for (const name of functions)
    formulas[Object.hasOwn(formulas.let, name) ? 'let' : 'functions'][name] = `x ^ ${name}${STAND_IN}`;
  for (const [name, odd] of parities) formulas.let[name] = `${name}${STAND_IN} ${odd ? '| 1' : '& ~1'}`;
  const kept = Object.entries(spec.params ?? {}).filter(([name]) => !parities.has(name));
  const params = Object.fromEntries([
    ...kept,
    ...[...functions, ...parities.keys()].map((name) => [name + STAND_IN, '1']),
  ]);
  return resolveDesign({ ...spec, ...formulas, params } as DesignSpec);
}

/** Gives the stand-ins their own names back. */
function renamed(family: Family): Family {
  const plain = (name: string): string => (name.endsWith(STAND_IN) ? name.slice(0, -STAND_IN.length) : name);
  const { machine, setup } = family;
  const copy = (graph: Graph, roots: readonly Node[]): Node[] =>
    graph.rewrite(roots, (node) =>
      node.op === 'var' ? graph.variable(variableFor(plain(node.name)), node.bits) : undefined,
    );
  const [ofStep, ofSetup] = [machine.graph, setup.graph].map((graph) => (roots: readonly Node[]) => copy(graph, roots));
  return {
    ...family,
    machine: { ...machine, updates: machine.updates.map(ofStep), outputs: machine.outputs && ofStep(machine.outputs) },
    parameters: ofStep(family.parameters) as Variable[],
    free: family.free.map(({ name, variable }) => ({
      name: plain(name),
      variable: ofSetup([variable])[0] as Variable,
    })),
    fixed: family.fixed.map(plain),
    setup: {
      ...setup,
      parameters: ofSetup(setup.parameters),
      words: ofSetup(setup.words),
      register: setup.register && ofSetup(setup.register),
    },
  };
}

/** Each step whose control word c_j is free gets formulas of its own, which read c_j as a parameter. */
function withFreeControl(family: Family): Family {
  const { machine, setup } = family;
  const { control, graph } = machine;
  const steps = control.kind === 'list' ? control.values.map((_, step) => `c_${step}`) : [];
  const names = steps.filter((name) => family.fixed.includes(name));
  if (names.length === 0) return family;
  const atStep = (functions: readonly (readonly Node[])[]): Node[][] =>
    steps.map((name, step) =>
      graph.substitute(
        functions[step % functions.length],
        names.includes(name) ? { [CONTROL]: graph.variable(name) } : {},
      ),
    );
  const outputs = machine.outputs && atStep(machine.outputs.map((root) => [root])).flat();
  const inputs = names.map((name) => ({ name, variable: setup.graph.variable(name, graph.bits) as Variable }));
  return {
    ...family,
    machine: { ...machine, updates: atStep(machine.updates), outputs },
    parameters: [...family.parameters, ...names.map((name) => graph.variable(name) as Variable)],
    free: [...family.free, ...inputs],
    fixed: family.fixed.filter((name) => !names.includes(name)),
    setup: { ...setup, parameters: [...setup.parameters, ...inputs.map(({ variable }) => variable)] },
  };
}

function needsValue({ spec }: Design, { fixed }: Family, name: string): boolean {
  return fixed.includes(name) && Object.hasOwn(spec.params ?? {}, name);
}

/**
 * A divisor or a base must be odd. Where that leaves each of its numbers one parity, the values of the other make no
 * design, and are taken out of the domain. The parities alone decide it, unless a formula moves bits down.
 */
export function withForcedParities(design: Design, free: FreeValues): FreeValues {
  const family = design.family(free.parameters.map(({ name }) => name));
  if ('reason' in family) return free;
  const open = free.parameters.filter(({ name, domain }) => needsValue(design, family, name) && !bitOf(domain.mask, 0));
  if (open.length === 0 || open.length > MAX_PARITIES_TRIED) return free;
  const valid = range(2 ** open.length).filter((bits) => {
    const set = Object.fromEntries(open.map(({ name }, at) => [name, String(2 + ((bits >> at) & 1))]));
    return designOf(design, { set, keying: design.keying });
  });
  if (valid.length !== 1) return free;
  const parameters = free.parameters.map((one) =>
    open.includes(one) ? { ...one, domain: narrowed(one.domain, 1n, BigInt(valid[0] >> open.indexOf(one))) } : one,
  );
  const forced = familyOf(design, { ...free, parameters });
  if ('reason' in forced || forced.fixed.length > 0) return free;
  const { updates, outputs = [] } = forced.machine;
  const nodes = reachable([...updates.flat(), ...outputs, ...forced.setup.parameters, ...forced.setup.words]);
  const mustBeOdd = nodes.flatMap((node) => (node.op === 'inv' || node.op === 'pow' ? [node.a] : []));
  return reachable(mustBeOdd).some(movesBitsDown) ? free : { ...free, parameters };
}

function familyOf(design: Design, { parameters, functions }: FreeValues): Family | NoFamily {
  const names = parameters.map(({ name }) => name);
  const plain = design.family(names);
  if ('reason' in plain) return plain;
  const parities = new Map(
    parameters.flatMap(({ name, domain }) =>
      needsValue(design, plain, name) && bitOf(domain.mask, 0) ? [[name, bitOf(domain.value, 0)] as const] : [],
    ),
  );
  const standIns = [...Object.keys(functions), ...parities.keys()];
  if (standIns.length === 0) return withFreeControl(plain);
  try {
    const wanted = [...names.filter((name) => !parities.has(name)), ...standIns.map((name) => name + STAND_IN)];
    const open = withStandIns(design, Object.keys(functions), parities).family(wanted);
    return 'reason' in open ? open : withFreeControl(renamed(open));
  } catch (error) {
    if (isInputError(error)) return { ...plain, fixed: [...plain.fixed, ...Object.keys(functions)] };
    throw error;
  }
}

/** `sample` is any member. */
export function openFamily(
  design: Design,
  free: FreeValues,
  sample: FamilyMember,
  isWhole: boolean,
): OpenFamily | NoFamily {
  const family = familyOf(design, free);
  if ('reason' in family) return family;
  if (family.fixed.length > 0) {
    const reason = `The design needs a value for ${family.fixed.join(' and ')}, as for the count of a shift, so no proof covers all values.`;
    return { reason };
  }
  const marks = new Map<string, FunctionKind>(
    Object.entries(free.functions).map(([name, kind]) => [variableFor(name), kind]),
  );
  const domains = new Map(free.parameters.map(({ name, domain }) => [name, domain]));
  const inputs: Record<string, bigint> = { ...keyingBindings(sample.keying) };
  for (const { name, variable } of family.free) {
    inputs[variable.name] = domains.has(name) ? BigInt(sample.set[name]) : 0n;
    if (!domains.has(name)) domains.set(name, { min: 0n, max: mask(variable.bits), mask: 0n, value: 0n });
  }
  const setup = openSetup(family, domains, free.everyKey ? undefined : design.keying);
  return { family, setup, marks, sample: inputs, isWhole };
}

/** The member that has these inputs of the setup. */
export function memberOfInputs(
  design: Design,
  free: FreeValues,
  { family }: OpenFamily,
  inputs: Bindings,
): FamilyMember {
  const words = family.free.filter(({ name }) => !Object.hasOwn(free.functions, name));
  const set = Object.fromEntries(words.map(({ name, variable }) => [name, String(inputs[variable.name])]));
  const bytesOf = (part: 'key' | 'iv'): Uint8Array =>
    design.keying[part].map((own, at) => Number(inputs[byteName(part, at)] ?? own));
  return { set: { ...set, ...functionsAt(free, 0) }, keying: { key: bytesOf('key'), iv: bytesOf('iv') } };
}
