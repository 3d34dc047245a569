// Holds the findings that a user sees against brute force: each status, each "most", the advice and the suggestions.
import { resolveDesign } from '../../../../generators/design/resolve';
import type { Design } from '../../../../generators/design/spec';
import { familyOfOne } from '../../../../generators/machine/family';
import { quietContext } from '../../../../suites/core/context';
import type { Finding } from '../../../../suites/core/finding';
import { checkDesign } from '../../../../suites/exact';
import { shortestPeriod, walkedCycle } from './brute-force';
import { ofStatus, type Truth } from './facts';
import { inC } from './random-generator';

const PERIODS = ['state/period', 'state/bad-starts', 'output/period'];
const OTHERS = ['update/bijective', 'output/balanced', 'output/uniform'];
const IN_C = resolveDesign({ kind: 'c', code: 'unsigned x = 1; unsigned next(void) { return ++x; }' });

/** The advice on one word that is simple enough to be read back. */
const ADVICE: Readonly<Record<string, ((word: number) => boolean) | undefined>> = {
  'all zeros': (word) => word === 0,
  'an even value': (word) => word % 2 === 0,
  'an odd value': (word) => word % 2 === 1,
};

type Judge = (finding: Finding, truth: Truth, statePasses: boolean) => Generator<string>;

function* ofBounds({ id, status, values }: Finding, period: number): Generator<string> {
  const [exact, divisor, least, most, expected] = ['period', 'multipleOf', 'atLeast', 'atMost', 'expected'].map(
    (key) => (values[key] === undefined ? undefined : Number(values[key])),
  );
  if (
    (exact ?? period) !== period ||
    period % (divisor ?? 1) !== 0 ||
    period < (least ?? 1) ||
    period > (most ?? period)
  )
    yield `${id} is ${period}`;
  if (status === 'pass' && (period === 1 || period < (expected ?? 1))) yield `${id} passes with ${period}`;
  if (id === 'state/period' && status === 'fail' && period > 1 && period >= (expected ?? Infinity))
    yield `${id} fails with ${period}`;
}

function countsOf(outputs: readonly number[], bits: number): number[] {
  const counts = Array.from({ length: 2 ** bits }, () => 0);
  for (const output of outputs) counts[output]++;
  return counts;
}

function spreadOf(outputs: readonly number[], bits: number): number {
  const counts = countsOf(outputs, bits);
  return Math.max(...counts) - Math.min(...counts);
}

const JUDGES: Readonly<Record<string, Judge>> = {
  *'state/period'(finding, truth) {
    const [{ status, summary }, { cycle, all }] = [finding, truth];
    yield* ofBounds(finding, cycle.states.length);
    yield* ofStatus(status, truth);
    // Bits that are left out, an index and a word that never changes can all make another start do better.
    const isWhole = !/"(index|constant)"/.test(JSON.stringify(finding.values)) && !/\bbits\b/.test(summary);
    if (status === 'pass' && isWhole && all?.periods.some((period) => period > cycle.states.length))
      yield 'another start gives more than the most';
  },

  *'state/bad-starts'({ summary, values }, { machine, cycle, all }) {
    if (!all) return;
    const [period, longest] = [cycle.states.length, all.periods.reduce((most, own) => Math.max(most, own))];
    const isSame = all.periods.every((own) => own === period);
    if (summary.startsWith('Every start') && !isSame) yield 'not every start has the same period';
    // Advice that is said to be complete leaves only the best starts, and does leave some out.
    if (summary.includes('exactly when') && !values.givenIsBad && (period < longest || isSame))
      yield 'the advice is not exact';
    for (const { name, avoid } of values.badStarts as { name: string; avoid: string }[]) {
      const [isBad, word] = [ADVICE[avoid], machine.words.indexOf(name)];
      // The advice is for the given values of the other words.
      const given = all.words[Number(machine.start)];
      const near = all.words.flatMap((words, state) =>
        words.every((own, at) => at === word || own === given[at]) ? [state] : [],
      );
      const best = Math.max(...near.map((state) => all.periods[state]));
      const isNoWorse = (state: number): boolean =>
        all.periods[state] === best && all.words[all.next[state]][word] !== 0;
      if (
        word >= 0 &&
        near.some((state) => all.periods[state] < best) &&
        near.some((state) => isBad?.(all.words[state][word]) && isNoWorse(state))
      )
        yield `${avoid} is no worse for ${name}`;
    }
  },

  *'output/period'(finding, { cycle }, statePasses) {
    const period = shortestPeriod(cycle.outputs);
    yield* ofBounds(finding, period);
    if (finding.status === 'fail' && statePasses && period > 1 && period === cycle.states.length)
      yield 'the output has the period of the state';
  },

  *'update/bijective'({ status, summary }, { all }) {
    if (!all) return;
    let onCycles = new Set(all.next);
    for (let size = Infinity; onCycles.size < size; onCycles = new Set([...onCycles].map((state) => all.next[state])))
      size = onCycles.size;
    // A masked word is judged on the bits that it has, and the summary then counts those states.
    const named = /2\^(\d+) states/.exec(summary);
    if (status === 'fail' && onCycles.size === all.next.length) yield 'the step is a bijection';
    if (status === 'pass' && onCycles.size < (named ? 2 ** Number(named[1]) : all.next.length))
      yield 'the step is no bijection';
  },

  *'output/balanced'({ status }, { machine: { outputBits }, cycle, all }) {
    if (!all) return;
    const [ofAll, ofCycle] = [all.outputs, cycle.outputs].map((outputs) => spreadOf(outputs, outputBits));
    if (status === 'fail' && ofAll === 0 && ofCycle === 0) yield 'the output is balanced';
    if (status === 'pass' && ofAll > 0 && ofCycle > 1) yield 'the output is not balanced';
  },

  *'output/uniform'({ status }, { machine, cycle }) {
    const spread = spreadOf(cycle.outputs, machine.outputBits);
    if (status === 'fail' ? spread === 0 : status === 'pass' && spread > 0) yield `the counts differ by ${spread}`;
  },
};

