// Makes the functions that are emitted. A function is copied for the constants that it is called with, such as the
// address of the state, and each copy is optimised alone.
import { InputError } from '../../../errors';
import { get } from '../code/terms';
import {
  type Code,
  eachInstruction,
  type Instruction,
  type Local,
  type Routine,
  type CodeTerm,
  withBodies,
} from '../code/tree';
import { withHeldWords } from './hold';
import { promoted } from './promote';
import { type Dispatcher, Propagation } from './propagate';
import { withJoinedStores, withoutDeadSets } from './tidy';

const [MOST_COPIES, MOST_PASSES] = [6, 3];

/** One for each argument: all that is known of it, if it is a constant or points into a known object. */
type KnownInputs = readonly (CodeTerm | undefined)[];

function knownOf(input: CodeTerm | undefined, parameter: Local): CodeTerm | undefined {
  return input?.op === 'const' ? input : input?.object && get(parameter, { ...get(parameter), object: input.object });
}

function optimised(routine: Routine, known: KnownInputs, dispatcher: Dispatcher): Code {
  const propagation = new Propagation(dispatcher);
  const facts = new Map(routine.parameters.flatMap((local, at) => (known[at] ? [[local, known[at]]] : [])));
  const pass = (code: Code): Code => withJoinedStores(withoutDeadSets(propagation.run(code, facts), routine.results));
  const start = [...facts].flatMap(([local, value]) =>
    value.op === 'const' ? [{ kind: 'set', local, value } as const] : [],
  );
  let code = pass([...start, ...routine.body]);
  for (let passes = 1; passes < MOST_PASSES; passes++) {
    const simpler = promoted(code, new Set([routine, ...propagation.inlined]));
    if (!simpler) break;
    code = pass(simpler);
  }
  return pass(withHeldWords(code));
}

/** The functions that the code can lead to. */
export function reachedFrom(roots: readonly Routine[], { byPointer = true } = {}): Set<Routine> {
  const reached = new Set(roots);
  for (const { body } of reached) {
    eachInstruction(body, (one) => one.kind === 'call' && (byPointer || !one.isByPointer) && reached.add(one.callee));
  }
  return reached;
}

/** Returns the optimised entries, whose calls lead to optimised functions. */
export function optimise(entries: readonly Routine[], dispatcher: Dispatcher): Routine[] {
  const copies = new Map<Routine, Map<string, Routine>>();
  const pending: (() => void)[] = [];
  const copyFor = (routine: Routine, inputs: readonly CodeTerm[]): { copy: Routine; known: KnownInputs } => {
    const own = copies.get(routine) ?? new Map<string, Routine>();
    copies.set(routine, own);
    const known = routine.parameters.map((local, at) => (routine.isRecursive ? undefined : knownOf(inputs[at], local)));
    const key = known.map((term) => term && `${term.max} ${term.object?.address}`).join();
    if (!own.has(key) && own.size >= MOST_COPIES && known.some(Boolean)) return copyFor(routine, []);
    const copy = own.get(key) ?? {
      ...routine,
      parameters: routine.parameters.filter((_, at) => known[at]?.op !== 'const'),
    };
    if (!own.has(key)) pending.push(() => (copy.body = linked(optimised(routine, known, dispatcher))));
    own.set(key, copy);
    return { copy, known };
  };
  const linked = (code: Code): Code =>
    code.map((one): Instruction => {
      if (one.kind !== 'call') return withBodies(one, linked);
      const { copy, known } = copyFor(one.callee, one.inputs);
      return { ...one, callee: copy, inputs: one.inputs.filter((_, at) => known[at]?.op !== 'const') };
    });
  const roots = entries.map((entry) => copyFor(entry, []).copy);
  for (const work of pending) work();
  // A function behind a pointer may never be called, so what is unreadable in it stops the run only if it is.
  for (const { body } of reachedFrom(roots, { byPointer: false })) {
    eachInstruction(body, (one) => {
      if (one.kind === 'refuse') throw new InputError(one.message);
    });
  }
  return roots;
}
