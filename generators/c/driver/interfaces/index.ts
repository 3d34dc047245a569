import { estream } from './estream';
import type { CipherInterface } from './interface';
import { supercop } from './supercop';

/** The first that the code has is taken. */
export const INTERFACES: readonly CipherInterface[] = [estream, supercop];
