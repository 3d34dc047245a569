import { isDeclared } from '../../battery/components';
import type { Finding } from '../../core/finding';
import { type Counterexample, MAX_NAMED } from './counterexample';
import type { SearchRecord } from './hunt';
import type { Assignment } from './space';
import type { Survey } from './survey';

const MAX_QUOTED = 8;

function classText({ conditions, drawn, failed }: NonNullable<Counterexample['weakClass']>): string {
  const tally = `${failed} of ${drawn} random draws fail`;
  if (conditions.length === 0) return ` The values make no difference: ${tally}.`;
  const listed = conditions.length > 2 * MAX_NAMED ? [...conditions.slice(0, MAX_NAMED), 'more'] : conditions;
  return ` What matters: ${listed.join(' and ')} (${tally}).`;
}

function settingsText(values: Assignment): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}

function surveyText({ tried, complete, count, passing }: Survey): string {
  const among = complete ? `the ${tried} values` : `${tried} tries`;
  if (count === 0) return tried === 0 ? '' : ` It passes for none of ${among}.`;
  const quoted = passing.slice(0, MAX_QUOTED).map(settingsText).join('; ');
  return ` It passes for ${count} of ${among}${passing.length > MAX_QUOTED ? ', such as' : ':'} ${quoted}.`;
}

function broken({ runs }: SearchRecord, { values, finding, ...found }: Counterexample, survey?: Survey): Finding {
  // A few draws can miss the rare values that pass.
  const weakClass = survey?.count && found.weakClass?.conditions.length === 0 ? undefined : found.weakClass;
  const { length } = Object.keys(values);
  const opening = length === 0 || length > MAX_NAMED ? '' : `Fails for ${settingsText(values)}. `;
  return {
    ...finding,
    summary: `${opening}${finding.summary}${weakClass ? classText(weakClass) : ''}${survey ? surveyText(survey) : ''}`,
    values: { ...finding.values, runs, counterexample: values, weakClass, passing: survey?.passing },
    expected: undefined,
  };
}

/** A finding that no run gave at all, such as one about an output that is not there, is left out. */
export function findingOf(record: SearchRecord, survey?: Survey): Finding | undefined {
  if (record.counterexample) return broken(record, record.counterexample, survey);
  const { id, runs, refused, complete } = record;
  const { pass = 0, unknown = 0, note = 0, skipped = 0 } = record.statuses;
  const common = { id, evidence: 'sampled', values: { runs, undecided: unknown, refused } } as const;
  const aside = refused > 0 ? ` Another ${refused} did not make a valid design.` : '';
  const valid = runs - refused;
  if (valid === 0) return { ...common, status: 'unknown', summary: `No values were tried.${aside}` };
  if (unknown > 0) {
    const summary = `No counterexample, but it could not be decided for ${unknown} of ${valid} draws.${aside}`;
    return { ...common, status: 'unknown', summary };
  }
  if (pass === 0) {
    if (note + skipped === 0) return undefined;
    return { ...common, status: 'skipped', summary: 'Nothing is promised here, so no value can break it.' };
  }
  if (complete && pass >= valid && !isDeclared(id)) {
    return { ...common, status: 'pass', evidence: 'exhaustive', summary: `Holds for all ${valid} values.${aside}` };
  }
  return { ...common, status: 'pass', summary: `No counterexample in ${Math.min(pass, valid)} draws.${aside}` };
}
