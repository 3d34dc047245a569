import type { DesignSpec } from '../../../generators/design/spec';
import { reportOf } from '../../../harness/cli/reporting';
import { checkJob, type CheckJobOptions } from '../../../harness/jobs/check';
import { givenRef } from '../../../harness/load/subjects';
import type { Report } from '../../../reports/report';
import { quietContext } from '../../../suites/core/context';

export async function reportOn(spec: DesignSpec, options: CheckJobOptions = {}, only: string[] = []): Promise<Report> {
  const result = await checkJob(givenRef(spec, {}), { figures: false, ...options }, quietContext({ only }));
  return reportOf(result, 'tcheck check design.yaml', 1);
}
