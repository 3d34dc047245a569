// A condition on the bits of some words, in a sentence: "C is 5 or 7 modulo 8". It is split into factors that share no
// bit, and each is put in the first form that fits: residues, fixed bits, barred values, a parity, or a list of patterns.
import type { Node } from '../../../generators/graph/node';
import { print, printInteger } from '../../../generators/graph/print';
import { range } from '../../../generators/range';
import { bitLength, mask } from '../../../generators/words';
import { listText } from '../../core/lists';
import { type Bdd, FALSE, TRUE } from '../../math/bdd';
import { attempt } from '../../math/budget';
import { cached } from '../common/nodes';
import type { Atoms } from './atoms';

const MAX_RESIDUE_BITS = 6;
const MAX_LISTED = 8;
const MAX_PATTERNS = 16;
const MAX_FACTORS = 12;
const MAX_WORDS_NAMED = 4;

export function joined(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : items[0];
}

interface BitsOfWord {
  readonly name: string;
  readonly width: number;
  readonly variables: readonly number[];
}

export class ConditionWording {
  constructor(
    private readonly atoms: Atoms,
    /** The name that a user knows for a variable. */
    private readonly nameOf: (variable: string) => string = (name) => name,
  ) {}

  /** Undefined if no short sentence says it. f must not be constant. */
  sentence(f: Bdd): string | undefined {
    const phrases = attempt(() => this.byWords(f).flatMap((factor) => this.whole(factor) ?? this.byPositions(factor)));
    return phrases?.every((phrase) => phrase !== undefined) && phrases.length <= MAX_FACTORS
      ? phrases.join(', and ')
      : undefined;
  }

  wordsIn(f: Bdd): BitsOfWord[] {
    const variables = this.sorted(f);
    const groups = new Map<Node, number[]>();
    for (const variable of variables) cached(groups, this.atoms.atomOf(variable).node, () => []).push(variable);
    return [...groups]
      .map(([node, own]) => ({
        name: node.op === 'var' ? this.nameOf(node.name) : `(${print(node)})`,
        width: node.bits,
        variables: own,
      }))
      .sort((left, right) => left.name.localeCompare(right.name, 'en', { numeric: true }));
  }

  /** The values of the low bits of one word that meet f, and their modulus, if f reads nothing else. */
  residuesOf(f: Bdd): { residues: bigint[][]; modulus: bigint } | undefined {
    const words = this.wordsIn(f);
    const bits = Math.max(
      ...words.flatMap(({ variables }) => variables.map((variable) => this.positionOf(variable) + 1)),
    );
    if (bits > MAX_RESIDUE_BITS || bits * words.length > 2 * MAX_RESIDUE_BITS) return undefined;
    const tuples = range(2 ** (bits * words.length)).map((packed) =>
      words.map((_, at) => (packed >> (bits * (words.length - 1 - at))) % 2 ** bits),
    );
    const wordOf = new Map(words.flatMap(({ variables }, at) => variables.map((variable) => [variable, at])));
    const met = tuples.filter((tuple) =>
      this.atoms.space.evaluate(
        f,
        (variable) => (tuple[wordOf.get(variable) as number] >> this.positionOf(variable)) & 1,
      ),
    );
    return { residues: met.map((tuple) => tuple.map(BigInt)), modulus: 1n << BigInt(bits) };
  }

  private positionOf(variable: number): number {
    return this.atoms.atomOf(variable).position;
  }

  /** f as the AND of a function of these variables and one of the others, if it is that. */
  private split(f: Bdd, variables: readonly number[]): [Bdd, Bdd] | undefined {
    const { space } = this.atoms;
    const ones = new Set(space.satisfy(f));
    const fixing = (isOwn: boolean): Bdd =>
      space.compose(f, (variable) => (variables.includes(variable) === isOwn ? Number(ones.has(variable)) : undefined));
    const [own, rest] = [fixing(false), fixing(true)];
    return space.and(own, rest) === f ? [own, rest] : undefined;
  }

  /** The factors of f that each read one word, and then the rest. */
  byWords(f: Bdd): Bdd[] {
    const factors: Bdd[] = [];
    let rest = f;
    for (const { variables } of this.wordsIn(f)) {
      const [own, others] = this.split(rest, variables) ?? [TRUE, rest];
      factors.push(own);
      rest = others;
    }
    return [...factors, rest].filter((factor) => factor !== TRUE);
  }

  /** Takes off the fixed bits, and then factors from the low bits up. */
  private byPositions(f: Bdd): (string | undefined)[] {
    const { space } = this.atoms;
    const variables = this.sorted(f);
    let [fixed, rest] = [TRUE, f];
    for (const variable of variables) {
      const [own, others] = this.split(rest, [variable]) ?? [TRUE, rest];
      [fixed, rest] = [space.and(fixed, own), others];
    }
    const factors = fixed === TRUE ? [] : this.byWords(fixed);
    for (let end = 1; rest !== TRUE && factors.length <= MAX_FACTORS; end++) {
      const [own, others] = this.split(rest, variables.slice(0, end)) ?? [TRUE, rest];
      if (own !== TRUE) factors.push(own);
      rest = others;
    }
    return factors.map((factor) => this.whole(factor) ?? this.patterns(factor));
  }

