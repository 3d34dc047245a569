// Without products of two variables, a T-function is a finite transducer whose state is its carries.
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { isBitwise, type Node, operands } from '../../../generators/graph/node';
import { bitOf } from '../../../generators/words';
import type { Budget } from '../../math/budget';
import {
  allColumns,
  columnOf,
  cycleParities,
  isPermutation,
  MAX_TABLE_WORDS,
  type ColumnTable,
  withColumn,
} from '../common/columns';
import { casesAt } from '../common/controls';
import { confirm, type Method, type Prover, type LevelQuestion } from '../common/method';
import type { ClockFunction } from '../common/clock-function';
import { constantsEnd, fixedNodes, signedValue, stateNodes } from '../common/nodes';

const MAX_CONTROL_WORDS = 16;
/** A multiplier a has up to |a| carries, so large ones are left to the next method. */
const MAX_CARRY_VALUES = 1 << 10;
const LEVELS_TO_REPEAT = 16;

interface CarryState {
  readonly carries: readonly number[];
  /** Whether an odd number of inputs lead here, and one of them. */
  odd: boolean;
  readonly point: Bindings;
}

interface AutomatonLevel {
  readonly states: readonly CarryState[];
  readonly tables: readonly ColumnTable[];
}

/** The automaton of a clock function under one control word. */
class Automaton {
  private readonly nodes: Node[];
  private readonly slots = new Map<Node, number>();
  private readonly operandSlots: number[][];
  private readonly fixed: Map<Node, bigint>;
  private readonly levels: AutomatonLevel[] = [];
  private frontier: CarryState[];

  constructor(
    private readonly clock: ClockFunction,
    control: Bindings,
    private readonly budget: Budget,
  ) {
    const fixed = fixedNodes(clock);
    const values = evaluator(fixed)(control);
    this.fixed = new Map(fixed.map((node, index) => [node, signedValue(node, values[index], clock)]));
    this.nodes = [...stateNodes(clock)];
    for (const node of [...this.nodes, ...fixed]) this.slots.set(node, this.slots.size);
    this.operandSlots = this.nodes.map((node) => ('b' in node ? [this.slot(node.a), this.slot(node.b)] : []));
    this.frontier = [{ carries: this.nodes.map(() => 0), odd: true, point: control }];
  }

  get isSmall(): boolean {
    let values = 1;
    for (const node of this.nodes) {
      if (node.op === 'mul') values *= Math.max(1, Math.abs(this.multiplier(node)));
      else if (node.op !== 'var' && node.op !== 'add' && node.op !== 'sub' && !isBitwise(node)) return false;
    }
    return values <= MAX_CARRY_VALUES;
  }

  get mostStates(): number {
    return Math.max(...this.levels.map(({ states }) => states.length));
  }

  level(level: number): AutomatonLevel {
    while (this.levels.length <= level) this.addLevel();
    return this.levels[level];
  }

  private slot(node: Node): number {
    return this.slots.get(node) as number;
  }

  private multiplier(product: Node): number {
    const [a, b] = operands(product);
    return Number(this.fixed.get(b) ?? this.fixed.get(a) ?? Infinity);
  }

  private addLevel(): void {
    const { words, roots } = this.clock;
    const level = this.levels.length;
    this.budget.spend(this.frontier.length * 2 ** words.length * (this.nodes.length + 10));
    const bits = new Int32Array(this.slots.size);
    for (const [node, value] of this.fixed) bits[this.slot(node)] = bitOf(value, level);
    const next = new Map<string, CarryState>();
    const tables = this.frontier.map(({ carries, odd, point }) =>
      allColumns(words.length).map((column) => {
        const after = this.step(carries, column, bits);
        const key = after.join();
        const known = next.get(key);
        if (known) known.odd = known.odd !== odd;
        else next.set(key, { carries: after, odd, point: withColumn(point, words, level, column) });
        return roots.reduce((image, root, index) => image | (bits[this.slot(root)] << index), 0);
      }),
    );
    this.levels.push({ states: this.frontier, tables });
    this.frontier = [...next.values()];
  }

  /** Fills in every node's bit, and returns the carries into the next level. */
  private step(carries: readonly number[], column: number, bits: Int32Array): number[] {
    return this.nodes.map((node, index) => {
      const [left, right] = this.operandSlots[index];
      const [a, b] = [bits[left], bits[right]];
      let total = carries[index];
      if (node.op === 'var') total = (column >> this.clock.words.indexOf(node.name)) & 1;
      else if (node.op === 'and') total = a & b;
      else if (node.op === 'or') total = a | b;
      else if (node.op === 'xor') total = a ^ b;
      else if (node.op === 'add') total += a + b;
      else if (node.op === 'sub') total += a - b;
      else total += (left < this.nodes.length ? a : b) * this.multiplier(node);
      bits[index] = total & 1;
      return total >> 1;
    });
  }
}

