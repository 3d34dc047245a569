// Evaluation without a compiler, for work too small to repay one. Above 32 bits it is the reference evaluator.
import { evaluator } from '../graph/evaluate';
import { isOperation, type Node, operands, type Operation, reachable, variablesIn } from '../graph/node';
import { rowOf } from '../graph/operators';
import { CONTROL, CONTROL_TOP, type Machine, offsetsOf, referenceMachine, startOf, stateBits } from '../machine';
import { limbsOf, readWord, writeWord } from '../words';
import type { BlockFunction, Engine } from './engine';

function quickStep(node: Operation, slots: readonly number[]): (values: Int32Array) => number {
  const { quick, value } = rowOf(node);
  const [a, b = a, c = a] = slots;
  const at = (values: Int32Array, slot: number): bigint => BigInt(values[slot] >>> 0);
  return (
    quick?.(node, a, b) ??
    ((values) => Number(BigInt.asUintN(32, value(node, at(values, a), at(values, b), at(values, c)))))
  );
}

function maskOf(bits: number): number {
  return (-1 >>> (32 - bits)) | 0;
}

/** Whether every value fits in one small number. */
export function isNarrow(roots: readonly Node[]): boolean {
  return reachable(roots).every(({ bits }) => bits <= 32);
}

/** A function on words of up to 32 bits, from the values of `variables` to those of the roots. */
function narrowFunction(
  roots: readonly Node[],
  variables: readonly string[],
): (inputs: Uint32Array, results: Uint32Array) => void {
  const nodes = reachable(roots);
  const slots = new Map(nodes.map((node, index) => [node, variables.length + index]));
  const slotOf = (node: Node): number => (node.op === 'var' ? variables.indexOf(node.name) : (slots.get(node) ?? 0));
  const values = new Int32Array(variables.length + nodes.length);
  for (const node of nodes) if (node.op === 'const') values[slotOf(node)] = Number(node.value);
  const masks = new Int32Array(values.length);
  for (const node of nodes) masks[slotOf(node)] = maskOf(node.bits);
  const operations = nodes.filter(isOperation);
  const steps = operations.map((node) => quickStep(node, operands(node).map(slotOf)));
  const targets = operations.map(slotOf);
  const rootSlots = roots.map(slotOf);
  return (inputs, results) => {
    for (let i = 0; i < variables.length; i++) values[i] = inputs[i] & masks[i];
    for (let i = 0; i < steps.length; i++) values[targets[i]] = steps[i](values) & masks[targets[i]];
    for (let i = 0; i < rootSlots.length; i++) results[i] = values[rootSlots[i]];
  };
}

export function interpretedBlock(roots: readonly Node[]): BlockFunction {
  const variables = variablesIn(roots);
  const names = variables.map(({ name }) => name);
  const narrow = isNarrow(roots) ? narrowFunction(roots, names) : undefined;
  const wide = narrow ? undefined : evaluator(roots);
  const [row, results] = [new Uint32Array(variables.length), new Uint32Array(roots.length)];
  return (inputs, count) => {
    const columns = names.map((name) => inputs[name]);
    const blocks = roots.map(({ bits }) => new Uint32Array(count * limbsOf(bits)));
    for (let i = 0; i < count; i++) {
      if (narrow) {
        for (let column = 0; column < columns.length; column++) row[column] = columns[column][i];
        narrow(row, results);
        for (let root = 0; root < blocks.length; root++) blocks[root][i] = results[root];
      } else {
        const bindings = variables.map(({ name, bits }) => [name, readWord(inputs[name], i, limbsOf(bits))]);
        wide?.(Object.fromEntries(bindings)).forEach((value, root) => {
          writeWord(blocks[root], i, limbsOf(roots[root].bits), value);
        });
      }
    }
    return blocks;
  };
}

