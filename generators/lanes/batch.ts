// Compiles a family's setup and first steps into one WebAssembly loop, which gives each key and IV a SIMD lane.
import { Layout } from '../engine/layout';
import { reachable } from '../graph/node';
import { i32 } from '../graph/registers';
import { growMemory } from '../kernel';
import type { SetupBatch } from '../subject';
import type { LaneProgram } from './program';
import { LaneValues } from './values';

interface BatchKernel {
  readonly memory: WebAssembly.Memory;
  /** Writes at least `bits` bits for each input, in rows that are `stride` bytes apart. */
  run(input: number, count: number, output: number, stride: number, bits: number): void;
}

/** Short calls stay in the cache, and let the optimising compiler take over: it cannot in mid-call. */
const BYTES_A_CALL = 1 << 13;
/** A piece is written as a whole i64 at most, and the last word of an input is read as one. */
const SLACK = 8;

const increase = (name: string, by: string): string => `(local.tee $${name} (i32.add (local.get $${name}) ${by}))`;

/** Appends each piece of the output to the row of each lane, and leaves the loop once the rows are full. */
function outputText({ pieces, outputBits }: LaneProgram, values: LaneValues): string {
  const lines = pieces.map((piece) => {
    const stores = values.lanes.map((lane) => {
      const row = `(i32.add (local.get $output) (i32.mul (local.get $stride) ${i32(lane)}))`;
      const address = `(i32.add ${row} (i32.shr_u (local.get $at) ${i32(3)}))`;
      const word = values.laneOf(piece, lane);
      if (outputBits % 8 === 0) return `(i64.store${piece.bits === 64 ? '' : piece.bits} ${address} ${word})`;
      const shifted = `(i64.shl ${word} (i64.extend_i32_u (i32.and (local.get $at) ${i32(7)})))`;
      return `(i64.store ${address} (i64.or (i64.load ${address}) ${shifted}))`;
    });
    return `${stores.join('\n')} (br_if $full (i32.ge_u ${increase('at', i32(piece.bits))} (local.get $bits)))`;
  });
  return lines.join('\n');
}

function kernelText(program: LaneProgram, values: LaneValues): string {
  const { inputs, inputBytes, variables, starts, words, updates, discard, pieces, laneBits } = program;
  const lanes = values.lanes.length;
  const loads = inputs.map((word, at) => values.load(word, '(local.get $input)', (at * laneBits) / 8, inputBytes));
  const setup = values.compute(reachable(starts)) + values.assign(variables, starts);
  const warmUp = (): string => `(local.set $at ${i32(discard)})
    (loop $discard ${values.compute(reachable(updates))} ${values.assign(words, updates)}
      (br_if $discard ${increase('at', i32(-1))}))`;
  const forOutput = new Set(reachable(pieces));
  const body = `
    (loop $group
      ${loads.join('\n')} ${setup} ${discard > 0 ? warmUp() : ''}
      (local.set $at ${i32(0)})
      (block $full (loop $step
        ${values.compute([...forOutput])} ${outputText(program, values)}
        ${values.compute(reachable(updates).filter((node) => !forOutput.has(node)))} ${values.assign(words, updates)}
        (br $step)))
      (drop ${increase('input', i32(lanes * inputBytes))})
      (drop ${increase('output', `(i32.mul (local.get $stride) ${i32(lanes)})`)})
      (br_if $group (i32.gt_s ${increase('count', i32(-lanes))} ${i32(0)})))`;
  const parameters = ['input', 'count', 'output', 'stride', 'bits'].map((name) => `(param $${name} i32)`);
  return `(func (export "run") ${parameters.join(' ')} (local $at i32) ${values.locals()} ${body}) ${values.routines()}`;
}

export async function laneBatch(program: LaneProgram): Promise<SetupBatch> {
  const layout = new Layout();
  const values = new LaneValues(program.laneBits, layout);
  const { calls } = await layout.instantiate<BatchKernel>(kernelText(program, values));
  const [{ inputBytes }, lanes, inputAt] = [program, values.lanes.length, layout.reserve(0)];
  const isPacked = program.outputBits % 8 !== 0;
  return (inputs, length, outputs) => {
    const stride = 8 * Math.ceil(length / 8) + (isPacked ? SLACK : 0);
    const atOnce = lanes * Math.ceil(BYTES_A_CALL / (lanes * stride));
    const outputAt = inputAt + 8 * Math.ceil((atOnce * inputBytes) / 8) + SLACK;
    const memory = new Uint8Array(growMemory(calls.memory, outputAt + atOnce * stride));
    for (let first = 0, total = inputs.length / inputBytes; first < total; first += atOnce) {
      const count = Math.min(atOnce, total - first);
      memory.set(inputs.subarray(first * inputBytes, (first + count) * inputBytes), inputAt);
      if (isPacked) memory.fill(0, outputAt, outputAt + atOnce * stride);
      calls.run(inputAt, count, outputAt, stride, 8 * length);
      const rowsAtOnce = stride === length ? count : 1;
      for (let row = 0; row < count; row += rowsAtOnce) {
        const from = outputAt + row * stride;
        outputs.set(memory.subarray(from, from + rowsAtOnce * length), (first + row) * length);
      }
    }
  };
}
