// WebAssembly text for the loops that step a machine.
import { type Node, reachable, variablesOf } from '../graph/node';
import { chunksOf, copy, equal, i32, i64, type Operand } from '../graph/registers';
import { CONTROL, CONTROL_TOP, type Machine } from '../machine';
import { range } from '../range';
import { limbsOf, mask } from '../words';
import { type Clock, LIST_INDEX } from './clock';
import { emit, type RegisterFile } from './emit';

/** Each takes up to `count` steps from the position in memory, and returns how many. */
export type Walks = Record<'states' | 'outputs' | 'seek', (count: number) => number>;

/** The addresses of a position's words and clock. */
export interface PositionAddresses {
  readonly words: readonly number[];
  readonly clock: number;
}

/** The low `width` bits of a register of `bits` bits, which has no others. */
interface RegisterField {
  readonly register: string;
  readonly bits: number;
  readonly width: number;
}

const UNROLLED = 8;
const SHORT_STEP = 40;

/** Picks among the texts by the clock, with a balanced tree of tests. */
function dispatch(texts: readonly string[], first = 0): string {
  if (texts.length === 1) return texts[0];
  const half = texts.length >> 1;
  return `(if (i32.lt_u ${LIST_INDEX} ${i32(first + half)})
    (then ${dispatch(texts.slice(0, half), first)}) (else ${dispatch(texts.slice(half), first + half)}))`;
}

/** Appends the fields to the buffer as one number, the first lowest. */
function put(file: RegisterFile, fields: readonly RegisterField[]): string {
  const limbs = limbsOf(fields.reduce((sum, { width }) => sum + width, 0));
  const onward = `(local.set $at (i32.add (local.get $at) ${i32(4 * limbs)}))`;
  if (fields.length === 1) return file.of(fields[0].bits).store('(local.get $at)', fields[0].register, limbs) + onward;
  const pieces = range(Math.ceil(limbs / 2)).map((): string[] => []);
  let offset = 0;
  for (const { register, bits, width } of fields) {
    chunksOf(file.of(bits), register).forEach((chunk, index) => {
      const [at, shift] = [(offset >> 6) + index, offset & 63];
      pieces[at]?.push(`(i64.shl ${chunk} ${i64(shift)})`);
      if (shift > 0) pieces[at + 1]?.push(`(i64.shr_u ${chunk} ${i64(64 - shift)})`);
    });
    offset += width;
  }
  const stores = pieces.map((parts, index) => {
    const chunk = parts.reduce((all, part) => `(i64.or ${all} ${part})`);
    return `(i64.store${2 * index + 1 === limbs ? '32' : ''} offset=${8 * index} (local.get $at) ${chunk})`;
  });
  return stores.join('\n') + onward;
}

