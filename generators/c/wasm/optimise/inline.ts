// Puts the body of a function in the place of a call. V8 does not do that for Wasm.
import type { SourcePlace } from '../../refusal';
import { BUILT_IN } from '../../text/standard';
import { rebuilt } from '../code/build';
import { get, load } from '../code/terms';
import {
  type Code,
  codeSize,
  eachInstruction,
  type Instruction,
  type Local,
  type Routine,
  type CodeTerm,
  withBodies,
  withTerms,
} from '../code/tree';

type Call = Instruction & { kind: 'call' };

/** In operations. A larger function is still worth it if that may keep a local array of the caller out of memory. */
const [SMALL, WITH_LOCAL_ARRAY] = [400, 1500];

const sizes = new WeakMap<Routine, number>();

/** With the calls in it that would be inlined too. */
function fullSize(routine: Routine): number {
  let size = sizes.get(routine) ?? 0;
  if (size > 0) return size;
  size = 1 + codeSize(routine.body);
  eachInstruction(routine.body, (one) => {
    const inner = one.kind === 'call' && !one.callee.isRecursive ? fullSize(one.callee) : 0;
    if (inner <= SMALL) size += inner;
  });
  sizes.set(routine, size);
  return size;
}

/** The library's functions always are, so that a fault in one is reported at the line that called it. */
export function isWorthInlining({ callee, inputs, isByPointer }: Call, hasRoom: boolean): boolean {
  if (callee.isRecursive || isByPointer) return false;
  if (callee.place.file === BUILT_IN) return true;
  return hasRoom && fullSize(callee) <= (inputs.some(({ object }) => object?.owner) ? WITH_LOCAL_ARRAY : SMALL);
}

/** The code that does what the call does, with locals of its own. */
export function inlined({ callee, inputs, results, place: called }: Call): Code {
  const copies = new Map<Local, Local>();
  const own = (local: Local): Local => copies.get(local) ?? (copies.set(local, { ...local }).get(local) as Local);
  const placed = (place: SourcePlace): SourcePlace => (place.file === BUILT_IN ? called : place);
  const term = (one: CodeTerm): CodeTerm => {
    if (one.op === 'load') return load(one.bits, { ...one, address: term(one.address), place: placed(one.place) });
    return one.op === 'get' ? get(own(one.local)) : rebuilt(one, term);
  };
  const copy = (code: Code): Code =>
    code.map((original) => {
      const one = { ...withBodies(withTerms(original, term), copy) };
      if (one.kind === 'set') one.local = own(one.local);
      if ('results' in one) one.results = one.results.map(own);
      if ('place' in one) one.place = placed(one.place);
      return one;
    });
  return [
    ...callee.parameters.map((local, at) => ({ kind: 'set', local: own(local), value: inputs[at] }) as const),
    ...copy(callee.body),
    ...results.map((local, at) => ({ kind: 'set', local, value: get(own(callee.results[at])) }) as const),
  ];
}
