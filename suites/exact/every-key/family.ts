// The family of a design, with all that is free left open. A reader leaves plain numbers open by itself. Free functions,
// numbers that must be odd and the words of a control list each need a stand-in here.
import type { Domain, FunctionKind } from '../../../generators/design/free';
import { resolveDesign } from '../../../generators/design/resolve';
import type { Design, DesignSpec } from '../../../generators/design/spec';
import { isInputError } from '../../../generators/errors';
import type { Bindings } from '../../../generators/graph/evaluate';
import type { Graph } from '../../../generators/graph/graph';
import type { Node, Variable } from '../../../generators/graph/node';
import { CONTROL, variableFor } from '../../../generators/machine';
import type { Family, NoFamily } from '../../../generators/machine/family';
import { byteName, keyingBindings } from '../../../generators/machine/keying';
import { bitOf, mask } from '../../../generators/words';
import type { OpenFamily } from '../../proofs/every-key';
import { openSetup } from '../../proofs/every-key/setup/inputs';
import { type FamilyMember, type FreeValues, functionsAt } from './free-values';

const STAND_IN = '_left_open';

/** The design with a mark in each free function, and with `a | 1` for each number in `odd`. */
function withStandIns({ spec }: Design, functions: readonly string[], odd: readonly string[]): Design {
  const formulas = { functions: { ...spec.functions }, let: { ...spec.let } };
  for (const name of functions)
    formulas[Object.hasOwn(formulas.let, name) ? 'let' : 'functions'][name] = `x ^ ${name}${STAND_IN}`;
  for (const name of odd) formulas.let[name] = `${name}${STAND_IN} | 1`;
  const kept = Object.entries(spec.params ?? {}).filter(([name]) => !odd.includes(name));
  const params = Object.fromEntries([...kept, ...[...functions, ...odd].map((name) => [name + STAND_IN, '1'])]);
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

function familyOf(design: Design, { parameters, functions }: FreeValues): Family | NoFamily {
  const names = parameters.map(({ name }) => name);
  const plain = design.family(names);
  if ('reason' in plain) return plain;
  const isOdd = ({ mask: fixed, value }: Domain): boolean => bitOf(fixed & value, 0) === 1;
  const isNumber = (name: string): boolean =>
    plain.fixed.includes(name) && Object.hasOwn(design.spec.params ?? {}, name);
  const odd = parameters.flatMap(({ name, domain }) => (isNumber(name) && isOdd(domain) ? [name] : []));
  const standIns = [...Object.keys(functions), ...odd];
  if (standIns.length === 0) return withFreeControl(plain);
  try {
    const wanted = [...names.filter((name) => !odd.includes(name)), ...standIns.map((name) => name + STAND_IN)];
    const open = withStandIns(design, Object.keys(functions), odd).family(wanted);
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
