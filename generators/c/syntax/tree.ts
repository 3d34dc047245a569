// The typed tree of a function. Every conversion is spelled out, and every name is resolved.
import type { Comparison } from '../../formula/syntax';
import type { SourcePlace } from '../refusal';
import type { CToken } from '../text/tokens';
import type { CBitField, CType, FunctionType } from './types';

export interface CVariable {
  readonly kind: 'variable';
  readonly name: string;
  readonly place: SourcePlace;
  /** An array without a length gets it from its initialiser. */
  type: CType;
  /** Whether it outlives a call. */
  isStatic: boolean;
  readonly isConst: boolean;
  /** Of a global: `static`, only declared `extern`, or defined for other files to use. */
  linkage?: 'internal' | 'declared' | 'external';
  /** Rises in the order of declaration. */
  readonly order: number;
  initializer?: Initializer;
  /** Reads the initialiser of a global, when something first names it. */
  complete?: () => void;
}

export interface CFunction {
  readonly kind: 'function';
  readonly name: string;
  readonly place: SourcePlace;
  readonly type: FunctionType;
  readonly isStatic: boolean;
  /** The tokens of its body, which is parsed only if it is called. */
  readonly tokens?: readonly CToken[];
  readonly definition?: () => { readonly parameters: readonly CVariable[]; readonly body: Statement };
}

/** The values that it stores, in order. The rest of the object is 0. */
export type Initializer = readonly { readonly offset: number; readonly value: Expression }[];

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';

/** `variable`, `literal`, `target` and `member` are objects, which `load` reads. A struct's value is an object too. */
export type ExpressionForm =
  | { readonly kind: 'constant'; readonly value: bigint; readonly token?: CToken; readonly name?: string }
  | { readonly kind: 'variable' | 'literal'; readonly variable: CVariable }
  | { readonly kind: 'function'; readonly function: CFunction }
  | { readonly kind: 'target' | 'load' | 'address' | 'convert'; readonly of: Expression }
  | { readonly kind: 'member'; readonly of: Expression; readonly offset: number; readonly field?: CBitField }
  | {
      readonly kind: 'binary';
      readonly op: ArithmeticOperator | Comparison;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'conditional'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'comma'; readonly first: Expression; readonly second: Expression }
  | {
      readonly kind: 'assign';
      readonly to: Expression;
      readonly value: Expression;
      /** Of `+=` and its like: what is stored, from the `held` old value (0) and right side (1). */
      readonly combined?: Expression;
      readonly step?: 'prefix' | 'postfix';
    }
  | { readonly kind: 'held'; readonly index: 0 | 1 }
  | { readonly kind: 'call'; readonly callee: Expression; readonly inputs: readonly Expression[] }
  | { readonly kind: 'builtin'; readonly name: BuiltinName; readonly inputs: readonly Expression[] }
  | { readonly kind: 'statements'; readonly body: readonly Statement[]; readonly last?: Expression }
  /** Refused only if it is reached. */
  | { readonly kind: 'unreadable'; readonly reason: string };

export type Expression = ExpressionForm & { readonly type: CType; readonly place: SourcePlace };

/** The kinds of their arguments. */
export const BUILTINS = {
  __tcheck_clz: ['integer'],
  __tcheck_ctz: ['integer'],
  __tcheck_popcount: ['integer'],
  __tcheck_nonzero: ['integer'],
  __tcheck_allocate: ['integer'],
  /** Memory that is freed when the function returns. */
  __tcheck_borrow: ['integer'],
  __tcheck_free: ['pointer'],
  __tcheck_size_of_block: ['pointer'],
  /** Ends the run if its argument is not 0. */
  __tcheck_stop: ['integer'],
  /** Puts memory back as it was when `ProgramInstance.save` was called. */
  __tcheck_restore: [],
  __tcheck_copy: ['pointer', 'pointer', 'integer'],
  __tcheck_fill: ['pointer', 'integer', 'integer'],
  __builtin_add_overflow: ['integer', 'integer', 'pointer'],
  __builtin_sub_overflow: ['integer', 'integer', 'pointer'],
  __builtin_mul_overflow: ['integer', 'integer', 'pointer'],
} as const;

export type BuiltinName = keyof typeof BUILTINS;

/** Where a jump can land. A `case` has the values from `low` to `high`; `default` and a named label have none. */
export interface Label {
  readonly kind: 'label';
  readonly name?: string;
  readonly low?: bigint;
  readonly high?: bigint;
}

export type StatementForm =
  | Label
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'declare'; readonly variable: CVariable }
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | { readonly kind: 'if'; readonly test: Expression; readonly yes: Statement; readonly no?: Statement }
  | {
      readonly kind: 'loop';
      readonly test?: Expression;
      readonly body: Statement;
      readonly next?: Expression;
      readonly testsLast?: boolean;
    }
  | {
      readonly kind: 'switch';
      readonly value: Expression;
      readonly body: readonly Statement[];
      /** Whether a case stands inside another statement of the body, as in Duff's device. */
      readonly hasNestedCases?: boolean;
    }
  | { readonly kind: 'return'; readonly value?: Expression }
  | { readonly kind: 'goto'; readonly label: string; readonly isBackward?: boolean }
  | { readonly kind: 'break' | 'continue' };

export type Statement = StatementForm & { readonly place: SourcePlace };
