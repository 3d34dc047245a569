// The files that `tcheck init` writes.
import { stringify } from 'yaml';
import type { Choices } from '../load/choices';

const FORMULA_DESIGN = `name: my-variant
kind: t-function        # or wreath, abc, multiword; "tcheck list NAME" prints an example of each
bits: 64
params: { C: 5 }        # named constants; --set C=7 changes one
update: x + (x*x | C)   # the next state, with C's operators, modulo 2^bits
start: 1
output: x >> 32         # the keystream word; without this, the state itself
outputBits: 32
free: { C: odd }        # what "tcheck fuzz" may vary
`;

const FORMULA_PLAN = `seed: 1
timeout: 2m             # for each job
jobs:
  - check: design.yaml  # a file, a pattern, a catalogue name, or a list of them
    bits: [16, 64]      # a job for each width and each value
    set: { C: [5, 7] }
  - battery: design.yaml
    maxBytes: 1MiB
    expect: fail        # a truncated T-function is no cipher; drop this line when yours should pass
`;

const C_DESIGN_HINTS = `# minPeriod: 2^64                 # the period that you claim
# expect: { state/period: unknown } # a finding that is known not to pass
`;

const C_PLAN = `seed: 1
timeout: 5m              # for each job
jobs:
  - check: design.yaml   # period, bijectivity and balance
  - battery: design.yaml # statistical tests
    maxBytes: 16MiB
    # expect: fail       # if the generator is known to fail them
`;

const WORKFLOW = `# Needs tcheck as a dependency of the project, and the baseline under version control.
name: tcheck
on: [push, pull_request]
permissions:
  contents: read
jobs:
  tcheck:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: npm ci
      - run: npx --no tcheck run plan.yaml --baseline baseline --out out/ci
      - if: always()
        run: cat out/ci/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with: { name: tcheck-report, path: out/ci }
`;

/** Each file's text, by its path. */
export type Starter = Readonly<Record<string, string>>;

function starter(design: string, plan: string): Starter {
  return { 'design.yaml': design, 'plan.yaml': plan, '.github/workflows/tcheck.yml': WORKFLOW };
}

export const FORMULA_STARTER = starter(FORMULA_DESIGN, FORMULA_PLAN);

/** The design names the C file, so it follows every change to it. */
export function cStarter(name: string, source: string, { set: params, ...keys }: Choices): Starter {
  return starter(stringify({ name, kind: 'c', source, ...keys, params }) + C_DESIGN_HINTS, C_PLAN);
}
