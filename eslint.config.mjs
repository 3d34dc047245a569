import js from '@eslint/js';
import tseslint from 'typescript-eslint';

const layers = ['generators', 'suites', 'reports', 'harness'];
const suites = ['core', 'math', 'proofs', 'exact', 'battery', 'compare', 'predict', 'fuzz'];
const outsideWorld = '^((node:)?(fs|child_process|worker_threads|process|os|net|tty|readline)(/.*)?|piscina|jiti)$';

/** Each of `folders` imports only from those before it. */
function laterThan(folders, index) {
  const later = folders.slice(index + 1);
  return later.length === 0
    ? []
    : [{ regex: `^(\\.\\./)+(${later.join('|')})(/|$)`, message: `Imports run ${folders.join(' <- ')}.` }];
}

// Only the last layer touches the outside world. scripts/check-circles.ts forbids all other circles.
function restricted(folder, patterns) {
  const outside = { regex: outsideWorld, message: 'Only harness touches files, threads and the process.' };
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [...patterns, outside] }],
      'no-restricted-globals': ['error', 'process', 'console'],
    },
  };
}

const direction = [
  ...layers.slice(0, -1).map((layer, index) => restricted(layer, laterThan(layers, index))),
  ...suites.map((suite, index) =>
    restricted(`suites/${suite}`, [...laterThan(layers, 1), ...laterThan(suites, index)]),
  ),
];

// Past the readers there is one model. What differs between languages is a promise or a method of the design.
const language = 'No suite asks which language a generator came in: see generators/design/promises.ts.';
const oneModel = {
  files: ['suites/**/*.ts'],
  rules: {
    'no-restricted-syntax': [
      'error',
      ...[
        "MemberExpression[property.name='reading']",
        "ObjectPattern > Property[key.name='reading']",
        "MemberExpression[property.name='kind'][object.name='spec']",
        "MemberExpression[property.name='kind'][object.property.name='spec']",
        "BinaryExpression[left.property.name='kind'][right.value=/^(c|abc|wreath|multiword|t-function)$/]",
      ].map((selector) => ({ selector, message: language })),
    ],
  },
};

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
  oneModel,
  // AssemblyScript: 64-bit literals are exact there, and `==` is its equality.
  { files: ['**/*.as.ts'], rules: { 'no-loss-of-precision': 'off', eqeqeq: 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
