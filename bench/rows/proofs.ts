import { reachable } from '../../generators/graph/node';
import { quietContext } from '../../suites/core/context';
import { decideUpdate } from '../../suites/proofs/update/decide';
import { bruteForce } from '../../test/suites/proofs/brute-force';
import { machineOf, plainDraft, RandomDesigns } from '../../test/suites/proofs/random-designs';
import { compareWithBruteForce } from '../../test/suites/proofs/soundness';
import { baseline, type Benchmark, inTurns, onTwoThreads, type Row, TCHECK, timed } from '../measure';

const KLIMOV_SHAMIR = '(x + (x*x | 0x298995d264ebc64d))';
const FORMULAS = [
  KLIMOV_SHAMIR,
  `${KLIMOV_SHAMIR} ^ ((${KLIMOV_SHAMIR} ^ x) & (1 << (n - 9)))`,
  '(x ^ 0x7d) * 0x4c9336a5b933b84b',
  '47*x + 47**x',
  'x + (x*x | 1)',
  'x + 1 + (x & (1 << (n - 3)))',
  '(x + 1) ^ (x >> (n - 5))',
];
const DESIGNS = ['mahler', 'delta-wild', 'truncated', 'wreath-lfsr'];
const WIDE_CHECKS = [32, 64, 128, 256]
  .flatMap((bits) => [...FORMULAS.map((text) => `--expr '${text}'`), ...DESIGNS].map((one) => `${one} --bits ${bits}`))
  .concat('multiword-klimov-shamir', 'abc-32');
const REACH_EXPRESSIONS = 2000;
/** Shorter formulas are mostly the likes of x + 1, which would flatter the figure. */
const MIN_REACH_OPERATIONS = 6;
const SOUNDNESS_BATCH = 10_000;

function enumerate(bits: number): string {
  return `${TCHECK} check --expr 'x + (x*x | 5)' --bits ${bits} --no-proofs --only update`;
}

function wideRow(): Row {
  const slowest = Math.max(...WIDE_CHECKS.map((subject) => timed(`${TCHECK} check ${subject}`).wall));
  return {
    work: `check at 32 to 256 bits, the slowest of ${WIDE_CHECKS.length} sound and broken designs`,
    measured: `${slowest} s`,
    target: 'under 1.5 s',
    met: slowest < 1.5,
  };
}

function walkRow(): Row {
  const [ours, theirs] = inTurns([`${enumerate(32)} --jobs 1`, baseline('walk')], 'cpu');
  if (!ours.stdout.includes('PASS') || Number(theirs.stdout) !== 2 ** 32) throw new Error('the cycle is not single');
  const ratio = theirs.cpu / ours.cpu;
  return {
    work: 'single cycle at 32 bits, --no-proofs',
    measured: `${ratio.toFixed(1)} times the speed of the walk in C (${ours.cpu.toFixed(2)} s against ${theirs.cpu.toFixed(2)} s)`,
    target: '4 times',
    met: ratio >= 4,
  };
}

async function reachRow(): Promise<Row> {
  const designs = new RandomDesigns(1);
  const drawn = new Set<string>();
  let decided = 0;
  while (drawn.size < REACH_EXPRESSIONS) {
    const update = designs.formula(64, 4);
    const at = (bits: number): ReturnType<typeof machineOf> => machineOf(plainDraft(update, bits));
    if (drawn.has(update) || ![3, 12].every((bits) => bruteForce(at(bits)).singleCycle)) continue;
    if (reachable(at(64).updates[0]).filter((node) => 'a' in node).length < MIN_REACH_OPERATIONS) continue;
    drawn.add(update);
    if ((await decideUpdate(at(64), quietContext())).singleCycle.verdict !== 'unknown') decided++;
  }
  return {
    work: 'random 64-bit formulas of depth 4, single cycles at 12 bits',
    measured: `${decided} of ${drawn.size} decided`,
    target: '98%',
    met: decided >= 0.98 * drawn.size,
  };
}

/** A disagreement ends the run with an error. SOUNDNESS_RUNS sets the number of designs. */
async function soundnessRow(): Promise<Row> {
  const batches = Math.ceil(Number(process.env.SOUNDNESS_RUNS ?? 1) / SOUNDNESS_BATCH);
  let answers = 0;
  for (let seed = 0; seed < batches; seed++) {
    for (const count of Object.values(await compareWithBruteForce(seed, SOUNDNESS_BATCH))) answers += count;
  }
  return {
    work: `each prover against brute force, ${batches * SOUNDNESS_BATCH} designs`,
    measured: `all ${answers} answers agree`,
    target: 'no disagreement',
    met: true,
  };
}

export const rows: Benchmark = async () => [
  wideRow(),
  walkRow(),
  onTwoThreads('single cycle at 35 bits, --no-proofs', enumerate(35)).row,
  await reachRow(),
  await soundnessRow(),
];
