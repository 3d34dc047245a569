import { mask } from '../words';
import { isOperation, type Node, operands } from './node';
import { movesBitsDown, rowOf } from './operators';

const UNKNOWNS = 8;
const CASES = 2 ** UNKNOWNS;
const ALL = mask(CASES);

/** The cases, one bit each, in which a node's lowest bit is known to be 0 and known to be 1. */
interface LowBit {
  readonly even: bigint;
  readonly odd: bigint;
}

/** Decides whether a value is always odd, by a truth table over the first few lowest bits that it cannot know. */
export class Oddness {
  private readonly known: LowBit[] = [];
  private unknowns = 0;

  isAlwaysOdd(root: Node): boolean {
    const pending = [root];
    for (let node = pending.at(-1); node; node = pending.at(-1)) {
      const missing = movesBitsDown(node) ? [] : operands(node).filter(({ id }) => !this.known[id]);
      pending.push(...missing);
      if (missing.length > 0) continue;
      this.known[node.id] ??= this.lowBit(node);
      pending.pop();
    }
    return this.known[root.id].odd === ALL;
  }

  private lowBit(node: Node): LowBit {
    if (node.op === 'const') return node.value & 1n ? { even: 0n, odd: ALL } : { even: ALL, odd: 0n };
    if (isOperation(node) && rowOf(node).alwaysOdd) return { even: 0n, odd: ALL };
    if (!('b' in node) || movesBitsDown(node)) return this.unknown();
    const [a, b] = [this.known[node.a.id], this.known[node.b.id]];
    if (node.op === 'mul' || node.op === 'and') return { even: a.even | b.even, odd: a.odd & b.odd };
    if (node.op === 'or') return { even: a.even & b.even, odd: a.odd | b.odd };
    if (node.op !== 'add' && node.op !== 'sub' && node.op !== 'xor') return this.unknown();
    return { even: (a.even & b.even) | (a.odd & b.odd), odd: (a.even & b.odd) | (a.odd & b.even) };
  }

  private unknown(): LowBit {
    if (this.unknowns === UNKNOWNS) return { even: 0n, odd: 0n };
    // Runs of 2^i ones and 2^i zeros in turn: the column of unknown i in a truth table.
    const even = ALL / ((1n << BigInt(2 ** this.unknowns++)) + 1n);
    return { even, odd: ALL ^ even };
  }
}
