import type { Engine } from '../../../generators/engine';
import type { StateStep } from '../../../generators/subject';
import { limbsOf, writeWord } from '../../../generators/words';

export function outputBitsOf(code: StateStep, bits: number): number {
  return (code.output && code.outputBits?.(bits)) ?? bits;
}

/** An engine for a state update given as code, at a width that the code honours. */
export function stepEngine(code: StateStep, bits: number): Engine {
  const collect = (count: number, width: number, wordOf: (state: bigint) => bigint): Uint32Array => {
    const limbs = limbsOf(width);
    const block = new Uint32Array(count * limbs);
    let { state } = engine.position;
    for (let index = 0; index < count; index++) {
      writeWord(block, index, limbs, wordOf(state));
      state = code.step(state, bits);
    }
    engine.position = { state, clock: 0n };
    return block;
  };
  const engine: Engine = {
    position: { state: BigInt.asUintN(bits, code.start ?? 0n), clock: 0n },
    states: (count) => collect(count, bits, (state) => state),
    outputs: (count) => collect(count, outputBitsOf(code, bits), (state) => code.output?.(state, bits) ?? state),
    advance(limit, target) {
      let { state } = engine.position;
      for (let steps = 1; steps <= limit; steps++) {
        state = code.step(state, bits);
        if (state !== target?.state) continue;
        engine.position = target;
        return steps;
      }
      engine.position = { state, clock: 0n };
      return limit;
    },
  };
  return engine;
}
