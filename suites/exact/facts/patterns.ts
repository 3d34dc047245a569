// How long a pattern of bits is proved to occur as often as any other in a keystream. Both arguments fix a position of
// everything but the free words, and let those take all their values.
import { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';
import { provedBalanced } from '../../proofs/balance';
import type { Decision, ProofOptions } from '../../proofs/common/decision';
import { fixedNodes } from '../../proofs/common/nodes';
import { asTFunctions } from '../../proofs/parts/words/triangular';
import { decideBijection } from '../../proofs/update/decide';
import type { EvenPatterns } from '../sequence/bounds';
import { runOf } from '../sequence/sequence';
import type { FreeWords, KnownCycle } from './cycle';
import { narrowedTo } from './narrow';

const MAX_OUTPUT_FUNCTIONS = 16;

/** Whether the node is a bijective T-function of the free word, whatever else it reads. */
async function permutes(node: Node, { words, widths: [bits] }: FreeWords, options: ProofOptions): Promise<boolean> {
  const inputs = fixedNodes({ roots: [node], words }).filter(({ op }) => op !== 'const');
  const [root] =
    asTFunctions(new Graph(bits), [node], ['x'], (inner, graph) => {
      if (inputs.includes(inner)) return graph.variable(`c${inputs.indexOf(inner)}`);
      return inner.op === 'var' && inner.name === words[0] ? graph.variable('x') : undefined;
    }) ?? [];
  return root !== undefined && (await decideBijection(root, bits, options)).verdict === 'holds';
}

/** Whether every output is the same run of bits of such a function. */
async function isRunOfBijection(cycle: KnownCycle, free: FreeWords, options: ProofOptions): Promise<boolean> {
  const { outputs, outputBits } = cycle.machine;
  const runs = [...new Set(outputs)].map((root) => runOf(root, outputBits));
  if (!free.isTFunction || runs.length > MAX_OUTPUT_FUNCTIONS) return false;
  for (const { source, from } of runs) {
    if (from !== runs[0].from || from + outputBits > free.widths[0]) return false;
    if (!(await permutes(source, free, options))) return false;
  }
  return true;
}

/** `balanced` is the decision on the output in the free words, if it has been made already. */
export async function evenPatterns(
  cycle: KnownCycle,
  options: ProofOptions,
  balanced?: Decision,
): Promise<EvenPatterns | undefined> {
  const { machine, free, line } = cycle;
  if (!free || balanced?.verdict === 'refuted') return undefined;
  const names = free.words.join(', ');
  const lines = [line, `Beside each position of the rest, ${names} takes each of its values once in a period.`];
  if (await isRunOfBijection(cycle, free, options)) {
    lines.push(
      `The output is a run of bits of u, which is a bijective T-function of ${names} for each such position.`,
      'So the next u is a bijective T-function of this one, and a window as long as a word is balanced wherever it starts (Theorem 8.2, Note 8.3).',
    );
    return { upTo: machine.outputBits, method: 'Theorem 8.2', lines };
  }
  const inFreeWords = (): Machine => ({ ...narrowedTo({ ...machine, updates: [] }, free), ...free });
  if ((balanced ?? (await provedBalanced(inFreeWords(), options)))?.verdict !== 'holds') return undefined;
  lines.push(
    `For each such position the output is balanced in ${names}, so every word occurs equally often (Corollary 7.6).`,
  );
  return { upTo: 1, method: 'Corollary 7.6', lines };
}