export function walksText(
  machine: Machine,
  file: RegisterFile,
  clock: Clock,
  [here, target]: readonly PositionAddresses[],
  buffer: number,
): string {
  const { words, widths, updates, outputs, outputBits } = machine;
  const state = updates[0].map(({ bits }, word): RegisterField => ({
    register: `x${word}`,
    bits,
    width: widths[word],
  }));
  const eachWord = (line: (field: RegisterField, word: number) => string): string => state.map(line).join('\n');
  const eachChunk = (line: (chunk: number) => string): string => range(clock.chunks).map(line).join('\n');
  const registerOf = (name: string): string => (words.includes(name) ? `x${words.indexOf(name)}` : name);
  const keep = ({ register, bits, width }: RegisterField, value: Operand): string =>
    file.of(bits).binary('and', register, value, mask(width));
  const computing = (roots: readonly Node[], fields: readonly RegisterField[]): string => {
    const variables = variablesOf(roots).map(registerOf);
    const { text, results } = emit(file, roots, ({ name }) => registerOf(name));
    const word = variables.includes(CONTROL) ? clock.word(CONTROL) : '';
    const top = variables.includes(CONTROL_TOP) ? clock.top(CONTROL_TOP) : '';
    return word + top + text + fields.map((field, index) => keep(field, results[index])).join('\n');
  };

  const next = state.map((field, word) => ({ ...field, register: `next${word}` }));
  const move = eachWord(({ register, bits }, word) => copy(file.of(bits), register, `next${word}`)) + clock.tick;
  const step = dispatch(updates.map((roots) => computing(roots, next))) + move;
  const stepWithOutput = (roots: readonly Node[]): string => {
    const y = { register: 'y', bits: roots[0].bits, width: outputBits };
    if (roots.length > 1 || updates.length > 1) {
      return dispatch(roots.map((root) => computing([root], [y]))) + put(file, [y]) + step;
    }
    // An output often shares most of its work with the update.
    return computing([...roots, ...updates[0]], [y, ...next]) + put(file, [y]) + move;
  };
  /** The loop's own count and jump take as long as a short step, so most outputs are made several at a time. */
  const unrolled = (): string => {
    const roots = [...(outputs ?? []), ...updates.flat()];
    const nodes = outputs?.length === 1 && updates.length === 1 ? reachable(roots) : undefined;
    if (!nodes || nodes.length > SHORT_STEP || nodes.some(({ bits }) => bits > 64)) return '';
    const [y, limbs] = [{ register: 'y', bits: roots[0].bits, width: outputBits }, limbsOf(outputBits)];
    const work = computing(roots, [y, ...next]);
    const store = (at: number): string => file.of(y.bits).store(`offset=${4 * limbs * at} (local.get $at)`, 'y', limbs);
    const isLong = `(i32.gt_u (local.get $left) ${i32(UNROLLED)})`;
    return `(if ${isLong} (then (loop $several ${range(UNROLLED)
      .map((at) => work + store(at) + move)
      .join('\n')}
      (local.set $at (i32.add (local.get $at) ${i32(4 * limbs * UNROLLED)}))
      (local.set $left (i32.sub (local.get $left) ${i32(UNROLLED)})) (br_if $several ${isLong}))))`;
  };
  const first: Partial<Record<string, string>> = { outputs: unrolled() };
  // Written for the stack, since the assembler recurses on brackets and a state may have hundreds of words.
  const arrived = [
    ...state.map(({ register, bits }, word) => equal(file.of(bits), register, `target${word}`)),
    ...range(clock.chunks).map((k) => `(i64.eq (local.get $clock${k}) (i64.load ${i32(target.clock + 8 * k)}))`),
  ].reduce((all, one) => `${all} ${one} i32.and`);
  const bodies: Record<keyof Walks, string> = {
    states: put(file, state) + step,
    outputs: outputs ? stepWithOutput(outputs) : put(file, state) + step,
    seek: `${step} ${arrived} (if (then (local.set $left (i32.sub (local.get $left) ${i32(1)})) (br $done)))`,
  };
  const enter =
    eachWord(({ register, bits }, word) => file.of(bits).load(register, i32(here.words[word]))) +
    eachWord(({ bits }, word) => file.of(bits).load(`target${word}`, i32(target.words[word]))) +
    eachChunk((k) => `(local.set $clock${k} (i64.load ${i32(here.clock + 8 * k)}))`);
  const leave =
    eachWord(({ register, bits }, word) => file.of(bits).store(i32(here.words[word]), register, limbsOf(bits))) +
    eachChunk((k) => `(i64.store ${i32(here.clock + 8 * k)} (local.get $clock${k}))`);
  const functions = Object.entries(bodies).map(
    ([name, body]) => `(func (export "${name}") (param $count i32) (result i32)
      (local $at i32) (local $left i32) (local $feedback i64) ${eachChunk((k) => `(local $clock${k} i64)`)}
      ${file.locals()}
      ${enter} (local.set $at ${i32(buffer)}) (local.set $left (local.get $count)) ${first[name] ?? ''}
      (block $done (loop $step ${body} (br_if $step (local.tee $left (i32.sub (local.get $left) ${i32(1)})))))
      ${leave} (i32.sub (local.get $count) (local.get $left)))`,
  );
  return file.routines() + functions.join('\n');
}
