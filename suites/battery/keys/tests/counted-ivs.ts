// Protocols count their IVs and use only the start of each keystream. Those starts, joined, must look random too.
import { hexOf } from '../../../../generators/machine/keying';
import { range } from '../../../../generators/range';
import { itemOf, partOf, withValues } from '../inputs';
import { added, BYTE_ORDERS, type ByteOrder } from '../neighbours';
import { type SetupRun, type SetupTest, type TestResult, workOf } from '../run';
import { interleaved, type StrongestTest, strongestWordTest, worstFirst } from '../shared';

const MOST_IVS = 2 ** 14;
/** How many words are taken from each keystream. */
const WORD_COUNTS = [1, 4];

interface IvTrial extends StrongestTest {
  readonly order: ByteOrder;
  readonly words: number;
}

async function trialsOf(run: SetupRun, ivs: number, length: number, order: ByteOrder): Promise<IvTrial[]> {
  const [{ space, wordBits }, { key, iv }] = [run.settings, run.prober.subject.keying];
  const counted = range(ivs).map((count) => added(new Uint8Array(iv.length), count, order));
  const all = await run.starts(withValues(Buffer.concat([key, iv]), partOf(space, 'iv'), counted), length);
  const starts = range(ivs).map((index) => itemOf(all, length, index));
  return WORD_COUNTS.flatMap((words) => {
    const samples = BYTE_ORDERS.length * WORD_COUNTS.length;
    const strongest = strongestWordTest(interleaved(starts, words * wordBits), wordBits, samples);
    return strongest ? [{ ...strongest, order, words }] : [];
  });
}

async function testCountedIvs(run: SetupRun): Promise<TestResult> {
  const { space, work, wordBits } = run.settings;
  const length = Math.ceil((Math.max(...WORD_COUNTS) * wordBits) / 8);
  const ivs = Math.min(MOST_IVS, 256 ** space.ivBytes, Math.floor(work / workOf(BYTE_ORDERS.length, length)));
  const trials: IvTrial[] = [];
  for (const order of BYTE_ORDERS) trials.push(...(await trialsOf(run, ivs, length, order)));
  const worst = trials.sort(worstFirst).at(0);
  if (!worst) {
    return { status: 'skipped', summary: `No word test applies to the first words of ${ivs} IVs.`, values: {} };
  }
  const { finding, bytes, p, order, words } = worst;
  if (finding.status !== 'fail') {
    const summary = `Nothing found in the first words under IVs 0 to ${ivs - 1}.`;
    return { status: 'pass', summary, values: { ivs, p } };
  }
  const taken = words === 1 ? 'word' : `${words} words`;
  return {
    status: 'fail',
    summary: `The first ${taken} under IVs 0, 1, 2, … (${order}), joined. ${finding.summary}`,
    values: { ivs, p, bytes },
    witness: {
      key: hexOf(run.prober.subject.keying.key) || undefined,
      byteOrder: order,
      wordsEach: words,
      test: finding.id,
      ...finding.witness,
    },
  };
}

export const countedIvs: SetupTest = {
  id: 'keys/counted-ivs',
  share: 1 / 64,
  needs: 'iv',
  isFixed: true,
  run: testCountedIvs,
};