export function referenceEngine(machine: Machine): Engine {
  const reference = referenceMachine(machine);
  const collect = (count: number, bits: number, word: () => bigint, into?: Uint32Array): Uint32Array => {
    const block = into ?? new Uint32Array(count * limbsOf(bits));
    for (let i = 0; i < count; i++) {
      writeWord(block, i, limbsOf(bits), word());
      engine.position = reference.next(engine.position);
    }
    return block;
  };
  const engine: Engine = {
    position: startOf(machine),
    states: (count) => collect(count, stateBits(machine), () => engine.position.state),
    outputs: (count, into) => collect(count, machine.outputBits, () => reference.output(engine.position), into),
    advance(limit, target) {
      for (let steps = 1; steps <= limit; steps++) {
        const { state, clock } = (engine.position = reference.next(engine.position));
        if (state === target?.state && clock === target.clock) return steps;
      }
      return limit;
    },
  };
  return engine;
}

/** Whether the state and the clock each fit in one small number. */
export function interpretsQuickly(machine: Machine): boolean {
  const { control, updates, outputs = [] } = machine;
  const small = stateBits(machine) <= 32 && (control.kind === 'list' || control.degree <= 30);
  return small && isNarrow([...updates.flat(), ...outputs]);
}

function narrowEngine(machine: Machine): Engine {
  const { widths, graph, words, control } = machine;
  const variables = [CONTROL, CONTROL_TOP].map((name) => (words.includes(name) ? '' : name)).concat(words);
  const updates = machine.updates.map((roots) => narrowFunction(roots, variables));
  const outputs = machine.outputs?.map((root) => narrowFunction([root], variables));
  const [inputs, results] = [new Uint32Array(variables.length), new Uint32Array(words.length)];
  const list = control.kind === 'list' ? control.values.map((value) => Number(BigInt.asUintN(32, value))) : undefined;
  const [polynomial, degree] = control.kind === 'lfsr' ? [Number(control.polynomial), control.degree] : [0, 0];
  const topShift = Math.max(0, degree - graph.bits);
  const [offsets, masks, outputMask] = [offsetsOf(widths), widths.map(maskOf), maskOf(machine.outputBits)];

  /** Calls `visit` before each step, with the variables bound, until `count` steps are taken or `target` is met. */
  const walk = (count: number, visit: (i: number, state: number, clock: number) => void, target = [-1, -1]): number => {
    let [state, clock, steps] = [Number(engine.position.state), Number(engine.position.clock), 0];
    while (steps < count) {
      inputs[0] = list ? list[clock] : clock;
      inputs[1] = clock >>> topShift;
      for (let word = 0; word < words.length; word++) inputs[2 + word] = (state >>> offsets[word]) & masks[word];
      visit(steps++, state, clock);
      updates[updates.length === 1 ? 0 : clock](inputs, results);
      state = 0;
      for (let word = 0; word < words.length; word++)
        state = (state | ((results[word] & masks[word]) << offsets[word])) >>> 0;
      clock = list ? (clock + 1) % list.length : (clock << 1) ^ (clock >>> (degree - 1) ? polynomial : 0);
      if (state === target[0] && clock === target[1]) break;
    }
    engine.position = { state: BigInt(state), clock: BigInt(clock) };
    return steps;
  };
  const engine: Engine = {
    position: startOf(machine),
    states(count) {
      const block = new Uint32Array(count);
      walk(count, (i, state) => (block[i] = state));
      return block;
    },
    outputs(count, block = new Uint32Array(count)) {
      walk(count, (i, state, clock) => {
        outputs?.[outputs.length === 1 ? 0 : clock](inputs, results);
        block[i] = (outputs ? results[0] : state) & outputMask;
      });
      return block;
    },
    advance: (limit, target) => walk(limit, () => undefined, target && [Number(target.state), Number(target.clock)]),
  };
  return engine;
}

export function interpretedEngine(machine: Machine): Engine {
  return interpretsQuickly(machine) ? narrowEngine(machine) : referenceEngine(machine);
}
