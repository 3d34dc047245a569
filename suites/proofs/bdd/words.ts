// The expression language on words whose bits are Boolean functions.
import { type Node, operands, type Operation } from '../../../generators/graph/node';
import { rowOf, totalCost } from '../../../generators/graph/operators';
import { bitOf } from '../../../generators/words';
import { GiveUp } from '../../math/budget';
import { onDemand } from '../common/nodes';
import { type Bdd, type BddSpace, FALSE, TRUE } from '../../math/bdd';

/** Lowest bit first. */
export type Word = readonly Bdd[];

export function wordOf(width: number, bit: (index: number) => Bdd): Word {
  const word: Bdd[] = [];
  for (let index = 0; index < width; index++) word.push(bit(index));
  return word;
}

export function constantWord(value: bigint, width: number): Word {
  return wordOf(width, (index) => bitOf(value, index));
}

export function resize(word: Word, width: number): Word {
  return wordOf(width, (index) => word[index] ?? FALSE);
}

export function add(space: BddSpace, a: Word, b: Word, carryIn: Bdd = FALSE): Word {
  space.budget.spend(1 + (a.length >> 2));
  let carry = carryIn;
  return a.map((bit, index) => {
    const differs = space.xor(bit, b[index]);
    const sum = space.xor(differs, carry);
    if (index + 1 < a.length) carry = space.ite(differs, carry, bit);
    return sum;
  });
}

export function subtract(space: BddSpace, a: Word, b: Word): Word {
  return add(
    space,
    a,
    b.map((bit) => space.not(bit)),
    TRUE,
  );
}

/** sum + factor · word · 2^shift. */
export function addMultiple(space: BddSpace, sum: Word, factor: Bdd, word: Word, shift = 0): Word {
  if (factor === FALSE) return sum;
  return add(
    space,
    sum,
    sum.map((_, index) => space.and(factor, word[index - shift] ?? FALSE)),
  );
}

function multiply(space: BddSpace, a: Word, b: Word): Word {
  return b.reduce<Word>((sum, bit, shift) => addMultiple(space, sum, bit, a, shift), resize([], a.length));
}

/** Each bit of the inverse is chosen to clear that bit of the product so far. */
function invert(space: BddSpace, odd: Word): Word {
  let product = odd;
  return odd.map((_, shift) => {
    if (shift === 0) return TRUE;
    const bit = product[shift];
    product = addMultiple(space, product, bit, odd, shift);
    return bit;
  });
}

function either(space: BddSpace, flag: Bdd, yes: Word, no: Word): Word {
  return no.map((bit, index) => space.ite(flag, yes[index], bit));
}

function isNonzero(space: BddSpace, word: Word): Bdd {
  return word.reduceRight((any, bit) => space.or(bit, any), FALSE);
}

function rotated(word: Word, count: number): Word {
  return [...word.slice(-count), ...word.slice(0, -count)];
}

/** Each bit of the count selects a move by a power of 2. */
function barrel(space: BddSpace, word: Word, count: Word, move: (word: Word, count: bigint) => Word): Word {
  return count.reduce<Word>((moved, bit, at) => either(space, bit, move(moved, 1n << BigInt(at)), moved), word);
}

function power(space: BddSpace, base: Word, exponent: Word): Word {
  let result = constantWord(1n, base.length);
  let square = base;
  for (const bit of exponent.slice(0, exponent.findLastIndex((other) => other !== FALSE) + 1)) {
    result = either(space, bit, multiply(space, result, square), result);
    square = multiply(space, square, square);
  }
  return result;
}

/** Any function of a word, case by case: for words of which few bits vary. One value costs `cost`. */
export function tabulate(space: BddSpace, word: Word, value: (input: bigint) => bigint, cost: number): Word {
  space.budget.spend(2 ** word.filter((bit) => bit > TRUE).length * (cost + word.length));
  const choose = (index: number, input: bigint): Word => {
    if (index === word.length) return constantWord(value(input), word.length);
    const given = (bit: number): Word => choose(index + 1, input | (BigInt(bit) << BigInt(index)));
    if (word[index] <= TRUE) return given(word[index]);
    const [low, high] = [given(0), given(1)];
    return either(space, word[index], high, low);
  };
  return choose(0, 0n);
}

/** Operations that move bits down are right only on words of the full width. */
export function applyWord(space: BddSpace, node: Operation, [a, b, c]: readonly Word[]): Word {
  switch (node.op) {
    case 'add':
      return add(space, a, b);
    case 'sub':
      return subtract(space, a, b);
    case 'mul':
      return multiply(space, a, b);
    case 'and':
    case 'or':
    case 'xor': {
      const { op } = node;
      return a.map((bit, index) => space[op](bit, b[index]));
    }
    case 'pow':
      return power(space, a, b);
    case 'inv':
      return invert(space, a);
    case 'rev':
      return a.toReversed();
    case 'shr':
      return resize(a.slice(node.k), a.length);
    case 'rotl':
      return rotated(a, node.k);
    case 'shlBy':
      return barrel(space, a, b, (word, count) => wordOf(word.length, (index) => word[index - Number(count)] ?? FALSE));
    case 'shrBy':
      return barrel(space, a, b, (word, count) => resize(word.slice(Number(count)), word.length));
    case 'rotlBy':
      return barrel(space, a, b, (word, count) => rotated(word, Number(count % BigInt(word.length))));
    case 'eq':
      return resize(
        [
          space.not(
            isNonzero(
              space,
              a.map((bit, index) => space.xor(bit, b[index])),
            ),
          ),
        ],
        a.length,
      );
    case 'lt':
      return resize(subtract(space, [...a, FALSE], [...b, FALSE]).slice(-1), a.length);
    case 'select':
      return either(space, isNonzero(space, a), b, c);
    case 'binom':
    case 'clz':
    case 'ctz':
    case 'popcount':
    case 'lookup':
      return tabulate(
        space,
        a,
        (value) => rowOf(node).value({ ...node, bits: a.length }, value, 0n, 0n),
        totalCost([node]),
      );
    case 'div':
    case 'rem':
    case 'resize':
      throw new GiveUp();
  }
}

/** The low `width` bits of any node. `leaf` gives those of the variables, and of any other node that it likes. */
export function wordsOfNodes(
  space: BddSpace,
  width: number,
  leaf: (node: Node) => Word | undefined,
): (node: Node) => Word {
  const word: (node: Node) => Word = onDemand(
    (node) => (leaf(node) ? [] : operands(node)),
    (node) => {
      if (node.op === 'const') return constantWord(node.integer, width);
      return leaf(node) ?? applyWord(space, node as Operation, operands(node).map(word));
    },
  );
  return word;
}
