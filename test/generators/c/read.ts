import { resolveDesign } from '../../../generators/design/resolve';
import { print } from '../../../generators/graph/print';
import { referenceMachine, startOf } from '../../../generators/machine';

export function read(code, keys = {}) {
  return resolveDesign({ kind: 'c', source: 'g.c', code, ...keys });
}

export function wordsOf({ machine }, count = 4) {
  const { next, output } = referenceMachine(machine);
  let position = startOf(machine);
  return Array.from({ length: count }, () => {
    const word = output(position);
    position = next(position);
    return word;
  });
}

/** Each update and the output, as formulas. */
export function formulasOf({ machine }) {
  return [...machine.updates[0], ...(machine.outputs ?? [])].map(print);
}

/** A step with this body, on x. The body is on line 3. */
export function stepWith(body, type = 'uint32_t') {
  return `static ${type} x = 1;\n${type} next(void) {\n${body}\nreturn x;\n}\n`;
}
