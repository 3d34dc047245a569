import { type Node, variablesOf } from '../graph/node';
import { CONTROL, CONTROL_TOP, joinState, type Machine, type Position, splitState, startOf } from '../machine';
import { packWords } from '../packing';
import { limbsOf, readWord, writeWord } from '../words';
import { range } from '../range';
import { type Clock, clockOf, LIST_INDEX } from './clock';
import { copy, COUNTERS, emit, registersFor } from './emit';
import type { Engine } from './engine';
import { Layout } from './layout';
import { i32, type Operand, type Registers } from '../graph/registers';

/** Small enough to stay in the cache. Short calls also let the optimising compiler take over: it cannot in mid-call. */
const BUFFER_BYTES = 1 << 18;
const STEPS_A_CALL = 1 << 18;

/** Each takes up to `count` steps from the position in memory, and returns how many. */
type Walk = (count: number) => number;
type Walks = Record<'states' | 'outputs' | 'seek', Walk>;

/** The addresses of a position's words and clock. */
interface Place {
  readonly words: readonly number[];
  readonly clock: number;
}

/** Picks among the texts by the clock, with a balanced tree of tests. */
function dispatch(texts: readonly string[], first = 0): string {
  if (texts.length === 1) return texts[0];
  const half = texts.length >> 1;
  return `(if (i32.lt_u ${LIST_INDEX} ${i32(first + half)})
    (then ${dispatch(texts.slice(0, half), first)}) (else ${dispatch(texts.slice(half), first + half)}))`;
}

function walksText(
  machine: Machine,
  registers: Registers,
  clock: Clock,
  [here, target]: Place[],
  buffer: number,
): string {
  const { words, bits, outputBits } = machine;
  const eachWord = (line: (word: number) => string): string => range(words.length).map(line).join('\n');
  const eachChunk = (line: (chunk: number) => string): string => range(clock.chunks).map(line).join('\n');
  const registerOf = (name: string): string => (words.includes(name) ? `x${words.indexOf(name)}` : name);
  const computing = (roots: readonly Node[], use: (results: Operand[]) => string): string => {
    const variables = variablesOf(roots).map(registerOf);
    const { text, results } = emit(registers, roots, registerOf);
    const word = variables.includes(CONTROL) ? clock.word(CONTROL) : '';
    return word + (variables.includes(CONTROL_TOP) ? clock.top(CONTROL_TOP) : '') + text + use(results);
  };
  const put = (value: Operand, width: number): string => `${registers.store('(local.get $at)', value, limbsOf(width))}
    (local.set $at (i32.add (local.get $at) ${i32(4 * limbsOf(width))}))`;

  const updates = machine.updates.map((roots) =>
    computing(roots, (results) => eachWord((word) => copy(registers, `next${word}`, results[word], bits))),
  );
  const step = dispatch(updates) + eachWord((word) => copy(registers, `x${word}`, `next${word}`)) + clock.tick;
  const putState = eachWord((word) => put(`x${word}`, bits));
  const outputs = machine.outputs?.map((root) => computing([root], ([y]) => copy(registers, 'y', y, outputBits)));
  const arrived = [
    ...range(words.length).map((word) => registers.equal(`x${word}`, `target${word}`)),
    ...range(clock.chunks).map((k) => `(i64.eq (local.get $clock${k}) (i64.load ${i32(target.clock + 8 * k)}))`),
  ].reduce((all, one) => `(i32.and ${all} ${one})`);
  const bodies: Record<keyof Walks, string> = {
    states: putState + step,
    outputs: (outputs ? dispatch(outputs) + put('y', outputBits) : putState) + step,
    seek: `${step} (if ${arrived} (then (local.set $left (i32.sub (local.get $left) ${i32(1)})) (br $done)))`,
  };
  const enter =
    eachWord((word) => registers.load(`x${word}`, i32(here.words[word]))) +
    eachWord((word) => registers.load(`target${word}`, i32(target.words[word]))) +
    eachChunk((k) => `(local.set $clock${k} (i64.load ${i32(here.clock + 8 * k)}))`);
  const leave =
    eachWord((word) => registers.store(i32(here.words[word]), `x${word}`, limbsOf(registers.bits))) +
    eachChunk((k) => `(i64.store ${i32(here.clock + 8 * k)} (local.get $clock${k}))`);
  const functions = Object.entries(bodies).map(
    ([name, body]) => `(func (export "${name}") (param $count i32) (result i32)
      (local $at i32) (local $left i32) (local $feedback i64) ${eachChunk((k) => `(local $clock${k} i64)`)}
      ${COUNTERS} ${registers.locals()}
      ${enter} (local.set $at ${i32(buffer)}) (local.set $left (local.get $count))
      (block $done (loop $step ${body} (br_if $step (local.tee $left (i32.sub (local.get $left) ${i32(1)})))))
      ${leave} (i32.sub (local.get $count) (local.get $left)))`,
  );
  return registers.routines() + functions.join('\n');
}

