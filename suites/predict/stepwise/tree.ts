// Walks a tree of guesses depth first, in WebAssembly. At each node the generator runs from the guessed start, and the
// node is dropped at the first output that is wrong. The guesses of a level are taken in Gray code, one XOR apart.
import { emit, RegisterFile } from '../../../generators/engine/emit';
import { Layout } from '../../../generators/engine/layout';
import { type Node, variablesIn } from '../../../generators/graph/node';
import { copy, equal, i32, i64 } from '../../../generators/graph/registers';
import { joinState, offsetsOf, splitState } from '../../../generators/machine';
import { limbsOf, readWord } from '../../../generators/words';
import type { Task } from '../../core/context';
import type { Secrets, SecretStep } from '../planning/secrets';
import type { TreeLevel } from './levels';

/** Short calls let the optimising compiler take over: it cannot in mid-call. */
const NODES_A_CALL = 2 ** 16;
const MAX_LEAVES = 2 ** 12;
const [PAUSED, LEAF, DONE] = [0, 1, 2];

export interface Tree extends Pick<Secrets, 'words' | 'widths'> {
  readonly step: SecretStep;
  /** The words of the start at the top level, as formulas in one variable that counts the roots. */
  readonly roots: readonly Node[];
  readonly levels: readonly TreeLevel[];
  /** The outputs that a leaf must give. They reach past the last level. */
  readonly seen: readonly bigint[];
}

export interface TreeWalk {
  readonly leaves: readonly bigint[];
  readonly nodes: number;
  /** False if there were too many nodes or leaves. */
  readonly isWhole: boolean;
}

interface TreeCalls {
  begin(root: bigint): void;
  walk(end: bigint, until: bigint): number;
  nodes(): bigint;
}

