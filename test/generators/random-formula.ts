import fc from 'fast-check';

/** Any formula of the language, T-function or not. */
export function anyFormula(variables = ['x']) {
  const constant = fc.oneof(
    fc.bigInt(0n, 9n),
    fc.bigInt(0n, 2n ** 256n),
    fc.nat(256).map((k) => 2n ** BigInt(k) - 1n),
  );
  const count = fc.oneof(fc.nat(8), fc.nat(260));
  return fc.letrec((tie) => {
    const v = tie('formula');
    const form = (parts, write) => fc.tuple(...parts).map((values) => `(${write(...values)})`);
    const varying = form(
      [fc.constantFrom(...variables), v, fc.constantFrom(-1, 3, 31, 255)],
      (x, a, m) => `(${x} + ${a}) & ${m}`,
    );
    const weights = fc.array(fc.tuple(constant, fc.nat(63)), { minLength: 4, maxLength: 9 });
    return {
      formula: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(fc.constantFrom(...variables), fc.constantFrom(...variables), constant.map(String)),
        { weight: 6, arbitrary: form([v, fc.constantFrom(...'+-*&|^'), v], (a, op, b) => `${a} ${op} ${b}`) },
        form([fc.constantFrom('-', '~', 'rev', 'clz', 'ctz', 'popcount'), v], (op, a) => `${op}(${a})`),
        form([v, fc.constantFrom('<<', '>>'), count], (a, op, k) => `${a} ${op} ${k}`),
        form([fc.constantFrom('rotl', 'rotr', 'bit'), v, count], (name, a, k) => `${name}(${a}, ${k})`),
        form([v, fc.constantFrom('<<', '>>'), varying], (a, op, k) => `${a} ${op} ${k}`),
        form([fc.constantFrom('rotl', 'rotr', 'bit'), v, varying], (name, a, k) => `${name}(${a}, ${k})`),
        form([v, fc.constantFrom('==', '!=', '<', '>', '<=', '>='), v], (a, op, b) => `${a} ${op} ${b}`),
        form([v, varying], (a, b) => `${a} % ${b}`),
        form([v, fc.nat(12)], (a, i) => `binom(${a}, ${i})`),
        form([v, v], (a, b) => `${a} / (${b} | 1)`),
        form([v, varying], (a, b) => `(2*${a} + 1)**${b}`),
        form([v, fc.nat(9)], (a, k) => `${a}**${k}`),
        form([fc.constantFrom(...variables), weights], (a, terms) =>
          terms.map(([d, j]) => `${d}*bit(${a}, ${j})`).join('+'),
        ),
      ),
    };
  }).formula as fc.Arbitrary<string>;
}

export const anyWidth = fc.oneof(
  fc.constantFrom(1, 2, 31, 32, 33, 63, 64, 65, 96, 128, 256),
  fc.integer({ min: 1, max: 256 }),
  fc.integer({ min: 1, max: 32 }),
);
