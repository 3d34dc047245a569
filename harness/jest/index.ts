/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace -- how Jest's types are extended */
import type { Expect } from 'expect';
import { matchers, type TcheckMatchers } from './matchers';

export { matchers };
export type { KeystreamOptions, MatcherOptions, SequenceOptions } from './matchers';

// For @types/jest.
declare global {
  namespace jest {
    interface Matchers<R> extends TcheckMatchers<R> {}
  }
}

// For @jest/globals.
declare module 'expect' {
  interface Matchers<R> extends TcheckMatchers<R> {}
}

(globalThis as { expect?: Pick<Expect, 'extend'> }).expect?.extend(matchers);
