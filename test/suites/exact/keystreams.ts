// Random driven generators, as design files and as C, and every bound on their keystreams against a walk of the whole
// period. The words have more bits than are ever guessed at once, and many controls show less than their length.
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { Random } from '../../../suites/core/random';
import { measureMachine } from '../../../suites/exact';
import { kDistribution } from '../../../suites/exact/checks/k-distribution';
import { knuthQ1 } from '../../../suites/exact/checks/knuth-q1';
import { linearComplexity } from '../../../suites/exact/checks/linear-complexity';
import { bitPeriods } from '../../../suites/exact/checks/bit-periods';
import { twoAdicSpan } from '../../../suites/exact/checks/two-adic-span';
import { uniform } from '../../../suites/exact/checks/uniform';
import { sequenceOfParts } from '../../../suites/exact/facts/sequences';
import { judgeSequence } from '../../../suites/exact/judge';
import { decideBalance } from '../../../suites/proofs/balance';
import { decidePeriod } from '../../../suites/proofs/parts/period';
import { decideUpdate } from '../../../suites/proofs/update/decide';
import { factsOf, NO_WALKS } from './edges/made-up';

const CHECKS = [uniform, kDistribution, knuthQ1, bitPeriods, linearComplexity, twoAdicSpan];
const context = quietContext({ only: ['period', ...CHECKS.map(({ name }) => name)].map((name) => `output/${name}`) });

const UPDATES = ['c + x + (x*x | 5)', 'c ^ (5*x + 3)', '(c & 6) + 9*x + 1', 'x + (x*x | 7)', '2*c + x + 1', 'x + c'];
/** K stands for an odd constant and R for a rotation of the word. */
const OUTPUTS = [
  'x',
  'x + c',
  'x ^ c',
  'R(x*K) + c',
  'R(x) ^ (c & 4)',
  '(x ^ (x >> 4))*K',
  'R(x + (x*x | 1))',
  'x*x + c',
  'R(x)*(c | 1)',
  '(x & K) + c',
];
const REGISTERS = [
  { polynomial: [2, 1, 0], taps: 7 },
  { polynomial: [3, 1, 0], taps: 11 },
  { polynomial: [4, 1, 0], taps: 19 },
  { polynomial: [4, 3, 2, 1, 0], taps: 31 },
];

export function drawnDesign(seed: number) {
  const random = new Random(`keystream ${seed}`);
  const below = (bound: number) => Number(random.bits(20)) % bound;
  const pick = (items) => items[below(items.length)];
  const bits = pick([3, 5, 9, 9, 10]);
  const [dropped, turn, start] = [pick([0, 0, 0, 1, bits >> 1, bits - 1]), 1 + below(bits - 1), below(2 ** bits)];
  const outputBits = Math.max(1, bits - dropped - pick([0, 0, 0, 1]));
  const [update, output] = [pick(UPDATES), pick(OUTPUTS).replace('K', String(2 * below(2 ** bits) + 1))];
  const { polynomial, taps } = pick(REGISTERS);
  if (seed % 2 === 0) {
    const pattern = Array.from({ length: pick([1, 2, 3, 5]) }, () => pick([0, 1, 2, 4, 8, below(2 ** bits)]));
    const list = Array.from({ length: pick([1, 1, 3]) }, () => pattern).flat();
    if (below(3) === 0) list[0] ^= pick([8, 2 ** (bits - 1)]);
    return {
      kind: 'wreath',
      bits,
      start,
      control: pick([list, { lfsr: { polynomial } }]),
      functions: { R: `rotl(x, ${turn})` },
      update,
      output: `(${output}) >> ${dropped}`,
      outputBits,
      bitOrder: pick(['lsb', 'msb']),
    };
  }
  const all = 2 ** bits - 1;
  const control = pick([
    `c = (c << 1 ^ (c >> ${polynomial[0] - 1} & 1) * ${taps}) & ${2 ** polynomial[0] - 1};`,
    'c = c * 3 % 7;',
    'c = c < 2 ? c + 1 : 0;',
  ]);
  const statements = [`x = (${update}) & ${all};`, control];
  if (below(2)) statements.reverse();
  statements.splice(below(3), 0, `y = ((${output}) & ${all}) >> ${dropped};`);
  const code = `unsigned x = ${start}, c = 1${pick([';\n#define Y unsigned y;', ', y;\n#define Y'])}
    unsigned R(unsigned v) { v &= ${all}; return (v << ${turn} | v >> ${bits - turn}) & ${all}; }
    unsigned next(void) { Y ${statements.join(' ')} return y; }`;
  return { kind: 'c', code, function: 'next', outputBits };
}

