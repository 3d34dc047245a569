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

/** Each file's text, by its name. */
export type Starter = Readonly<Record<string, string>>;

export const FORMULA_STARTER: Starter = { 'design.yaml': FORMULA_DESIGN, 'plan.yaml': FORMULA_PLAN };

/** The design names the C, so it follows every change to it. */
export function cStarter(name: string, source: string, { set: params, ...keys }: Choices): Starter {
  const design = stringify({ name, kind: 'c', source, ...keys, params }) + C_DESIGN_HINTS;
  return { 'design.yaml': design, 'plan.yaml': C_PLAN };
}

/** A plan that holds a design to its proofs for every key, and to the test vectors that it gives today. */
export function cipherStarter(design: string, vectors: string, traits: { isKeyed: boolean; isCode: boolean }): Starter {
  const path = stringify(design, { lineWidth: 0, blockQuote: false }).trimEnd();
  const [key, value, purpose] = traits.isCode
    ? ['compiler', 'gcc', 'builds and runs the code, to check that tcheck reads it rightly']
    : ['with', 'cipher.c', 'proves that your code is this design; "tcheck export --to c" writes a start'];
  const keys = traits.isKeyed ? '    keys: 8 # and the tests of the setup\n' : '';
  const plan = `seed: 1
timeout: 10m # for each job
jobs:
  - check: ${path} # period, bijectivity and balance
    forAll: true # for every key, IV and free value
  - compare: ${path}
    with: vectors.txt # any change to the keystream fails this
  # - compare: ${path}
  #   ${key}: ${value} # ${purpose}
  - battery: ${path} # statistical tests
    maxBytes: 1MiB
${keys}    # expect: fail # if the generator is known to fail them
`;
  return { 'plan.yaml': plan, 'vectors.txt': vectors };
}
