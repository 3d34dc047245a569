// Enumeration by levels: level k of a T-function is settled by its values on the inputs below 2^(k+1), with no walk.
import type { Bindings } from '../../../../generators/graph/evaluate';
import { Graph } from '../../../../generators/graph/graph';
import { lowBits, type Machine } from '../../../../generators/machine';
import type { Context } from '../../../core/context';
import type { Budget } from '../../../math/budget';
import { casesAt, type ControlCases } from '../../common/controls';
import { confirm, type Method, type Prover, type LevelQuestion, type ScannedLevel } from '../../common/method';
import type { ClockFunction } from '../../common/clock-function';
import { cached, costOf } from '../../common/nodes';
import { stepsToReturn } from '../../common/cycle';
import { type Block, type BlockEvaluator, blockEvaluator } from './blocks';
import { LaneScanner, type ScanProgress } from './lanes';
import { fillsLanes, MAX_SPAN, SLICE } from './simd';
import { createEngine } from '../../../../generators/engine';

/** Below this level, compiling costs more than it saves. */
const FIRST_SIMD_LEVEL = 14;
/** How much slower an operation is outside the vector kernel. */
const SCALAR_COST = 32;
/** What starting on a level costs, in inputs. */
const SETUP_INPUTS = 256;
/** From this level up, a second kernel that takes several levels in one pass repays its compilation. */
const FIRST_SPANNED_LEVEL = 24;
const MAX_SPANNED_COST = 500;

interface LaneScan {
  readonly parities: number;
  readonly collision?: { readonly control: Bindings; readonly from: number };
}

function scanBlock(block: Block, level: number): ScannedLevel {
  const { count, words, limbs } = block;
  const columns = 2 ** words;
  const seen = new Uint8Array(count * columns);
  let sum = 0;
  for (let column = 0; column < columns; column++) {
    const images = block.images(column);
    for (let index = 0, at = level >> 5; index < count; index++, at += limbs) {
      let image = 0;
      for (let word = 0; word < words; word++) image |= ((images[word][at] >>> level) & 1) << word;
      if (seen[index * columns + image]++) return { collision: block.point(index), odd: false };
      if (column === 0) sum ^= image;
    }
  }
  return { odd: sum === 1 };
}

function scanBlocks(blocks: Iterable<Block>, level: number, progress?: ScanProgress): ScannedLevel {
  let [odd, done] = [false, 0];
  for (const block of blocks) {
    const scanned = scanBlock(block, level);
    if (scanned.collision) return scanned;
    odd = odd !== scanned.odd;
    done += block.count;
    progress?.(done / 2 ** (level * block.words));
  }
  return { odd };
}

function machineOf({ bits, words, roots }: ClockFunction): Machine {
  const graph = new Graph(bits);
  const control = { kind: 'list', values: [0n] } as const;
  return {
    bits,
    graph,
    words,
    widths: words.map(() => bits),
    control,
    updates: [graph.substitute(roots)],
    outputBits: bits,
    start: 0n,
    bitOrder: 'lsb',
  };
}

class Enumeration implements Prover {
  private readonly levels = new Map<number, ScannedLevel>();
  private readonly evaluators = new Map<string, Promise<BlockEvaluator>>();
  private readonly cost: number;
  private readonly lanes?: LaneScanner;

  constructor(
    private readonly clock: ClockFunction,
    private readonly budget: Budget,
    private readonly context: Context,
  ) {
    this.cost = costOf(clock.roots);
    if (fillsLanes(clock)) this.lanes = new LaneScanner(clock, context.workers);
  }

  async bijective(level: number): Promise<true | Bindings> {
    return (await this.level(level)).collision ?? true;
  }

  /** With several words the order of a column's permutations matters, so their product is walked. */
  async parity(level: number): Promise<boolean | undefined> {
    const { clock } = this;
    if (clock.words.length === 1) return (await this.level(level)).odd;
    // That walk knows of no control.
    const cases = casesAt(clock, level);
    const [only] = cases.count === 1 ? cases : [];
    if (!only?.odd || Object.keys(only.bindings).length > 0) return undefined;
    const states = 2 ** ((level + 1) * clock.words.length);
    this.budget.spend(states * this.cost * SCALAR_COST);
    const engine = await createEngine(lowBits(machineOf(clock), level + 1), states);
    const progress = (done: number): void => this.context.progress('walking', done, states);
    return stepsToReturn(engine, engine.position, states, progress) === states;
  }

