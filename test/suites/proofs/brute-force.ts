// The provers' slow twin: writes out every clock function as a table, and walks.
import { interpretedBlock } from '../../../generators/engine';
import { type Machine, nextClock, startOf } from '../../../generators/machine';

export interface Truth {
  readonly compatible: boolean;
  readonly bijective: boolean;
  readonly singleCycle: boolean;
  /** For a T-function: the first level that is not bijective, and the first that is not a single cycle. */
  readonly firstCollision?: number;
  readonly firstSplit?: number;
  /** For one word: whether each level's parity, summed over a round, is odd. */
  readonly parities: readonly boolean[];
}

function wordOfEachState(size: number, shift: number, bits: number): Uint32Array {
  const words = new Uint32Array(size);
  for (let state = 0; state < size; state++) words[state] = (state >> shift) & ((1 << bits) - 1);
  return words;
}

function respects(table: Uint32Array, mask: number): boolean {
  for (let state = 0; state < table.length; state++) if ((table[state] ^ table[state & mask]) & mask) return false;
  return true;
}

/** The tables of all the steps that occur, and of those in a round. */
function tablesOf(machine: Machine): { all: Uint32Array[]; round: Uint32Array[] } {
  const { bits, words, control, updates } = machine;
  const size = 1 << (bits * words.length);
  const inputs = Object.fromEntries(words.map((name, word) => [name, wordOfEachState(size, word * bits, bits)]));
  const functions = updates.map((roots) => interpretedBlock(roots));
  const clocks: bigint[] = [];
  let clock = startOf(machine).clock;
  for (; !clocks.includes(clock); clock = nextClock(control, clock)) clocks.push(clock);
  const all = clocks.map((at) => {
    const c = new Uint32Array(size).fill(
      Number(control.kind === 'list' ? control.values[Number(at)] : at) % (1 << bits),
    );
    const images = functions[updates.length > 1 ? Number(at) : 0]({ c, ...inputs }, size);
    return images.reduce((table, image, word) => table.map((lower, state) => lower | (image[state] << (word * bits))));
  });
  return { all, round: all.slice(clocks.indexOf(clock)) };
}

export function bruteForce(machine: Machine): Truth {
  const { bits, words } = machine;
  const { all, round } = tablesOf(machine);
  const levels = Array.from({ length: bits }, (_, level) => level);
  const maskOf = (level: number): number =>
    words.reduce((mask, _, word) => mask | (((2 << level) - 1) << (word * bits)), 0);
  const permutes = (mask: number): boolean =>
    all.every((table) => {
      const seen = new Uint8Array(table.length);
      for (let state = mask; !seen[table[state] & mask]++; state = (state - 1) & mask) if (state === 0) return true;
      return false;
    });
  const cycles = (level: number): boolean => {
    const [mask, states] = [maskOf(level), 1 << ((level + 1) * words.length)];
    let state = 0;
    for (let length = 1; length <= states; length++) {
      for (const table of round) state = table[state] & mask;
      if (state === 0) return length === states;
    }
    return false;
  };
  const parity = (level: number): boolean =>
    round.reduce(
      (sum, table) => table.subarray(0, 1 << level).reduce((total, image) => total ^ (image >> level), sum),
      0,
    ) %
      2 ===
    1;
  const firstCollision = levels.find((level) => !permutes(maskOf(level)));
  return {
    compatible: levels.every((level) => all.every((table) => respects(table, maskOf(level)))),
    bijective: permutes(maskOf(bits - 1)),
    // The words of an LFSR's tail are no part of a round, so a collision under one of them does not count here.
    singleCycle: cycles(bits - 1),
    firstCollision,
    firstSplit: levels.find((level) => !cycles(level)),
    parities: levels.map(parity),
  };
}
