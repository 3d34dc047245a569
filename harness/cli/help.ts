export interface CommandHelp {
  readonly summary: string;
  /** What to type after `tcheck`, and what it is for. The tests run each. */
  readonly examples: readonly (readonly [typed: string, purpose: string])[];
}

/** Each has a module in `commands/`, loaded only when it is called, so that start-up stays short. */
export const COMMANDS: Readonly<Record<string, CommandHelp>> = {
  check: {
    summary: 'prove or measure the exact properties of a generator',
    examples: [
      ['check rng.c', 'the period and distribution of a generator in C'],
      ['check rng.c --min-period 2^63 --only state/period', 'hold it to the period that you claim'],
      ['check --expr "x + (x*x | 5)" --bits 64', 'a formula for the next state'],
    ],
  },
  battery: {
    summary: 'run statistical tests on a keystream',
    examples: [
      ['battery rng.c --max-bytes 1MiB', 'test the first MiB of a generator'],
      ['battery keystream.bin --only nist', "NIST's tests on a file"],
      ['battery - < keystream.bin', 'test what another program writes'],
    ],
  },
  predict: {
    summary: 'work out the state from a keystream, and give the bytes that follow',
    examples: [
      ['predict rng.c', 'how few bytes give the generator away'],
      ['predict rng.c keystream.bin', 'continue a keystream whose state is secret'],
    ],
  },
  compare: {
    summary: 'prove that two generators give the same keystream, or check test vectors',
    examples: [
      ['compare design.yaml cipher.c', 'the code is the design, for every key and IV'],
      ['compare cipher.c vectors.txt', 'it gives these test vectors'],
      ['compare cipher.c --compiler gcc', 'gcc reads it as tcheck does'],
    ],
  },
  export: {
    summary: 'write a reference implementation in C, or test vectors',
    examples: [
      ['export design.yaml --to c > reference.c', "C99 behind eSTREAM's interface"],
      ['export design.yaml --to vectors > vectors.txt', "eSTREAM's sets of test vectors"],
    ],
  },
  stream: {
    summary: 'write raw keystream to standard output',
    examples: [
      ['stream rng.c --bytes 1MiB > sample.bin', 'save some keystream'],
      ['stream numbers.txt > sample.bin', 'turn a file of numbers into raw bytes'],
    ],
  },
  measure: {
    summary: 'take the exact measures of a file of bits',
    examples: [
      ['measure keystream.bin', 'linear and 2-adic complexity, and patterns'],
      ['measure period.txt --periodic', 'the file is one whole period'],
    ],
  },
  fuzz: {
    summary: 'look for parameters that break a design, or test the theory',
    examples: [
      ['fuzz rng.c --free SHIFT=1..31 --only state/period', 'vary a macro'],
      ['fuzz --expr "x + (x*x | C)" --bits 64 --free C=odd', 'vary a constant of a formula'],
      ['fuzz --law rivest --runs 100', 'test one theorem on random cases'],
    ],
  },
  run: {
    summary: 'run the jobs of a plan into one report',
    examples: [
      ['run plan.yaml --out baseline', 'keep the results as a baseline'],
      ['run plan.yaml --baseline baseline', 'fail if anything got worse'],
      ['run plan.yaml --history history', 'a nightly run, with trends'],
    ],
  },
  worker: {
    summary: "take a plan's jobs from a queue",
    examples: [
      ['worker --queue redis://localhost:6379', 'work for any run on that queue'],
      ['worker --queue redis://localhost:6379 --plugin cipher.js', 'also for jobs that need this plug-in'],
    ],
  },
  list: {
    summary: 'list the catalogue of generators',
    examples: [
      ['list', 'every name'],
      ['list klimov-shamir', 'one design, as a file to start from'],
    ],
  },
  explain: {
    summary: 'say what a finding means',
    examples: [
      ['explain state/period', 'one finding'],
      ['explain words', 'a group of them'],
    ],
  },
  init: {
    summary: 'write a design, a plan and a CI workflow to start from',
    examples: [
      ['init rng.c', 'for a generator or a cipher in C, or a design file'],
      ['init my-variant', 'for a formula, in a new folder'],
    ],
  },
};

export function examplesText(examples: CommandHelp['examples']): string {
  return `\nExamples:\n${examples.map(([typed, purpose]) => `  # ${purpose}\n  tcheck ${typed}`).join('\n')}`;
}
