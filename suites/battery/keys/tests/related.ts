// The keystreams of nearby or patterned inputs must be independent. The search takes groups of four such inputs under
// one key, and puts each relation to them. The pattern and the test that come out worst are then tried on fresh keys.
import { hexOf } from '../../../../generators/machine/keying';
import { range } from '../../../../generators/range';
import { plural } from '../../../core/lists';
import { describeSize } from '../../sizes';
import { CONVINCING } from '../bias';
import { drawable, drawInput, hasFreshKeys, type InputSpace, inputWitness, itemOf } from '../inputs';
import { PART_NAMES, valueOfPart, variedPart, withValues } from '../inputs';
import { agreeingBytes } from '../relations/agreeing-bytes';
import { COMBINED } from '../relations/combined';
import { type PatternName, PATTERNS } from '../relations/patterns';
import { GROUP, type RelationResult } from '../relations/relation';
import { BYTES_A_SETUP, type Probe, type SetupRun, type SetupTest, type TestResult, tooLittle, workOf } from '../run';

const RELATIONS = [...COMBINED, agreeingBytes];
const RELATED = (Object.keys(PATTERNS) as PatternName[]).filter((name) => name !== 'unrelated');
const GROUPS = { control: 2, fresh: 4, most: 256 };
/** The tests of a group take about as long as so many setups, however short its keystreams are. */
const WORK_A_GROUP = 2 ** 14;
/** A test that gives less than this on unrelated inputs is left out. */
const WEAK_ANYWAY = 1e-4;

interface GroupRequest {
  readonly space: InputSpace;
  readonly pattern: PatternName;
  readonly index: number;
  readonly wordBits: number;
  /** What each relation gets of a keystream; zero leaves it out. */
  readonly lengths: readonly number[];
  readonly alpha: number;
  /** The one test of a confirmation, which also takes fresh inputs. */
  readonly only?: string;
}

type GroupResult = RelationResult & { readonly relation: number; readonly request: GroupRequest };

function inputsOf({ space, pattern, index, only }: GroupRequest): Uint8Array[] {
  const [part, isFresh] = [variedPart(space), only !== undefined];
  const values = PATTERNS[pattern](part.bytes, `${space.label} ${index} ${isFresh}`);
  return values.map((value) => withValues(drawInput(space, index, isFresh), part, [value]));
}

export const groupProbe: Probe<GroupRequest, GroupResult[]> = {
  module: __filename,
  name: 'groupProbe',
  work: ({ lengths }) => workOf(GROUP, Math.max(...lengths)),
  async run(setups, request) {
    const { lengths, wordBits, alpha, only } = request;
    const longest = Math.max(...lengths);
    const all = await setups(Buffer.concat(inputsOf(request)), longest);
    return lengths.flatMap((length, relation) => {
      const streams = range(GROUP).map((index) => itemOf(all, longest, index).subarray(0, length));
      const results = length > 0 ? RELATIONS[relation].test(streams, wordBits, alpha, only) : [];
      return results.map((result) => ({ ...result, relation, request }));
    });
  },
};

function strongest(results: readonly GroupResult[]): GroupResult | undefined {
  // Of two failures, the one that needs less data says more.
  const data = ({ failure }: GroupResult): number => (failure ? failure.streams.length * failure.bytesEach : 2 ** 53);
  return results.toSorted((a, b) => data(a) - data(b) || a.p - b.p).at(0);
}

