// Decides whether each output function takes every value equally often: first for all control words at once, and
// failing that for those that occur, one at a time.
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { bindingsAt, type Machine, stateBits } from '../../../generators/machine';
import { mask } from '../../../generators/words';
import { attempt, Budget, unlessGivenUp } from '../../math/budget';
import type { Decision, Holds, ProofOptions, Refuted } from '../common/decision';
import { type Chain, decompose, isBalanced } from './composition';
import { byCounting } from './counting';
import { byPeeling } from './peeling';
import { pieceOf } from './piece';
import { findBias, findCollision } from './sampling';
import { type Use, usesOf } from './uses';
import { balanced, biased, colliding, subjectAt, unbalanced, wholeWords } from './verdicts';

/** Roughly in bits analysed, for each of the two stages. */
const WORK = 1_500_000;
const PEELING_WORK = 500_000;
/** How many input bits are counted through when all else fails, and when proofs are turned off. */
const COUNTED_BITS = { lastResort: 24, withoutProofs: 32 };
/** The search for a fault ends after this many functions that could not be decided. */
const MAX_UNDECIDED = 3;

class BalanceProver {
  private readonly budget: Budget;
  private readonly peeling: Budget;
  private readonly scale: number;

  constructor(
    private readonly machine: Machine,
    private readonly options: ProofOptions,
  ) {
    this.scale = options.budget ?? 1;
    this.budget = new Budget(options.proofs === false ? Infinity : this.scale * WORK);
    this.peeling = new Budget(this.scale * PEELING_WORK);
  }

  /** A proof that holds for all control words. It may also take all words of the state but one as given. */
  async proveForAll(root: Node, evenAlone = false): Promise<Chain | undefined> {
    const { words } = this.machine;
    if (this.options.proofs === false) return undefined;
    this.budget.chargeTo('all control words');
    const controlled = variablesOf([root]).some((name) => !words.includes(name));
    const choices = words.length > 1 ? [words, ...words.map((word) => [word])] : controlled || evenAlone ? [words] : [];
    for (const inputs of choices) {
      const chain = await this.chainOf(root, inputs);
      if (chain && isBalanced(chain)) return chain;
    }
    return undefined;
  }

  /** Decides one function under one control word: a proof, a refutation or nothing. */
  async decide(use: Use): Promise<Chain | Refuted | undefined> {
    const { bits, words, widths, outputBits } = this.machine;
    this.budget.chargeTo('each control word');
    const graph = new Graph(bits);
    const constants = Object.entries(use.controls).map(([name, value]) => [name, graph.constant(value)] as const);
    const [root] = graph.substitute([use.root], Object.fromEntries(constants));
    const chain =
      this.options.proofs === false
        ? ((await this.count(root, COUNTED_BITS.withoutProofs)) ??
          (await new BalanceProver(this.machine, {}).chainOf(root, words)))
        : ((await this.chainOf(root, words)) ?? (await this.count(root, COUNTED_BITS.lastResort)));
    if (chain && isBalanced(chain)) return chain;

    const refuted = chain && unbalanced(use, chain);
    const output = { root, widths, width: outputBits, inputs: words };
    if (outputBits === stateBits(this.machine)) {
      const collision =
        this.confirmed(use, chain?.[0].pair, refuted) ??
        this.confirmed(use, await findCollision(output, this.scale), refuted);
      if (collision) return collision;
    }
    const bias = refuted ? undefined : await findBias(output, this.scale);
    return bias ? biased(use, bias) : refuted;
  }

  private async chainOf(root: Node, inputs: readonly string[]): Promise<Chain | undefined> {
    const { words, outputBits: width } = this.machine;
    const widths = inputs.map((name) => this.machine.widths[words.indexOf(name)]);
    const whole = attempt(() => pieceOf({ root, widths, width, inputs }, this.budget));
    const chain = whole && (await decompose(whole, this.budget, this.options).catch(unlessGivenUp));
    if (chain || !whole || inputs.length < words.length) return chain;
    const ruling = attempt(() => byPeeling(whole, this.peeling));
    return ruling && [{ ...ruling, piece: whole }];
  }

  private async count(root: Node, limit: number): Promise<Chain | undefined> {
    const { widths, outputBits: width, words: inputs } = this.machine;
    this.budget.chargeTo('counting');
    const piece = attempt(() => pieceOf({ root, widths, width, inputs }, this.budget));
    const ruling = piece && (await byCounting(piece, limit, this.budget));
    return piece && ruling && [{ ...ruling, piece }];
  }

  /** A refutation by the pair, if the reference evaluator finds that it collides under the function as written. */
  private confirmed(use: Use, pair: readonly bigint[] | undefined, earlier?: Refuted): Refuted | undefined {
    if (pair?.length !== 2 || pair[0] === pair[1]) return undefined;
    const { machine } = this;
    const evaluate = evaluator([use.root]);
    const [first, second] = pair.map(
      (state) =>
        evaluate({ ...bindingsAt(machine, { state, clock: 0n }), ...use.controls })[0] & mask(machine.outputBits),
    );
    return first === second ? colliding(use, pair, first, earlier) : undefined;
  }
}

/** A proof that the output is balanced in the machine's words, whatever its other variables hold. */
export async function provedBalanced(machine: Machine, options: ProofOptions = {}): Promise<Holds | undefined> {
  const { outputs, outputBits } = machine;
  if (!outputs) return wholeWords(stateBits(machine), outputBits);
  const [prover, chains] = [new BalanceProver(machine, options), [] as Chain[]];
  for (const root of new Set(outputs)) {
    const chain = await prover.proveForAll(root, true);
    if (!chain) return undefined;
    chains.push(chain);
  }
  return balanced(chains, stateBits(machine), outputBits);
}

export async function decideBalance(machine: Machine, options: ProofOptions = {}): Promise<Decision> {
  const { outputs, outputBits } = machine;
  if (!outputs) return wholeWords(stateBits(machine), outputBits);
  const prover = new BalanceProver(machine, options);
  const chains: Chain[] = [];
  const open = new Set(outputs);
  for (const root of open) {
    const chain = await prover.proveForAll(root);
    if (chain && open.delete(root)) chains.push(chain);
  }

  const undecided: string[] = [];
  for (const use of usesOf(machine, open)) {
    const result = use && (await prover.decide(use));
    if (result && 'verdict' in result) return result;
    if (result) chains.push(result);
    else if (undecided.push(subjectAt(use ?? { controls: {} })) === MAX_UNDECIDED) break;
  }
  if (undecided.length === 0) return balanced(chains, stateBits(machine), outputBits);
  const summary = `${undecided[0]} could not be proved balanced within the budget, and no collision or bias was found.`;
  return { verdict: 'unknown', summary, certainBits: 0 };
}
