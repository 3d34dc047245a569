/** The exit status for each verdict, and for the two ways of not reaching one. */
export const EXIT = { pass: 0, 'as-expected': 0, fail: 1, badInput: 2, unknown: 3, fault: 4 } as const;