/** The findings on the periods, or all that brute force can judge. `count` is told each status. */
export async function falseFindings(
  truth: Truth,
  isThorough: boolean,
  count: (key: string) => void,
): Promise<string[]> {
  const { machine } = truth;
  const design: Design = { ...IN_C, machine, family: () => familyOfOne(machine), withParameterWords: () => machine };
  const only = isThorough ? [...PERIODS, ...OTHERS] : PERIODS;
  const { findings } = await checkDesign(design, quietContext({ only }));
  const statePasses = findings.some(({ id, status }) => id === 'state/period' && status === 'pass');
  return findings.flatMap((finding) => {
    count(`${finding.id} ${finding.status}`);
    return [...JUDGES[finding.id](finding, truth, statePasses)].map((claim) => `${claim} ("${finding.summary}")`);
  });
}

/** The same generator in C has the same period. A change that is suggested must give all that was expected. */
export async function falseSuggestion(truth: Truth, count: (key: string) => void): Promise<string[]> {
  const code = inC(truth.machine);
  if (!code || /[/%] t/.test(code)) return [];
  const check = async (design: Design, suggest: boolean): Promise<readonly Finding[]> =>
    (await checkDesign(design, quietContext({ only: ['state/period', 'update/single-cycle'] }), { suggest })).findings;
  const periodIn = (findings: readonly Finding[]): Finding => findings.find(({ id }) => id === 'state/period')!;
  const design = resolveDesign({ kind: 'c', code });
  const [findings, period] = [await check(design, true), walkedCycle(design.machine).states.length];
  const suggestion = findings.find((finding) => finding.suggestion?.startsWith('Change'))?.suggestion;
  if (!suggestion) return [...ofBounds(periodIn(findings), period)];
  count('suggestion');
  const constant = design.constants().find(({ label }) => suggestion.startsWith(`Change ${label} to `))!;
  const changed = resolveDesign(constant.changedTo(BigInt(/ to (\w+),/.exec(suggestion)![1])));
  const [after, longer] = [periodIn(await check(changed, false)), walkedCycle(changed.machine).states.length];
  const isKept = /no other loses/.test(suggestion) || (after.status === 'pass' && longer > period);
  const isHalved = after.status === 'pass' && 2 * longer <= Number(periodIn(findings).values.expected);
  return isKept && !isHalved ? [...ofBounds(after, longer)] : [`"${suggestion}" gives ${longer} for ${period}`];
}
