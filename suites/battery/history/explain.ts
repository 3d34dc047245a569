import type { Explanation } from '../../core/finding';

export const EXPLANATIONS: readonly Explanation[] = [
  {
    id: 'history/pooled',
    title: 'No statistical test leans one way across runs',
    text:
      "With --history, the p-values that each test gave for a battery job on different data are combined by Fisher's " +
      'method, and the smallest result is corrected for the number of series. It fails below 10^-6. Runs on the same ' +
      'data count once, and a series starts again when its design, plug-in or options change.',
  },
  {
    id: 'job/completed',
    title: 'A job of a plan ran to its end',
    text:
      'Reported only when a job gave no findings of its own. It fails if the job crashed, was refused or passed its ' +
      "timeout, and is unknown if the plan's time ran out before the job started.",
  },
  {
    id: 'job/expectation',
    title: 'A job of a plan gave what its expect asks for',
    text: 'Reported only when a job that should fail did not, or when a finding that the plan expects is absent.',
  },
];
