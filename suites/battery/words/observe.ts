import type { Task } from '../../core/context';
import { scoped } from './loops';
import { WordSample } from './sample';
import { WORD_TESTS } from './table';

/** A prefix of the first block, or a later block, and the tests to run on it. */
export interface Piece {
  readonly bytes: Uint8Array;
  readonly wordBits: number;
  /** How many words come before it. */
  readonly offset: number;
  readonly ids: readonly string[];
}

/** What each test saw, by its id. */
export type Observations = ReadonlyMap<string, unknown>;

export function observe({ bytes, wordBits, offset, ids }: Piece): Observations {
  return scoped(() => {
    const sample = new WordSample(bytes, wordBits, offset);
    const rows = WORD_TESTS.filter(({ id }) => ids.includes(id));
    return new Map(rows.map(({ id, test }) => [id, scoped(() => test.observe(sample))]));
  });
}

export const observeTask: Task<Piece, Observations> = { module: __filename, name: 'observeTask', run: observe };