  explain(question: LevelQuestion): string[] {
    if (question === 'bijective') {
      return [
        'For each k, all inputs below 2^(k+1) were evaluated: those that differ only at bit k have images that differ there.',
      ];
    }
    return [
      this.clock.words.length > 1
        ? 'The cycle was walked modulo each power of 2.'
        : 'Each P(k) was summed over all z < 2^k.',
    ];
  }

  private async level(level: number): Promise<ScannedLevel> {
    const lanes = level >= FIRST_SIMD_LEVEL && level < 64 - MAX_SPAN ? this.lanes : undefined;
    if (lanes && !this.levels.has(level)) await this.trySpan(lanes, level);
    if (!this.levels.has(level))
      this.levels.set(level, await (lanes ? this.byLanes(lanes, level) : this.byBlocks(level)));
    return this.levels.get(level) as ScannedLevel;
  }

  /** Spans end at the top level, where most of the work is. If one has a collision, its levels are redone singly. */
  private async trySpan(lanes: LaneScanner, level: number): Promise<void> {
    const cases = casesAt(this.clock, level + MAX_SPAN - 1);
    const aligned = level >= FIRST_SPANNED_LEVEL && (this.clock.levels - level) % MAX_SPAN === 0;
    if (!aligned || this.cost > MAX_SPANNED_COST || cases.count > casesAt(this.clock, level).count) return;
    if (!this.budget.allows(this.workOf(cases, level + MAX_SPAN - 1))) return;
    const { parities, collision } = await this.scanLanes(lanes, cases, level, MAX_SPAN);
    if (collision) return;
    for (let index = 0; index < MAX_SPAN; index++)
      this.levels.set(level + index, { odd: ((parities >> index) & 1) === 1 });
  }

  private async byLanes(lanes: LaneScanner, level: number): Promise<ScannedLevel> {
    const { parities, collision } = await this.scanLanes(lanes, casesAt(this.clock, level), level, 1);
    if (!collision) return { odd: parities === 1 };
    const blocks = await this.blocks(level, SLICE);
    const found = scanBlocks(blocks(level, collision.control, collision.from, collision.from + SLICE), level);
    confirm(found.collision !== undefined, `a collision at bit ${level}`);
    return found;
  }

  private async scanLanes(lanes: LaneScanner, cases: ControlCases, level: number, span: number): Promise<LaneScan> {
    this.budget.spend(this.workOf(cases, level + span - 1));
    let [parities, done] = [0, 0];
    for (const { bindings: control, odd } of cases) {
      const result = await lanes.scan(level, span, control, this.progress(cases, done++, level, span));
      if (result.collidesFrom !== undefined) return { parities, collision: { control, from: result.collidesFrom } };
      if (odd) parities ^= result.parities;
    }
    return { parities };
  }

  private async byBlocks(level: number): Promise<ScannedLevel> {
    const cases = casesAt(this.clock, level);
    const work = this.workOf(cases, level);
    this.budget.spend(work * SCALAR_COST);
    const blocks = await this.blocks(level, work / this.cost);
    let [odd, done] = [false, 0];
    for (const control of cases) {
      const scanned = scanBlocks(blocks(level, control.bindings), level, this.progress(cases, done++, level, 1));
      if (scanned.collision) return scanned;
      if (control.odd && scanned.odd) odd = !odd;
    }
    return { odd };
  }

  private workOf(cases: ControlCases, level: number): number {
    return cases.count * (2 ** ((level + 1) * this.clock.words.length) + SETUP_INPUTS) * this.cost;
  }

  /** Counts the states whose levels have all been scanned. A scan with a budget is short, and never gets near them all. */
  private progress(cases: ControlCases, done: number, level: number, span: number): ScanProgress {
    if (!this.budget.allows(Infinity)) return () => undefined;
    const [from, to, all] = [level, level + span, this.clock.levels].map(
      (bits) => 2 ** (bits * this.clock.words.length),
    );
    return (part) => this.context.progress('enumerating', from + ((to - from) * (done + part)) / cases.count, all);
  }

  /** One evaluator serves four levels or so; later ones may be worth compiling. */
  private blocks(level: number, evaluations: number): Promise<BlockEvaluator> {
    const magnitude = `${level < 32} ${Math.floor(Math.log2(evaluations) / 4)}`;
    return cached(this.evaluators, magnitude, () => blockEvaluator(this.clock, 4 * evaluations, level + 1));
  }
}

/** Its unit of work is one operation in one vector lane. */
export const enumeration: Method = {
  name: 'enumeration',
  work: 2 ** 29,
  open: (clock, budget, context) => new Enumeration(clock, budget, context),
};
