// The code between C's typed tree and WebAssembly. Values are trees without effects, on words of 32 or 64 bits, and
// every effect is an instruction. Each value knows the range that it lies in, which folds constants and spares checks.
import type { SourcePlace } from '../../refusal';
import type { OperationName } from './operations';

export type WordBits = 32 | 64;

/** A variable of a Wasm function. It is known by its identity. */
export interface Local {
  readonly bits: WordBits;
}

/** A piece of linear memory at a fixed address: a static variable, or a local of a function that does not recur. */
export interface MemoryObject {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  /** The function whose local it is. */
  readonly owner?: Routine;
  /** Of a constant: its bytes, once they are known. */
  constant?: Uint8Array;
}

/** The least and the greatest value, unsigned, and the object that the value points into if that is known. */
export interface ValueRange {
  readonly min: bigint;
  readonly max: bigint;
  readonly object?: MemoryObject;
}

/** `size` bytes of memory. A bulk access is a piece of a copy, and says nothing of the words that are kept there. */
export interface Access {
  readonly address: CodeTerm;
  readonly size: number;
  readonly place: SourcePlace;
  readonly isBulk?: boolean;
}

/** The value of a constant is its `min`. A load fills the top of its word with zeros. */
export type CodeTerm = ValueRange & { readonly bits: WordBits } & (
    | { readonly op: 'const' }
    | { readonly op: 'get'; readonly local: Local }
    | ({ readonly op: 'load' } & Access)
    | { readonly op: OperationName; readonly inputs: readonly CodeTerm[] }
  );

/** The end of a block. It is known by its identity. */
export type BlockLabel = object;

/** `renew` gives the whole limit of operations again. */
export type ServiceName = 'copy' | 'fill' | 'allocate' | 'free' | 'sizeOfBlock' | 'restore' | 'renew';

export type Instruction =
  | { readonly kind: 'set'; readonly local: Local; readonly value: CodeTerm }
  | ({ readonly kind: 'store'; readonly value: CodeTerm } & Access)
  | { readonly kind: 'block'; readonly label: BlockLabel; readonly body: Code }
  | { readonly kind: 'jump'; readonly label: BlockLabel }
  | { readonly kind: 'if'; readonly test: CodeTerm; readonly yes: Code; readonly no: Code }
  /** `rounds` is the most that it can take, where that is known. */
  | {
      readonly kind: 'loop';
      readonly test: CodeTerm;
      readonly body: Code;
      readonly place: SourcePlace;
      readonly rounds?: number;
    }
  | ({ readonly kind: 'call'; readonly callee: Routine; readonly isByPointer?: boolean } & Invocation)
  | ({ readonly kind: 'dispatch'; readonly pointer: CodeTerm; readonly signature: string } & Invocation)
  | ({ readonly kind: 'service'; readonly name: ServiceName } & Invocation)
  /** `stop` ends the run, and `warn` notes undefined behaviour. */
  | { readonly kind: 'stop' | 'warn'; readonly place: SourcePlace; readonly reason: string }
  /** Code that has no translation. The message has its place. */
  | { readonly kind: 'refuse'; readonly message: string };

export interface Invocation {
  readonly inputs: readonly CodeTerm[];
  readonly results: readonly Local[];
  readonly place: SourcePlace;
}

export type Code = readonly Instruction[];

/** A function. It returns what its `results` hold at the end of its body. */
export interface Routine {
  readonly place: SourcePlace;
  parameters: readonly Local[];
  results: readonly Local[];
  body: Code;
  isRecursive?: boolean;
}

export function bodiesOf(instruction: Instruction): readonly Code[] {
  return instruction.kind === 'if'
    ? [instruction.yes, instruction.no]
    : 'body' in instruction
      ? [instruction.body]
      : [];
}

/** Those of the instruction itself, without its bodies. */
export function termsOf(instruction: Instruction): readonly CodeTerm[] {
  if (instruction.kind === 'store') return [instruction.address, instruction.value];
  if (instruction.kind === 'set') return [instruction.value];
  if (instruction.kind === 'dispatch') return [instruction.pointer, ...instruction.inputs];
  return 'test' in instruction ? [instruction.test] : 'inputs' in instruction ? instruction.inputs : [];
}

export function localsSetBy(instruction: Instruction): readonly Local[] {
  return instruction.kind === 'set' ? [instruction.local] : 'results' in instruction ? instruction.results : [];
}

export function eachInstruction(code: Code, visit: (instruction: Instruction) => void): void {
  for (const instruction of code) {
    visit(instruction);
    for (const body of bodiesOf(instruction)) eachInstruction(body, visit);
  }
}

export function eachPart(term: CodeTerm, visit: (part: CodeTerm) => void): void {
  visit(term);
  if (term.op === 'load') eachPart(term.address, visit);
  else if ('inputs' in term) for (const input of term.inputs) eachPart(input, visit);
}

export function eachTerm(code: Code, visit: (part: CodeTerm) => void): void {
  eachInstruction(code, (instruction) => termsOf(instruction).forEach((term) => eachPart(term, visit)));
}

/** The instruction with other bodies. */
export function withBodies(instruction: Instruction, change: (body: Code) => Code): Instruction {
  if (instruction.kind === 'if') return { ...instruction, yes: change(instruction.yes), no: change(instruction.no) };
  return 'body' in instruction ? { ...instruction, body: change(instruction.body) } : instruction;
}

/** The instruction with other terms. Its bodies stay. */
export function withTerms(instruction: Instruction, change: (term: CodeTerm) => CodeTerm): Instruction {
  switch (instruction.kind) {
    case 'set':
      return { ...instruction, value: change(instruction.value) };
    case 'store':
      return { ...instruction, address: change(instruction.address), value: change(instruction.value) };
    case 'if':
    case 'loop':
      return { ...instruction, test: change(instruction.test) };
    case 'dispatch':
      return { ...instruction, pointer: change(instruction.pointer), inputs: instruction.inputs.map(change) };
    default:
      return 'inputs' in instruction ? { ...instruction, inputs: instruction.inputs.map(change) } : instruction;
  }
}

/** The number of operations in the instruction itself. Naming a value and marking a block cost nothing. */
export function ownSize(instruction: Instruction): number {
  let size = Number(instruction.kind !== 'set' && instruction.kind !== 'block');
  for (const term of termsOf(instruction)) eachPart(term, ({ op }) => (size += Number(op !== 'const' && op !== 'get')));
  return size;
}

export function codeSize(code: Code): number {
  let size = 0;
  eachInstruction(code, (instruction) => (size += ownSize(instruction)));
  return size;
}