async function compile({ words, widths, step, roots, levels, seen }: Tree): Promise<TreeCalls & { start(): bigint }> {
  const layout = new Layout();
  const file = new RegisterFile(layout);
  const padded = widths.map((bits) => 32 * limbsOf(bits));
  const limbs = padded.reduce((sum, bits) => sum + bits) / 32;
  const outputLimbs = limbsOf(step.output.bits);
  const [start, outputs] = [layout.reserve(4 * limbs), layout.table(seen, outputLimbs)];
  // For each level: how many guesses are made and how many it has, its first and last output, and its directions.
  const rows = [{ step: 0, directions: [] }, ...levels].map(({ step: first, directions }, level) => {
    const table = layout.table(
      directions.map((direction) => joinState(splitState({ widths }, direction), padded)),
      limbs,
    );
    const last = (levels[level]?.step ?? seen.length) - 1;
    return joinState([0n, 1n << BigInt(directions.length), ...[first, last, table].map(BigInt)], [64, 64, 32, 32, 32]);
  });
  const top = layout.table(rows, 8);

  const eachWord = (text: (word: number, name: string, offset: number) => string): string =>
    offsetsOf(padded)
      .map((offset, word) => text(word, `w${word}`, offset / 8))
      .join('\n');
  const of = (word: number): ReturnType<RegisterFile['of']> => file.of(widths[word]);
  const [root, output, next] = [
    emit(file, roots, () => 'root'),
    ...[[step.output], step.updates].map((nodes) => emit(file, nodes, ({ name }) => `w${words.indexOf(name)}`)),
  ];
  const counters = variablesIn(roots).map(({ bits }) => file.of(bits).assign('root', () => '(global.get $root)'));
  const atRoot = `(if (i64.eq (global.get $root) (local.get $end)) (then (return ${i32(DONE)})))
    ${counters.join(' ')} ${root.text} ${eachWord((word, name) => copy(of(word), name, root.results[word]))}
    (global.set $root (i64.add (global.get $root) ${i64(1)}))`;
  const direction = `(i32.mul (i32.wrap_i64 (i64.ctz (local.get $made))) ${i32(4 * limbs)})`;
  const below = `(if (i64.eq (local.tee $made (i64.load (global.get $row))) (i64.load offset=8 (global.get $row)))
      (then (global.set $row (i32.sub (global.get $row) ${i32(32)})) (br $node)))
    (i64.store (global.get $row) (i64.add (local.get $made) ${i64(1)}))
    ${eachWord((word, name, offset) => of(word).load(name, i32(start + offset)))}
    (if (i64.ne (local.get $made) ${i64(0)}) (then
      (local.set $at (i32.add (i32.load offset=24 (global.get $row)) ${direction}))
      ${eachWord(
        (word, name, offset) =>
          of(word).load('flip', `(i32.add (local.get $at) ${i32(offset)})`) +
          of(word).binary('xor', name, name, 'flip'),
      )}))`;
  const wanted = file.of(step.output.bits);
  const run = `(local.set $at ${i32(0)})
    (loop $step
      (if (i32.ge_u (local.get $at) (i32.load offset=16 (global.get $row))) (then
        ${output.text} ${wanted.load('seen', `(i32.add ${i32(outputs)} (i32.mul (local.get $at) ${i32(4 * outputLimbs)}))`)}
        (br_if $node (i32.eqz ${equal(wanted, output.results[0], 'seen')}))))
      (if (i32.lt_s (local.get $at) (i32.load offset=20 (global.get $row))) (then
        ${next.text} ${eachWord((word) => copy(of(word), `next${word}`, next.results[word]))}
        ${eachWord((word, name) => copy(of(word), name, `next${word}`))}
        (local.set $at (i32.add (local.get $at) ${i32(1)})) (br $step))))`;
  const body = `(loop $node
      (if (i64.ge_u (global.get $nodes) (local.get $until)) (then (return ${i32(PAUSED)})))
      (if (i32.eq (global.get $row) ${i32(top)}) (then ${atRoot}) (else ${below}))
      ${eachWord((word, name, offset) => of(word).store(i32(start + offset), name, padded[word] / 32))}
      (global.set $nodes (i64.add (global.get $nodes) ${i64(1)}))
      ${levels[0]?.step === 0 ? `(if (i32.ne (global.get $row) ${i32(top)}) (then ${run}))` : run}
      (if (i32.eq (global.get $row) ${i32(top + 32 * levels.length)}) (then (return ${i32(LEAF)})))
      (global.set $row (i32.add (global.get $row) ${i32(32)}))
      (i64.store (global.get $row) ${i64(0)})
      (br $node))`;
  const { calls, memory } = await layout.instantiate<TreeCalls>(`${file.routines()}
    (global $row (mut i32) ${i32(top)}) (global $root (mut i64) ${i64(0)}) (global $nodes (mut i64) ${i64(0)})
    (func (export "begin") (param $first i64) (global.set $root (local.get $first)))
    (func (export "nodes") (result i64) (global.get $nodes))
    (func (export "walk") (param $end i64) (param $until i64) (result i32) (local $made i64) (local $at i32)
      ${file.locals()} ${body} (unreachable))`);
  const startNow = (): bigint => readWord(memory.subarray(start / 4), 0, limbs);
  return { ...calls, start: () => joinState(splitState({ widths: padded }, startNow()), widths) };
}

/** The trees below the roots `from` to `to`, up to `limit` nodes. */
export const treeTask: Task<{ tree: Tree; from: number; to: number; limit: number }, TreeWalk> = {
  module: __filename,
  name: 'treeTask',
  async run({ tree, from, to, limit }) {
    const walker = await compile(tree);
    const leaves: bigint[] = [];
    walker.begin(BigInt(from));
    for (let nodes = 0; ;) {
      const outcome = walker.walk(BigInt(to), BigInt(nodes + NODES_A_CALL));
      nodes = Number(walker.nodes());
      if (outcome === LEAF) leaves.push(walker.start());
      if (outcome === DONE || nodes > limit || leaves.length > MAX_LEAVES)
        return { leaves, nodes, isWhole: outcome === DONE };
    }
  },
};
