import { DESIGNS } from '../../generators/catalogue';
import { resolveDesign } from '../../generators/design/resolve';
import { quietContext } from '../../suites/core/context';
import { checkDesign } from '../../suites/exact';
import { outcomeOf, verdictOf } from '../../suites/core/finding';

test.each(Object.entries(DESIGNS))('%s does what the catalogue says', async (_name, spec) => {
  const design = resolveDesign(spec);
  const { findings } = await checkDesign(design, quietContext());
  expect(findings.filter((finding) => ['fail', 'unknown'].includes(outcomeOf(finding)))).toEqual([]);
  const surprises = design.warnings.filter((warning) => !warning.includes('2-adic quotient'));
  expect([verdictOf(findings), surprises]).toEqual([spec.expect ? 'as-expected' : 'pass', []]);
});