function failed({ failure, request, test }: GroupResult, p: number, again: number): TestResult | undefined {
  if (!failure) return undefined;
  const { space, pattern } = request;
  const [part, all] = [variedPart(space), inputsOf(request)];
  const inputs = failure.streams.map((index) => all[index]);
  const values = inputs.map((input) => hexOf(valueOfPart(input, part)));
  const listed = { ...inputWitness(space, inputs[0]), [part.name]: undefined, [`${part.name}s`]: values };
  const named = inputs.length === 2 ? inputWitness(space, inputs[0], inputs[1]) : listed;
  return {
    status: 'fail',
    summary:
      `The keystreams of ${inputs.length} ${PART_NAMES[part.name]}s that are ${pattern} depend on each other. ` +
      `${failure.summary} That took ${describeSize(failure.bytesEach)} of each, and showed in ${again} of ${GROUPS.fresh} fresh groups.`,
    values: { p, bias: failure.bias, share: again / GROUPS.fresh, setups: inputs.length, bytesEach: failure.bytesEach },
    witness: { ...failure.witness, ...named, test },
  };
}

async function testRelated(run: SetupRun): Promise<TestResult> {
  const { space, work, alpha } = run.settings;
  // A whole block is too long a word for any test.
  const wordBits = run.settings.wordBits > 128 ? 32 : run.settings.wordBits;
  const most = BYTES_A_SETUP * Math.floor(work / GROUP / (GROUPS.control + RELATED.length + GROUPS.fresh));
  const lengths = RELATIONS.map((relation) => relation.bytes(wordBits, most));
  const longest = Math.max(...lengths);
  if (longest === 0) return tooLittle('work');
  const common = { space, wordBits, lengths, alpha: CONVINCING ** 2 };

  const controls = range(GROUPS.control).map((index) => ({ ...common, pattern: 'unrelated', index }) as const);
  const weak = (await run.map(groupProbe, controls)).flat().filter(({ p }) => p < WEAK_ANYWAY);
  const counts = ({ relation, test }: GroupResult): boolean =>
    !weak.some((other) => other.relation === relation && other.test === test);
  const worthwhile = Math.max(RELATED.length, work / WORK_A_GROUP);
  const affordable = Math.min(worthwhile, Math.floor(run.left / workOf(GROUP, longest)) - GROUPS.fresh);
  const groups = RELATED.length * Math.floor(Math.min(affordable, GROUPS.most, drawable(space)) / RELATED.length);
  const requests = range(groups).map((index) => ({ ...common, pattern: RELATED[index % RELATED.length], index }));
  const isFound = (results: GroupResult[]): boolean => results.some((result) => result.failure && counts(result));
  const best = strongest((await run.mapUntil(groupProbe, requests, isFound)).flat().filter(counts));
  if (!best) {
    const summary = 'The keystreams fail every test even under unrelated inputs, so a relation would not show.';
    return { status: 'unknown', summary, values: {} };
  }

  const choices = RELATED.length * RELATIONS.reduce((sum, { tests }) => sum + tests, 0);
  const comparisons = GROUPS.fresh * (hasFreshKeys(space) ? 1 : choices);
  const own = lengths.map((length, relation) => (relation === best.relation ? length : 0));
  const again = { ...best.request, lengths: own, alpha: alpha / comparisons, only: best.test };
  const fresh = (
    await run.map(
      groupProbe,
      range(GROUPS.fresh).map((index) => ({ ...again, index })),
    )
  ).flat();
  const worst = strongest(fresh) as GroupResult;
  const p = Math.min(1, worst.p * comparisons);
  const failures = fresh.filter(({ failure }) => failure).length;
  const rank = lengths.at(-1) ? `, and ${describeSize(longest)} for equations where two agree in a byte` : '';
  const left = new Set(weak.map(({ test }) => test)).size;
  const summary =
    `No dependence was found in ${groups} groups of ${GROUP} nearby or patterned ${PART_NAMES[variedPart(space).name]}s. ` +
    `It took ${describeSize(lengths[0])} of each keystream for their XORs and differences${rank}.` +
    (left > 0 ? ` It left out ${plural(left, 'test')} that unrelated keystreams fail too.` : '');
  return failed(worst, p, failures) ?? { status: 'pass', summary, values: { p, groups, bytesEach: longest } };
}

export const related: SetupTest = { id: 'keys/related', share: 2 / 32, run: testRelated };
