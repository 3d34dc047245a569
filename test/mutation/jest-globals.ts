// Jest's globals for Mocha. Jest loads every module anew for each mutant, and runs on after a test has failed. Mocha
// does neither.
import { expect } from 'expect';
import fc from 'fast-check';
import { bind } from 'jest-each';

const withEach = (define) => Object.assign(define, { each: bind(define, false) });

Object.assign(globalThis, { expect, test: withEach((title, body) => it(title, body)) });
// Mocha sets `describe` anew for each file.
let suite;
Object.defineProperty(globalThis, 'describe', { get: () => suite, set: (given) => (suite = withEach(given)) });

// A counterexample kills the mutant, however large it is.
fc.configureGlobal({ endOnFailure: true });
