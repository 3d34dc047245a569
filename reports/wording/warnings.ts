import type { Report } from '../report';

/** A job's warning as it stands among those of its plan. */
export function jobWarning(id: string, warning: string): string {
  return `${id}: ${warning}`;
}

/** The warnings that belong to no job. */
export function ownWarnings({ warnings = [], jobs = [] }: Report): string[] {
  const ofJobs = new Set(jobs.flatMap(({ id, warnings: said = [] }) => said.map((each) => jobWarning(id, each))));
  return warnings.filter((warning) => !ofJobs.has(warning));
}
