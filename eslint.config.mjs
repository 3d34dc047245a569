import js from '@eslint/js';
import tseslint from 'typescript-eslint';

const layers = ['generators', 'suites', 'reports', 'harness'];
const outsideWorld = '^((node:)?(fs|child_process|worker_threads|process|os|net|tty|readline)(/.*)?|piscina|jiti)$';

// A layer imports only those before it, and only the last one touches the outside world.
const direction = layers.slice(0, -1).map((layer, index) => ({
  files: [`${layer}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `(^|/)(${layers.slice(index + 1).join('|')})(/|$)`, message: `Imports run ${layers.join(' <- ')}.` },
          { regex: outsideWorld, message: 'Only harness touches files, threads and the process.' },
        ],
      },
    ],
    'no-restricted-globals': ['error', 'process', 'console'],
  },
}));

export default tseslint.config(
  { ignores: ['**/dist/', '**/out/', '**/*.wasm.ts', 'test/released/fixtures/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' } },
  // In CommonJS output, a local `exports` silently hides the module's own exported constants.
  { rules: { 'id-denylist': ['error', 'exports'] } },
  {
    files: [...layers, 'bench', 'scripts'].map((folder) => `${folder}/**/*.ts`),
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...direction,
  // AssemblyScript: 64-bit literals are exact there, and `==` is its equality.
  { files: ['**/*.as.ts'], rules: { 'no-loss-of-precision': 'off', eqeqeq: 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