function collisionAt({ states, tables }: AutomatonLevel): Bindings | undefined {
  return states.find((_, index) => !isPermutation(tables[index]))?.point;
}

function parityAt({ states, tables }: AutomatonLevel): boolean | undefined {
  const distinct = new Map(tables.map((table) => [table.join(), table]));
  const parities = cycleParities([...distinct.values()]);
  if (!parities) return undefined;
  const parityOf = new Map([...distinct.keys()].map((key, index) => [key, parities[index]]));
  const sum = states.reduce(
    (total, { odd }, index) => (odd ? total ^ (parityOf.get(tables[index].join()) ?? 0) : total),
    0,
  );
  return sum === tables[0].length - 1;
}

/** Above the constants the automaton is the same at every level, so once its states repeat, all its answers do. */
function repeatsAbove(automaton: Automaton, clock: ClockFunction, question: LevelQuestion): boolean {
  const answer = (level: AutomatonLevel): boolean | undefined =>
    question === 'bijective' ? !collisionAt(level) : collisionAt(level) ? undefined : parityAt(level);
  const expected = answer(automaton.level(clock.levels - 1));
  const steady = Math.max(clock.levels, constantsEnd(clock));
  const seen = new Set<string>();
  for (let index = clock.levels; index < steady + LEVELS_TO_REPEAT; index++) {
    const level = automaton.level(index);
    const signature = level.states
      .map(({ carries, odd }) => `${carries}:${odd}`)
      .sort()
      .join(' ');
    if (seen.has(signature)) return true;
    if (answer(level) !== expected) return false;
    if (index >= steady) seen.add(signature);
  }
  return false;
}

function open(clock: ClockFunction, budget: Budget): Prover | undefined {
  const cases = casesAt(clock, clock.levels - 1);
  if (cases.count > MAX_CONTROL_WORDS || clock.words.length > MAX_TABLE_WORDS) return undefined;
  const runs = [...cases].map(({ bindings, odd }) => ({ odd, automaton: new Automaton(clock, bindings, budget) }));
  if (!runs.every(({ automaton }) => automaton.isSmall)) return undefined;
  const uncontrolled = fixedNodes(clock).every((node) => node.op === 'const');
  return {
    bijective: (level) => runs.map(({ automaton }) => collisionAt(automaton.level(level))).find(Boolean) ?? true,
    parity(level) {
      const levels = runs.map(({ odd, automaton }) => ({ odd, ...automaton.level(level) }));
      // The permutations of a column under all control words are judged together: with several words their order could matter.
      const states = levels.flatMap(({ odd, states }) => states.map((state) => ({ ...state, odd: odd && state.odd })));
      return parityAt({ states, tables: levels.flatMap(({ tables }) => tables) });
    },
    holdsAbove: (question) => uncontrolled && repeatsAbove(runs[0].automaton, clock, question),
    recheck(level) {
      const evaluate = evaluator(clock.roots);
      for (const { states, tables } of runs.map(({ automaton }) => automaton.level(level))) {
        const first = ({ point }: CarryState): number =>
          columnOf(evaluate(withColumn(point, clock.words, level, 0)), level);
        confirm(
          states.every((state, index) => first(state) === tables[index][0]),
          `the automaton at bit ${level}`,
        );
      }
      if (!uncontrolled || clock.words.length > 1) return {};
      const unpaired = runs[0].automaton.level(level).states.filter(({ odd }) => odd);
      return { unpairedInputs: unpaired.map(({ point }) => String(point[clock.words[0]] ?? 0n)) };
    },
    explain(question) {
      const states = Math.max(...runs.map(({ automaton }) => automaton.mostStates));
      const intro = `With no product of two variables, the map is a transducer on its carries: at most ${states} reachable states a bit.`;
      const single = clock.words.length === 1;
      if (question === 'bijective') {
        return [
          intro,
          `Bit k is bijective when every reachable state permutes the ${single ? 'input bit' : 'column'}.`,
        ];
      }
      return [
        intro,
        single
          ? 'P(k) is the sum of the outputs on input 0 over the states that an odd number of inputs reach.'
          : "The states' permutations of a column generate a 2-group, so only the parity of the number of inputs that reach each state matters.",
      ];
    },
  };
}

/** Its unit of work is one operation on one bit. */
export const automaton: Method = { name: 'carry automaton', work: 1_500_000, open };
