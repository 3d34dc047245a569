// The questions that an #if can ask of the compiler. The answer is undefined where gcc's is not known.
import { HARMLESS_ATTRIBUTES, namePattern } from './standard';

const MEANINGFUL_ATTRIBUTES = namePattern('packed aligned mode vector_size constructor cleanup alias');
/** These are other compilers', or need a flag. */
const ABSENT_ATTRIBUTES = namePattern(
  'ext_vector_type overloadable optnone musttail dllexport dllimport likely unlikely gnu',
);
const BUILTINS = namePattern(`
  __builtin_(?:clz|ctz|popcount|parity|ffs|clrsb)l?l? __builtin_bswap(?:16|32|64|128) __builtin_mem(?:cpy|set|move|cmp)
  __builtin_(?:[us]?(?:add|sub|mul)l?l?_overflow|expect|constant_p|unreachable|trap|prefetch|assume_aligned|offsetof)`);
const ABSENT_BUILTINS = namePattern('__builtin_(?:rotate*|bitreverse*|addcl?l?|subcl?l?|assume|stdc_*|*g)');

function answer(name: string, present: readonly RegExp[], absent: RegExp): boolean | undefined {
  if (absent.test(name)) return false;
  return present.some((pattern) => pattern.test(name)) || undefined;
}

export const QUERIES: Readonly<Record<string, (subject: string) => boolean | undefined>> = {
  __has_attribute: (name) =>
    answer(name.replace(/^__|__$/g, ''), [HARMLESS_ATTRIBUTES, MEANINGFUL_ATTRIBUTES], ABSENT_ATTRIBUTES),
  __has_builtin: (name) => (BUILTINS.test(name) ? true : answer(name, [], ABSENT_BUILTINS)),
  __has_c_attribute: () => undefined,
  __has_cpp_attribute: () => undefined,
  __has_include_next: () => undefined,
};
