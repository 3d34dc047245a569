import { z } from 'zod';
import { PlacedError } from '../errors';
import { LIMITS } from '../limits';
import { joinState } from '../machine';
import { validate } from '../validate';
import { mask } from '../words';
import { freeParameters } from './free';
import { boundedInteger, integer, period } from './integer';
import { type DesignSpec, type Integer, type MultiwordSpec, STATUSES } from './spec';

function unlessMissing(message: string): { error: (issue: { input?: unknown }) => string | undefined } {
  return { error: ({ input }) => (input === undefined ? undefined : message) };
}

function list<Item extends z.ZodType>(item: Item, min: number, max: number, notAList?: string): z.ZodArray<Item> {
  const error = min === max ? `must list ${min} values` : `must list from ${min} to ${max} values`;
  return z
    .array(item, notAList ? unlessMissing(notAList) : undefined)
    .min(min, { error })
    .max(max, { error });
}

const formula = z
  .union([z.string(), z.int(), z.bigint()], unlessMissing('expected one formula'))
  .transform(String)
  .meta({ id: 'formula' });
const formulas = z.union(
  [formula, list(formula, 1, LIMITS.clockFunctions)],
  unlessMissing('expected a formula or a list of formulas'),
);

const lfsr = z.strictObject({
  polynomial: list(
    boundedInteger(0, LIMITS.lfsrDegree),
    1,
    LIMITS.lfsrDegree + 1,
    'expected a list of exponents: x^4 + x + 1 is [4, 1, 0]',
  ).describe('The exponents of P, such as [127, 63, 0].'),
  start: integer.optional(),
});

const control = z.union(
  [list(integer, 1, LIMITS.controlWords), z.strictObject({ lfsr })],
  unlessMissing('expected a list of words, or lfsr'),
);

const heading = { $schema: z.string().optional(), name: z.string().optional(), description: z.string().optional() };
const bits = boundedInteger(1, LIMITS.bits).describe('The word size n.');
const definitions = {
  params: z.record(z.string(), integer).optional().describe('Named constants.'),
  functions: z.record(z.string(), formula).optional().describe('Named functions of x.'),
  let: z.record(z.string(), formula).optional().describe('Named subexpressions.'),
};
const table = list(integer, 1, LIMITS.tableEntries).refine(({ length }) => (length & (length - 1)) === 0, {
  error: 'the length of a table must be a power of 2',
});
const hex = z.string(unlessMissing('expected hex digits in quotes'));

/** The keys that any design with a key or an IV has. */
export const keyingKeys = {
  keyBytes: boundedInteger(0, LIMITS.keyBytes).optional().describe('The length of the key.'),
  ivBytes: boundedInteger(0, LIMITS.keyBytes).optional().describe('The length of the IV.'),
  key: hex.optional().describe('The key in hex. Zeros by default.'),
  iv: hex.optional().describe('The IV in hex. Zeros by default.'),
};
const keyed = {
  ...keyingKeys,
  setup: z
    .record(z.string(), formulas)
    .optional()
    .describe('Formulas in k0, k1, … and v0, v1, … for parameters, words of the state and lfsr.'),
  discard: boundedInteger(0, LIMITS.discard).optional().describe('Steps before the first output.'),
  tables: z.record(z.string(), table).optional().describe('Lists that a formula reads as S[v].'),
};
const start = integer.optional();
const ending = {
  outputBits: boundedInteger(1, LIMITS.bits * LIMITS.words).optional(),
  bitOrder: z.enum(['lsb', 'msb']).optional().describe('How words become a bit sequence in the exact checks.'),
  free: freeParameters.optional().describe('What fuzzing may vary.'),
  minPeriod: period.optional().describe('The period that the author claims, such as 2^64 or 2^64-1.'),
  expect: z.record(z.string(), z.enum(STATUSES)).optional().describe('The status that a finding should have.'),
};

const macroBody = z.union([z.string(), z.int(), z.bigint()], unlessMissing('expected text')).transform(String);

