/** The largest input that is accepted. docs/designs.md states these. */
export const LIMITS = {
  bits: 256,
  words: 16,
  lfsrDegree: 1024,
  controlWords: 65_536,
  clockFunctions: 1024,
  formulaCharacters: 20_000,
  nesting: 100,
  operations: 20_000,
  binomialIndex: 1024,
  fileBytes: 2 * 2 ** 20,
  lines: 100_000,
  values: 75_000,
  aliases: 100,
  seed: 2 ** 32 - 1,
} as const;
