import { blockFunction } from '../../../generators/engine';
import { Graph } from '../../../generators/graph/graph';
import { bindingsAt, type Machine, startOf } from '../../../generators/machine';
import type { OutputFunction, Subject } from '../../../generators/subject';
import { limbsOf, readWord, writeWord } from '../../../generators/words';

const MAX_STEPS = 8;

/** An output function on blocks. An input is `words` words of `wordBits` bits, each in limbs of its own. */
export interface BlockOutput {
  /** The step of the clock that it belongs to, where it changes from step to step. */
  readonly step?: number;
  readonly wordBits: number;
  readonly words: number;
  readonly outputBits: number;
  apply(inputs: readonly Uint32Array[], count: number): Promise<Uint32Array>;
}

function declaredOutput({ inputBits, outputBits, apply }: OutputFunction): BlockOutput {
  const [inputLimbs, outputLimbs] = [limbsOf(inputBits), limbsOf(outputBits)];
  return {
    wordBits: inputBits,
    words: 1,
    outputBits,
    async apply([inputs], count) {
      if (inputLimbs === 1 && outputLimbs === 1) return inputs.map((input) => Number(apply(BigInt(input))));
      const outputs = new Uint32Array(count * outputLimbs);
      for (let index = 0; index < count; index++) {
        writeWord(outputs, index, outputLimbs, BigInt(apply(readWord(inputs, index, inputLimbs))));
      }
      return outputs;
    },
  };
}

function machineOutputs(machine: Machine): BlockOutput[] {
  const { graph, control, outputs, outputBits, words, widths, bits } = machine;
  if (!outputs) return [];
  const steps = control.kind === 'list' ? Math.min(control.values.length, MAX_STEPS) : 1;
  const copy = new Graph(graph.bits);
  // Every input is drawn as wide as the widest word, and a narrower word takes its low bits.
  const drawn = words.map((name, at) => [name, copy.resize(copy.variable(name, bits), widths[at])] as const);
  const roots = Array.from({ length: steps }, (_, step) => {
    const bindings = bindingsAt(machine, { state: 0n, clock: startOf(machine).clock + BigInt(step) });
    const controls = Object.entries(bindings).filter(([name]) => !words.includes(name));
    const fixed = Object.fromEntries(controls.map(([name, value]) => [name, copy.constant(value)]));
    const [root] = copy.substitute([outputs[step % outputs.length]], { ...fixed, ...Object.fromEntries(drawn) });
    return copy.resize(root, outputBits);
  });
  return [...new Set(roots)].map((root) => ({
    step: steps > 1 ? roots.indexOf(root) : undefined,
    wordBits: bits,
    words: words.length,
    outputBits,
    async apply(inputs, count) {
      const evaluate = await blockFunction([root], count);
      return evaluate(Object.fromEntries(words.map((name, index) => [name, inputs[index]])), count)[0];
    },
  }));
}

/** The declared function, or else a design's output at each of its first steps. */
export function outputFunctionsOf(subject: Subject): BlockOutput[] {
  const { outputFunction } = subject;
  if (outputFunction) return [declaredOutput(outputFunction)];
  return subject.design ? machineOutputs(subject.design.machine) : [];
}
