// `GROUP=exact npm run mutate` mutates files that decide a status or a p-value, against the quick tests near them.
import process from 'node:process';

/** Paths are from `suites`, and from `test/suites`. The quickest tests come first, since the first failure ends a run. */
const GROUPS = {
  exact: {
    files: [
      'core/finding',
      'exact/judge/{conclude,decisions}',
      'exact/sequence/{premises,sequence,trial}',
      'exact/checks/!(index|pairs|ring-complexity|values)',
      'exact/derived/per-bit',
      'exact/facts/periods',
      'exact/plugin/{decisions,index}',
      '../harness/jest/claims',
    ],
    tests: ['core/finding', 'exact/edges/*'],
  },
  proofs: {
    files: ['proofs/update/{compatible,decide,levels,verdicts}', 'fuzz/laws/fuzz', 'fuzz/parameters/findings'],
    tests: ['fuzz/verdicts', 'proofs/verdicts'],
  },
  parts: {
    files: ['exact/design/{claim,output-of-parts,state-of-parts,period}', 'proofs/parts/period'],
    tests: ['exact/parts-verdicts'],
  },
  battery: {
    files: ['battery/{tails,history/pooled,keys/shared,nist/outcome,nist/second-level,words/track}'],
    tests: ['battery/reporting', 'battery/history', 'battery/tails', 'battery/edges'],
  },
};

const name = process.env.GROUP;
if (!Object.hasOwn(GROUPS, name)) throw new Error(`set GROUP to one of ${Object.keys(GROUPS).join(', ')}`);
const { files, tests } = GROUPS[name];

export default {
  mutate: files.map((file) => `suites/${file}.ts`),
  mutator: { excludedMutations: ['StringLiteral'] },
  appendPlugins: ['./test/mutation/wording.mjs'],
  ignorers: ['wording'],
  // The tests run as JavaScript, so that a process which a mutant has hung is cheap to replace.
  buildCommand: 'npx tsc -p test/tsconfig.json --noCheck',
  tsconfigFile: 'none',
  disableTypeChecks: false,
  ignorePatterns: ['/dist', '/out', '/examples', '/test/released'],
  testRunner: 'mocha',
  mochaOptions: {
    require: ['./test/mutation/jest-globals.js'],
    spec: tests.map((test) => `test/suites/${test}.test.js`),
  },
  concurrency: 1,
  timeoutMS: 20_000,
  tempDirName: 'out/mutation/sandboxes',
  reporters: ['clear-text', 'html', 'json'],
  clearTextReporter: { reportMutants: false, reportTests: false },
  htmlReporter: { fileName: `out/mutation/${name}.html` },
  jsonReporter: { fileName: `out/mutation/${name}.json` },
  thresholds: { break: 90 },
};
