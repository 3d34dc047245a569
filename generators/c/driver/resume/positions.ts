// Whether a loop may be left and entered again. Its index then starts from 0 once more, so the index must say only where
// to write and when to stop. Its remainder by a divisor of the block may be used freely, since that does not change.
import type { CVariable, Expression, Statement } from '../../syntax/tree';
import { childrenOf, type CodeTree } from './trees';

/** How a value depends on the request: it points into the output, says how much is left, or how much is done. */
export type RequestRole = 'output' | 'length' | 'position';

const COMPARISON = /^(?:[<>]=?|[=!]=)$/;

function constantOf(expression: Expression): bigint | undefined {
  if (expression.kind === 'convert') return constantOf(expression.of);
  return expression.kind === 'constant' ? expression.value : undefined;
}

export class PositionCheck {
  /** The block must be a multiple of each. */
  readonly moduli: bigint[] = [];
  isSafe = true;

  constructor(private readonly roles: Map<CVariable, RequestRole>) {}

  /** A variable that is assigned such a value has its role from then on, also in the next round. */
  check(loop: Statement): this {
    for (let known = -1; known < this.roles.size;) {
      known = this.roles.size;
      this.roleOf(loop);
    }
    return this;
  }

  private forbid(): undefined {
    this.isSafe = false;
  }

  private assign(variable: CVariable | undefined, role: RequestRole | undefined): void {
    const known = variable && this.roles.get(variable);
    if (role && (!variable || variable.isStatic || (role === 'position' && known && known !== role))) this.forbid();
    else if (role && variable && !known) this.roles.set(variable, role);
  }

  private roleOf(tree: CodeTree): RequestRole | undefined {
    if (tree.kind === 'variable') return this.roles.get(tree.variable);
    if (tree.kind === 'binary') return this.ofOperator(tree);
    if (tree.kind === 'assign') {
      const [role, target] = [this.roleOf(tree.value), this.roleOf(tree.to)];
      const isMove = tree.combined !== undefined && target !== undefined;
      if (!isMove) this.assign(tree.to.kind === 'variable' ? tree.to.variable : undefined, role);
      return target ?? role;
    }
    const roles = childrenOf(tree).map((child) => this.roleOf(child));
    if (tree.kind === 'declare') return void this.assign(tree.variable, roles.find(Boolean));
    if (tree.kind === 'load' || tree.kind === 'convert') return roles[0];
    if (tree.kind === 'address')
      return tree.of.kind === 'variable' && roles[0]
        ? this.forbid()
        : childrenOf(tree.of).map((one) => this.roleOf(one))[0];
    if (tree.kind === 'comma') return roles[1];
    if (tree.kind === 'expression' || (tree.kind === 'loop' && (!tree.test || !this.roleOf(tree.test))))
      return undefined;
    if (roles.includes('position')) return this.forbid();
    return tree.kind === 'conditional' ? (roles[1] ?? roles[2]) : undefined;
  }

  private ofOperator({ op, left, right }: Expression & { kind: 'binary' }): RequestRole | undefined {
    const roles = [this.roleOf(left), this.roleOf(right)];
    const compares = COMPARISON.test(op);
    if (roles.every((role) => role === 'output')) return compares ? undefined : 'position';
    if (roles.includes('output')) return 'output';
    if (roles.includes('length')) return compares || left.type.kind === 'pointer' ? undefined : 'length';
    if (!roles.includes('position')) return undefined;
    const constant = constantOf(right);
    if (
      constant !== undefined &&
      constant > 0n &&
      (op === '%' || (op === '&' && (constant & (constant + 1n)) === 0n))
    ) {
      return void this.moduli.push(op === '%' ? constant : constant + 1n);
    }
    return op === '+' && left.type.kind === 'integer' ? 'position' : this.forbid();
  }
}