/** The keys of a design in C that are also flags and options. */
export const cKeys = {
  function: z.string().optional().describe('The step, where several functions could be.'),
  init: z.string().optional().describe('The calls that set the start, such as seed(42) or setup(s, KEY, IV).'),
  fill: z.string().optional().describe('In place of a step, a call that writes keystream: crypt(s, OUT, OUT, LEN).'),
  blockBytes: boundedInteger(1, LIMITS.blockBytes).optional().describe('What one step of a fill writes.'),
  keyBytes: keyingKeys.keyBytes,
  ivBytes: keyingKeys.ivBytes,
  include: z.array(z.string()).optional().describe('Folders to include from.'),
  define: z.record(z.string(), macroBody).optional().describe('Macros, as -D defines them.'),
  undefine: z.array(z.string()).optional().describe('Names that are no macros, as -U says.'),
};

const KINDS = {
  't-function': { bits, ...definitions, ...keyed, update: formula, output: formula.optional(), start },
  wreath: {
    bits,
    ...definitions,
    ...keyed,
    control: control.optional(),
    update: formulas,
    output: formulas.optional(),
    start,
  },
  abc: {
    bits,
    ...keyed,
    lfsr,
    a: list(integer, 3, 3),
    b: list(integer, 2, 2),
    d: integer,
    weights: list(integer, 1, LIMITS.bits),
    start,
  },
  multiword: {
    bits,
    ...definitions,
    ...keyed,
    words: list(z.string(), 1, LIMITS.words),
    control: control.optional(),
    update: list(formula, 1, LIMITS.words),
    output: formula.optional(),
    start: z
      .union(
        [integer, list(integer, 1, LIMITS.words)],
        unlessMissing('expected a whole number, or a list with one for each word'),
      )
      .optional(),
  },
  c: {
    bits: bits.optional().describe('The width of the widest word of the state, which the code decides.'),
    source: z.string().optional().describe('The C file, or a folder of them.'),
    code: z.string().optional().describe('The text itself.'),
    files: z.record(z.string(), z.string()).optional().describe('In place of code, several files that are linked.'),
    headers: z.record(z.string(), z.string()).optional().describe('The text of the files that it includes.'),
    ...keyingKeys,
    ...cKeys,
    params: definitions.params.describe('Values for words of the state, variables and macros.'),
    start,
    seed: boundedInteger(0, LIMITS.seed).optional().describe('What the start is drawn from, if nothing gives it.'),
  },
};

const kinds = Object.keys(KINDS) as DesignSpec['kind'][];
const schemas = kinds.map((kind) => z.strictObject({ ...heading, kind: z.literal(kind), ...KINDS[kind], ...ending }));
const kindOnly = z.object({ kind: z.enum(kinds) });
const anyKeys = z.strictObject(
  Object.fromEntries(schemas.flatMap(({ shape }) => Object.keys(shape)).map((key) => [key, z.unknown().optional()])),
);

/** A design file of any kind. */
export const designSchema = z.union(schemas);

function joinedStart({ words, bits }: MultiwordSpec, start: readonly Integer[]): string {
  if (start.length !== words.length) {
    throw new PlacedError(['start'], `needs one value for each of the ${words.length} words, not ${start.length}`);
  }
  const values = start.map(BigInt);
  const wide = values.findIndex((value) => value > mask(bits));
  if (wide >= 0) throw new PlacedError(['start', wide], `does not fit in ${bits} bits`);
  return String(joinState(values, bits));
}

/** Checks the shape of a design, and writes its integers as decimal strings. */
export function readSpec(input: unknown): DesignSpec {
  // Where the kind is missing, a misspelt key is the likelier slip.
  if (typeof input === 'object' && input !== null && !('kind' in input)) validate(anyKeys, input);
  const { kind } = validate(kindOnly, input);
  if ((kind === 'wreath' || kind === 'multiword') && 'lfsr' in (input as object)) {
    throw new PlacedError(['lfsr'], 'this kind of design has its LFSR under control, as control: { lfsr: ... }', 'key');
  }
  const spec = validate(schemas[kinds.indexOf(kind)], input) as DesignSpec;
  return spec.kind === 'multiword' && Array.isArray(spec.start)
    ? { ...spec, start: joinedStart(spec, spec.start) }
    : spec;
}