  private whole(f: Bdd): string | undefined {
    return this.residues(f) ?? this.fixedBits(f) ?? this.parity(f) ?? this.barred(f);
  }

  private residues(f: Bdd): string | undefined {
    const [words, found] = [this.wordsIn(f), this.residuesOf(f)];
    if (!found || found.residues.length > (words.length > 1 ? MAX_LISTED / 2 : MAX_LISTED)) return undefined;
    const tuple = (items: readonly unknown[]): string =>
      items.length > 1 ? `(${items.join(', ')})` : String(items[0]);
    const [subject, { residues, modulus }] = [tuple(words.map(({ name }) => name)), found];
    if (modulus === 2n && words.length === 1) return `${subject} is ${residues[0][0] ? 'odd' : 'even'}`;
    return `${subject} is ${joined(residues.map(tuple), 'or')} modulo ${modulus}`;
  }

  /** Every assignment to the variables that meets f, as the set of those that are 1, if there are few. */
  private solutions(f: Bdd, variables: readonly number[], most: number): Set<number>[] | undefined {
    const { space } = this.atoms;
    if (space.countOf(f, variables.length) > most) return undefined;
    const from = (g: Bdd, at: number): number[][] => {
      if (g === FALSE || at === variables.length) return g === FALSE ? [] : [[]];
      const [low, high] = space.top(g) === variables[at] ? [space.low(g), space.high(g)] : [g, g];
      return [...from(low, at + 1), ...from(high, at + 1).map((ones) => [variables[at], ...ones])];
    };
    return from(f, 0).map((ones) => new Set(ones));
  }

  private sorted(f: Bdd): number[] {
    return this.atoms.space.support(f).sort((left, right) => left - right);
  }

  private valueOf(variables: readonly number[], ones: ReadonlySet<number>): bigint {
    return variables.reduce(
      (value, variable) => (ones.has(variable) ? value | (1n << BigInt(this.positionOf(variable))) : value),
      0n,
    );
  }

  private fixedBits(f: Bdd): string | undefined {
    const [word, ...others] = this.wordsIn(f);
    const [ones] = (others.length === 0 && this.solutions(f, word.variables, 1)) || [];
    if (!ones) return undefined;
    const [read, value] = [new Set(word.variables), ones].map((set) => this.valueOf(word.variables, set));
    if (read === mask(bitLength(read)))
      return `${word.name} is ${printInteger(value)}${bitLength(read) < word.width ? ` modulo 2^${bitLength(read)}` : ''}`;
    const phrases = [0, 1].flatMap((bit) => {
      const positions = word.variables
        .filter((variable) => Number(ones.has(variable)) === bit)
        .map((variable) => this.positionOf(variable));
      if (positions.length === 0) return [];
      return positions.length > 1
        ? [`bits ${listText(positions)} of ${word.name} are ${bit}`]
        : [`bit ${positions[0]} of ${word.name} is ${bit}`];
    });
    return phrases.join(', and ');
  }

  private bitNames(variables: readonly number[]): string[] {
    return variables.map(
      (variable) => `bit ${this.positionOf(variable)} of ${this.wordsIn(this.atoms.space.variable(variable))[0].name}`,
    );
  }

  private parity(f: Bdd): string | undefined {
    const [{ space }, variables] = [this.atoms, this.sorted(f)];
    if (variables.length > MAX_PATTERNS) return undefined;
    const rest = variables.reduce((sum, variable) => space.xor(sum, space.variable(variable)), f);
    if (rest > TRUE) return undefined;
    const names = this.bitNames(variables);
    if (names.length === 2) return names.join(rest === TRUE ? ' equals ' : ' differs from ');
    return `an ${rest === TRUE ? 'even' : 'odd'} number of ${joined(names, 'and')} are 1`;
  }

  /** f bars a few values of some words, or of the bits under a mask. */
  private barred(f: Bdd): string | undefined {
    const [words, variables] = [this.wordsIn(f), this.sorted(f)];
    const states = this.solutions(this.atoms.space.not(f), variables, MAX_LISTED);
    if (!states) return undefined;
    const names = words.map(({ name, width, variables: own }) => {
      const read = this.valueOf(own, new Set(own));
      if (read === mask(width)) return name;
      return read === mask(bitLength(read))
        ? `${name} mod ${bitLength(read) > MAX_RESIDUE_BITS ? `2^${bitLength(read)}` : read + 1n}`
        : `${name} & ${printInteger(read)}`;
    });
    const values = states.map((ones) => words.map((word) => printInteger(this.valueOf(word.variables, ones))));
    if (words.length === 1) return `${names[0]} is not ${joined(values.flat(), 'or')}`;
    if (states.length === 1 && states[0].size === 0)
      return `${names.length > MAX_WORDS_NAMED ? `${names[0]} … ${names.at(-1)}` : joined(names, 'and')} are not all 0`;
    return `(${names.join(', ')}) is not ${joined(
      values.map((tuple) => `(${tuple.join(', ')})`),
      'or',
    )}`;
  }

  private patterns(f: Bdd): string | undefined {
    const variables = this.sorted(f);
    const states = this.solutions(f, variables, MAX_PATTERNS);
    const patterns = states?.map((ones) => variables.map((variable) => Number(ones.has(variable))).join(''));
    return patterns && `(${this.bitNames(variables).join(', ')}) is ${joined(patterns, 'or')}`;
  }
}
