/** The most that a program may use as it runs. docs/c.md states these. */
export const RUN_LIMITS = {
  /** Of one call from outside, or since the last restore. */
  operations: 2 ** 33,
  memoryBytes: 2 ** 28,
  /** From `malloc`, in use at once. */
  blocks: 2 ** 20,
} as const;

const MEMORY = `${RUN_LIMITS.memoryBytes / 2 ** 20} MiB`;

/** Why a run ends early. */
export const STOPS = {
  wild: 'a pointer is used that is null or leads outside all memory',
  outside: (name: string): string => `an index or a pointer leads outside ${name}`,
  readOnly: (name: string): string => `this writes to ${name}, which is constant`,
  noFunction: 'this pointer leads to no function of the type that is called',
  noAddress: 'a number is made a pointer, and is the address of nothing',
  runaway: (operations: number): string =>
    `this code is still running after 2^${Math.log2(operations)} operations, which is the limit`,
  recursion: 'the calls nest deeper than the stack allows, which is some thousands',
  memory: `the program needs more than ${MEMORY} of memory or 2^${Math.log2(RUN_LIMITS.blocks)} blocks of it, which is the limit`,
  notAllocated: 'this pointer is not from malloc, or has been freed already',
  aborted: 'the program stops itself here, by abort, exit or an assertion that fails',
} as const;
