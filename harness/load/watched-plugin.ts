import type { Plugin } from '../../generators/plugin/plugin';
import type { CallMarks } from '../system/stall';

function marked<Args extends unknown[], T>(marks: CallMarks, call: (...args: Args) => T): (...args: Args) => T {
  return (...args) => {
    marks.begin();
    try {
      return call(...args);
    } finally {
      marks.end();
    }
  };
}

/** The object with each of these methods marked, where it has them. Anything amiss is left for the guard to refuse. */
function withMarks<T>(marks: CallMarks, owner: T, methods: readonly (keyof T)[]): T {
  if (typeof owner !== 'object' || owner === null) return owner;
  const present = methods.flatMap((name) => {
    const method: unknown = owner[name];
    return typeof method === 'function' ? [[name, { value: marked(marks, method.bind(owner)) }] as const] : [];
  });
  return Object.create(owner, Object.fromEntries(present)) as T;
}

/** Not made with `marked`, whose closure is too slow for a call on every word. */
class MarkedIterator<T> implements Iterator<T> {
  constructor(
    private readonly marks: CallMarks,
    private readonly words: Iterator<T>,
  ) {}

  next(): IteratorResult<T> {
    this.marks.begin();
    try {
      return this.words.next();
    } finally {
      this.marks.end();
    }
  }
}

function markedWords<T>(marks: CallMarks, words: Iterable<T>): Iterable<T> {
  if (typeof words?.[Symbol.iterator] !== 'function') return words;
  return { [Symbol.iterator]: marked(marks, () => new MarkedIterator(marks, words[Symbol.iterator]())) };
}

/** The same plug-in, with every call into its code marked. */
export function watchedPlugin(plugin: Plugin, marks: CallMarks): Plugin {
  const { keystream, cores, outputFunction } = withMarks(marks, plugin, ['keystream', 'cores', 'outputFunction']);
  const parts: Plugin = {
    cores,
    keystream: keystream && ((setup) => markedWords(marks, keystream(setup))),
    state: plugin.state && withMarks(marks, plugin.state, ['step', 'output', 'outputBits']),
    outputFunction: outputFunction && ((setup) => withMarks(marks, outputFunction(setup), ['apply'])),
  };
  // The plug-in may be an instance of a class, whose members a copy would lose.
  return Object.create(plugin, Object.getOwnPropertyDescriptors(parts)) as Plugin;
}
