// Runs through the values of a guess in WebAssembly, on all threads, and passes on those that meet the checks.
import { emit, RegisterFile } from '../../../generators/engine/emit';
import { Layout } from '../../../generators/engine/layout';
import { evaluator } from '../../../generators/graph/evaluate';
import { type Node, variablesIn } from '../../../generators/graph/node';
import { equal } from '../../../generators/graph/registers';
import { range } from '../../../generators/range';
import type { Task } from '../../core/context';
import { Random } from '../../core/random';
import { costOf } from '../../proofs/common/nodes';
import type { StageRun } from '../planning/attack';
import { inBatches } from '../running/batches';

/** A task repays its compilation. Short calls let the optimising compiler take over: it cannot in mid-call. */
const GUESSES = { task: 2 ** 28, call: 2 ** 18, least: 2 ** 25 };
const MAX_HITS = 1024;
const MAX_CHECKS = 64;
const SAMPLES = 32;
/** What it costs, in operations, that a wrong guess gets past a check. */
const PASSING = 64;

export interface SieveInput {
  readonly checks: readonly Node[];
  readonly from: number;
  readonly to: number;
}

/** The guesses that met the checks. If they were too many, it stopped before `to`. */
export interface SieveOutput {
  readonly hits: readonly number[];
  readonly reached: number;
}

/** Checks are made in groups of doubling size, since each group computes afresh what it needs. */
async function compile(checks: readonly Node[]): Promise<(from: bigint, to: bigint) => bigint> {
  const layout = new Layout();
  const file = new RegisterFile(layout);
  const loads = variablesIn(checks).map(({ bits }) => file.of(bits).assign('guess', () => '(local.get $at)'));
  const groups = range(Math.ceil(Math.log2(checks.length + 1))).map((level) =>
    checks.slice(2 ** level - 1, 2 ** (level + 1) - 1),
  );
  const tests = groups.map((group) => {
    const { text, results } = emit(file, group, () => 'guess');
    const exits = results.map(
      (result, index) => `(br_if $wrong (i32.eqz ${equal(file.of(group[index].bits), result, 0n)}))`,
    );
    return `${text} ${exits.join(' ')}`;
  });
  const { calls } = await layout.instantiate<{ first(from: bigint, to: bigint): bigint }>(`${file.routines()}
    (func (export "first") (param $at i64) (param $end i64) (result i64) ${file.locals()}
      (loop $each
        (block $wrong ${loads.join(' ')} ${tests.join('\n')} (return (local.get $at)))
        (br_if $each (i64.lt_u (local.tee $at (i64.add (local.get $at) (i64.const 1))) (local.get $end))))
      (local.get $end))`);
  return calls.first;
}

export const sieveTask: Task<SieveInput, SieveOutput> = {
  module: __filename,
  name: 'sieveTask',
  async run({ checks, from, to }) {
    const first = await compile(checks);
    const hits: number[] = [];
    let reached = from;
    while (reached < to && hits.length < MAX_HITS) {
      const end = Math.min(to, reached + GUESSES.call);
      reached = Number(first(BigInt(reached), BigInt(end)));
      if (reached < end) hits.push(reached++);
    }
    return { hits, reached };
  },
};

/** The checks that reject most for the least work, by a sample. */
function bestChecks(checks: readonly Node[]): { check: Node; passes: number }[] {
  const [evaluate, random, variables] = [evaluator(checks), new Random('checks'), variablesIn(checks)];
  const samples = range(SAMPLES).map(() =>
    evaluate(Object.fromEntries(variables.map(({ name, bits }) => [name, random.bits(bits)]))),
  );
  return checks
    .map((check, index) => ({ check, passes: samples.filter((values) => values[index] === 0n).length / SAMPLES }))
    .filter(({ passes }) => passes < 1)
    .map(({ check, passes }) => ({ check, passes, price: costOf([check]) + PASSING * passes }))
    .sort((left, right) => left.price - right.price)
    .slice(0, MAX_CHECKS);
}

/** How many operations it takes on average to drop a wrong guess. */
export function operationsOfGuess(checks: readonly Node[]): number {
  let [operations, reaching] = [0, 1];
  for (const { check, passes } of bestChecks(checks)) {
    operations += reaching * costOf([check]);
    reaching *= passes;
  }
  return operations;
}

export async function sieve(trial: StageRun, bits: number): Promise<void> {
  const [checks, total] = [bestChecks(trial.checks()).map(({ check }) => check), 2 ** bits];
  const size = Math.min(GUESSES.task, Math.max(GUESSES.least, total / 16));
  const batches = inBatches(trial.context, { total, size, trials: total }, async (workers, from, to) => {
    const resume = (first: number): Promise<SieveOutput> => workers.run(sieveTask, { checks, from: first, to });
    return { first: await resume(from), resume, from, to };
  });
  for await (const { first, resume, from, to } of batches) {
    for (let output = first; ; output = await resume(output.reached)) {
      for (const hit of output.hits) await trial.visit(BigInt(hit));
      if (output.reached === to) break;
    }
    trial.count(to - from);
  }
}
