import type { Config } from 'jest';

const common: Config = {
  // Dynamic imports must become `require`: Jest cannot run them natively without a flag.
  transform: { '\\.ts$': ['ts-jest', { tsconfig: 'test/tsconfig.json' }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1'] },
  roots: ['<rootDir>/test'],
};

/** These need Redis, Chromium, LaTeX, PARI/GP or the npm registry. */
const SERVICES = '\\.service\\.test\\.ts$';
/** What needs the built command or gcc, and what takes more than a few seconds. */
const SLOW = [
  '\\.slow',
  '/test/(harness/.*|released/.*|docs|schemas|reports/causes)',
  '/test/generators/(engine|c/gcc|c/headers|c/doubts|c/refusals)',
  '/test/suites/.*/soundness',
  '/test/suites/battery/(components|keys/avalanche|keys/counted-ivs)',
  '/test/suites/battery/(nist/kernels|nist/verdicts|words/calibration|words/detection)',
  '/test/suites/exact/random',
  '/test/suites/fuzz/(arbitraries/functions|laws/laws)',
  '/test/suites/predict/classes',
  '/test/suites/proofs/(balance|decide|enumeration|peeling)',
  '/test/suites/proofs/parts/sources',
].map((files) => `${files}\\.test\\.ts$`);

const config: Config = {
  testTimeout: 120_000,
  coverageProvider: 'v8',
  coverageDirectory: 'out/coverage',
  coverageReporters: ['text-summary', 'html'],
  collectCoverageFrom: ['{generators,suites,reports,harness}/**/*.ts', '!**/*.{as,wasm}.ts'],
  projects: [
    { ...common, displayName: 'quick', testRegex: '\\.test\\.ts$', testPathIgnorePatterns: [...SLOW, SERVICES] },
    { ...common, displayName: 'slow', testRegex: SLOW, testPathIgnorePatterns: [SERVICES] },
    { ...common, displayName: 'services', testRegex: SERVICES },
  ],
};

export default config;