export async function compiledEngine(machine: Machine): Promise<Engine> {
  const { words, bits } = machine;
  const layout = new Layout();
  const registers = registersFor(machine.graph.bits, layout);
  const clock = clockOf(machine.control, registers, layout);
  const [wordLimbs, clockLimbs] = [limbsOf(registers.bits), 2 * clock.chunks];
  const [here, target] = range(2).map(() => ({
    words: words.map(() => layout.reserve(4 * wordLimbs)),
    clock: layout.reserve(4 * clockLimbs),
  }));
  const buffer = layout.reserve(BUFFER_BYTES);
  const { calls, memory } = await layout.instantiate<Walks>(
    walksText(machine, registers, clock, [here, target], buffer),
  );
  const at = (address: number): Uint32Array => memory.subarray(address / 4);

  const write = (place: Place, position: Position): void => {
    splitState(machine, position.state).forEach((word, index) => writeWord(at(place.words[index]), 0, wordLimbs, word));
    writeWord(at(place.clock), 0, clockLimbs, position.clock);
  };
  const read = (): Position => {
    const values = here.words.map((address) => readWord(at(address), 0, wordLimbs));
    return { state: joinState(values, bits), clock: readWord(at(here.clock), 0, clockLimbs) };
  };
  /** The buffer gets `parts` words of `width` bits a step, which are joined into one number. */
  const collect = (walk: Walk, count: number, parts: number, width: number, into?: Uint32Array): Uint32Array => {
    const limbs = limbsOf(parts * width);
    const block = into ?? new Uint32Array(count * limbs);
    const batch = Math.floor(BUFFER_BYTES / (4 * parts * limbsOf(width)));
    const words = at(buffer);
    for (let done = 0; done < count; done += batch) {
      const steps = walk(Math.min(batch, count - done));
      if (parts === 1 || width % 32 === 0) block.set(words.subarray(0, steps * limbs), done * limbs);
      else {
        const joined = block.subarray(done * limbs, (done + steps) * limbs).fill(0);
        for (let i = 0; i < steps; i++)
          packWords(words, { bits: width, first: i * parts, count: parts }, joined, 32 * i * limbs);
      }
    }
    return block;
  };
  const statesAtOnce = Math.floor(BUFFER_BYTES / (4 * words.length * limbsOf(bits)));

  const lendOutputs = (most: number): Uint8Array => {
    const wordBytes = machine.outputBits / 8;
    const count = calls.outputs(Math.min(most, Math.floor(BUFFER_BYTES / wordBytes)));
    return new Uint8Array(memory.buffer, buffer, count * wordBytes);
  };

  write(here, startOf(machine));
  return {
    get position() {
      return read();
    },
    set position(position) {
      write(here, position);
    },
    states: (count) => collect(calls.states, count, words.length, bits),
    outputs: (count, into) =>
      machine.outputs
        ? collect(calls.outputs, count, 1, machine.outputBits, into)
        : collect(calls.outputs, count, words.length, bits, into),
    ...((machine.outputs ? machine.outputBits : bits) % 32 === 0 && { lendOutputs }),
    advance(limit, goal) {
      if (goal) write(target, goal);
      for (let done = 0; done < limit;) {
        if (!goal) done += calls.states(Math.min(statesAtOnce, limit - done));
        else {
          done += calls.seek(Math.min(STEPS_A_CALL, limit - done));
          const { state, clock: now } = read();
          if (state === goal.state && now === goal.clock) return done;
        }
      }
      return limit;
    },
  };
}