async function outputFacts(spec, machine) {
  if (spec.kind === 'c') return sequenceOfParts(await decidePeriod(machine, context), 'output', NO_WALKS, machine);
  const decisions = await decideUpdate(machine, context);
  const sources = { state: factsOf(machine, 'state', decisions), balanced: await decideBalance(machine) };
  return factsOf(machine, 'output', decisions, { ...sources, parts: () => decidePeriod(machine, context) });
}

/** What is wrong with the bounds of one generator. `count` is told of each kind of result. */
export async function faultsOf(spec, count: (outcome: string) => void): Promise<string[]> {
  const { machine } = resolveDesign(spec);
  const bounds = await outputFacts(spec, machine);
  const truth = Object.fromEntries((await measureMachine(machine, context)).map((one) => [one.id.slice(7), one]));
  const faults: string[] = [];
  const require = (isTrue: boolean, what: string) => isTrue || faults.push(what);

  const [{ multipleOf, atMost, argument }, period] = [await bounds.period(), BigInt(truth.period.values.period)];
  require(period % multipleOf === 0n && period <= atMost, `the period is ${period}, not ${multipleOf} to ${atMost}`);
  count(multipleOf === atMost ? 'exact period' : 'bounds');
  for (const { how = '' } of argument?.computations ?? [])
    count(/low bits|SAT|trying|a jump/.exec(how)?.[0] ?? 'other');

  const { bits, sequence, premises } = bounds;
  const trial = { bits, sequence, premises, bounds, promisesNothing: true };
  for (const { id, status, holds, values } of (await judgeSequence(trial, undefined, context, CHECKS)).findings) {
    const { name } = CHECKS.find((check) => id === `output/${check.name}`)!;
    const [measured, answer] = [truth[name].values, status === 'pass' || holds];
    if (status === 'skipped') continue;
    count(`${name}${answer ? ' holds' : ''}`);
    if (name === 'uniform') require(answer === (truth.uniform.status === 'pass'), 'uniform');
    else if (name === 'k-distribution') require(measured.maxK >= values.atLeast, `maxK is ${measured.maxK}`);
    else if (name === 'knuth-q1') {
      require(measured.failingK.every((k) => k > (values.provedUpTo ?? Infinity)), `Q1 fails for ${measured.failingK}`);
    } else if (values.atLeast) {
      const perBit = (measured.registerCells ?? measured.perBit).map(BigInt);
      require(perBit.every(
        (value, bit) => value >= BigInt(values.atLeast[bit]),
      ), `${name} is ${perBit}, below ${values.atLeast}`);
      require(perBit.some(
        (value) => value >= BigInt(values.someBitAtLeast),
      ), `${name} never reaches ${values.someBitAtLeast}`);
    }
  }
  return faults;
}

export async function compareKeystreams(firstSeed: number, cases: number) {
  const [outcomes, faults]: [Record<string, number>, string[]] = [{}, []];
  for (let seed = firstSeed; seed < firstSeed + cases; seed++) {
    const spec = drawnDesign(seed);
    const found = await faultsOf(spec, (outcome) => (outcomes[outcome] = (outcomes[outcome] ?? 0) + 1)).catch(
      (error) => [error.stack],
    );
    faults.push(...found.map((fault) => `seed ${seed}: ${fault}; ${JSON.stringify(spec)}`));
  }
  return { outcomes, faults };
}
