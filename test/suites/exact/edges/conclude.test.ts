import { inlineWorkers } from '../../../../suites/core/context';
import { conclude } from '../../../../suites/exact/judge/conclude';
import { examine } from '../../../../suites/exact/sequence/trial';
import { holds, premisesWith, sequenceWith, unknown } from './made-up';

const WIDE = { bits: 64, sequence: sequenceWith({ bits: 64, stateBits: 64 }), premises: premisesWith() };
const claim = (holds, more = {}) => ({ holds, summary: 'So.', values: {}, ...more });
const proof = (holds, more = {}) => claim(holds, { method: 'theorem', lines: ['Because.'], ...more });
const onModel = (faithful, measured, more = {}) => ({ model: { bits: 12, faithful, ...more }, measured });

function concluded({ requirement = 'promised', onLowBits = undefined, trial = {}, model = undefined, ...examination }) {
  const check = { name: 'some', onLowBits, requirement: () => requirement };
  return conclude(check, { ...WIDE, ...trial }, examination, model);
}

describe('a conclusion', () => {
  test.each([
    ['promised', true, 'pass', undefined],
    ['promised', false, 'fail', undefined],
    ['promised', undefined, 'unknown', undefined],
    ['welcome', true, 'pass', undefined],
    ['welcome', false, 'note', false],
    ['noted', true, 'note', true],
    ['noted', false, 'note', false],
  ])('on what is %s and holds (%p) is a %s', (requirement, holds, status, noted) => {
    const common = { id: 'state/some', bits: 64, status, holds: noted };
    expect(concluded({ requirement, measured: claim(holds) })).toMatchObject({ ...common, evidence: 'exhaustive' });
    if (holds === undefined) return;
    expect(concluded({ requirement, derived: proof(holds) })).toMatchObject({ ...common, evidence: 'proved' });
  });

  test('from a proof of bounds alone is a note, and from a sampled premise is sampled', () => {
    expect(concluded({ derived: proof(undefined) })).toMatchObject({ status: 'note', evidence: 'proved' });
    expect(concluded({ derived: proof(false, { sampled: true }) })).toMatchObject({
      status: 'fail',
      evidence: 'sampled',
    });
  });

  test('from some of the bits can fail, but cannot pass', () => {
    const some = (holds) => concluded({ measured: claim(holds, { coveredBits: 9, values: { a: 1 } }) });
    expect(some(true)).toMatchObject({ status: 'unknown', evidence: 'reduced', bits: 9, values: { a: 1 } });
    expect(some(false)).toMatchObject({ status: 'fail', evidence: 'exhaustive', bits: 64 });
  });

  test.each([
    [true, 'failure', false, 'fail'],
    [true, 'per-bit', false, 'fail'],
    [false, 'per-bit', false, 'unknown'],
    [true, undefined, false, 'unknown'],
    [true, 'per-bit', true, 'unknown'],
    [true, 'per-bit', undefined, 'unknown'],
  ])('from a model (faithful: %p, carried over: %p) that holds (%p) is %s', (faithful, onLowBits, holds, status) => {
    const model = onModel(faithful, claim(holds, { values: { a: 1 } }));
    expect(concluded({ onLowBits, model })).toMatchObject({ status, evidence: 'reduced', bits: 12, values: { a: 1 } });
  });

  test('from a model says whether enumeration would settle it, if anything was promised', () => {
    const summaryAt = (stateBits, requirement = 'promised') =>
      concluded({ requirement, trial: { sequence: sequenceWith({ stateBits }) }, model: onModel(true, claim(true)) })
        .summary;
    expect(summaryAt(24)).toBe('Undecided without --no-proofs. In the low 12 bits: So.');
    expect(summaryAt(25)).toBe('Undecided. In the low 12 bits: So.');
    expect(summaryAt(25, 'welcome')).toBe('In the low 12 bits: So.');
    expect(concluded({ requirement: 'noted', model: onModel(false, claim(true), { lfsrDegree: 5 }) }).summary).toBe(
      'In a smaller model with 12-bit words and an LFSR of degree 5: So.',
    );
  });

  test('shows measured values beside a proof only if they are those of the real low bits', () => {
    const measured = claim(true, { coveredBits: 9, values: { perBit: [1], both: 'measured' } });
    const valuesWith = (more) => concluded({ derived: proof(true, { values: { both: 'proved' } }), ...more }).values;
    const [shown, hidden] = [{ perBit: [1], both: 'proved' }, { both: 'proved' }];
    expect(valuesWith({ onLowBits: 'per-bit', measured })).toEqual(shown);
    expect(valuesWith({ onLowBits: 'per-bit', model: onModel(true, measured) })).toEqual(shown);
    expect(valuesWith({ onLowBits: 'per-bit', model: onModel(false, measured) })).toEqual(hidden);
    expect(valuesWith({ onLowBits: 'failure', model: onModel(true, measured) })).toEqual(hidden);
    expect(valuesWith({ onLowBits: 'per-bit' })).toEqual(hidden);
  });

  test('holds at all widths only if the argument and both premises do, and only of the state', () => {
    const argumentWith = (trial, allWidths?) => concluded({ trial, derived: proof(true, { allWidths }) }).argument;
    expect(argumentWith({}, true)).toEqual({ method: 'theorem', allWidths: true, lines: ['Because.'] });
    expect(argumentWith({}).allWidths).toBe(false);
    for (const trial of [
      { premises: premisesWith({ compatible: holds(false) }) },
      { premises: premisesWith({ singleCycle: holds(false) }) },
      { premises: premisesWith({ singleCycle: unknown() }) },
      { premises: undefined },
      { sequence: sequenceWith({ name: 'output' }) },
    ]) {
      expect(argumentWith(trial, true).allWidths).toBe(false);
    }
  });

  test('without evidence is unknown, or skipped if nothing was promised', () => {
    expect(concluded({})).toMatchObject({ status: 'unknown', values: {} });
    expect(concluded({ requirement: 'welcome' }).status).toBe('skipped');
  });
});

describe('a proof and a measurement', () => {
  const examined = (derived, measured, trial = {}) =>
    examine(
      { derive: () => derived, measure: () => measured },
      { ...WIDE, observed: { words: [] }, ...trial },
      inlineWorkers,
    );

  test.each([
    [proof(true), claim(false)],
    [proof(false), claim(true)],
    [proof(true), claim(false, { coveredBits: 3 })],
    [proof(true, { values: { a: 1, b: [2] } }), claim(true, { values: { a: 1, b: [3] } })],
  ])('that disagree are a fault (%#)', async (derived, measured) => {
    await expect(examined(derived, measured)).rejects.toThrow('CONTRADICTS');
  });

  test.each([
    [proof(true), claim(true)],
    [proof(false), claim(true, { coveredBits: 3 })],
    [proof(undefined), claim(false)],
    [proof(true), claim(undefined)],
    [proof(true, { values: { a: 1, b: [2] } }), claim(true, { values: { b: [2], c: 3 } })],
    [undefined, claim(true)],
    [proof(true), undefined],
  ])('that can both be right are kept (%#)', async (derived, measured) => {
    expect(await examined(derived, measured)).toEqual({ derived, measured });
  });

  test('need premises, and a cycle that was kept', async () => {
    expect(await examined(proof(true), claim(true), { premises: undefined, observed: undefined })).toEqual({});
    const lengths = { ...WIDE, observed: { period: 5, tail: 0 } };
    expect(await examine({}, lengths, inlineWorkers)).toEqual({});
    expect(await examine({ fromLengths: () => claim(false) }, lengths, inlineWorkers)).toEqual({
      measured: claim(false),
    });
  });
});
