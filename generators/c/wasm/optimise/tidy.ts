// Drops values that nothing reads, and joins the stores that write a word byte by byte.
import { apply } from '../code/build';
import { areEqual, distanceBetween, hasPart, withConstant } from '../code/terms';
import {
  type Code,
  eachInstruction,
  eachPart,
  type Instruction,
  type Local,
  type CodeTerm,
  termsOf,
  withBodies,
} from '../code/tree';

type Store = Instruction & { kind: 'store' };

/** Keeps a `set` only if its local leads to an effect or to a result. */
export function withoutDeadSets(code: Code, results: readonly Local[]): Code {
  const [needed, values] = [new Set(results), new Map<Local, CodeTerm[]>()];
  const need = (term: CodeTerm): void => eachPart(term, (part) => part.op === 'get' && needed.add(part.local));
  eachInstruction(code, (one) => {
    if (one.kind !== 'set') termsOf(one).forEach(need);
    else if (!values.get(one.local)?.push(one.value)) values.set(one.local, [one.value]);
  });
  for (const local of needed) values.get(local)?.forEach(need);
  const kept = (body: Code): Code =>
    body.filter((one) => one.kind !== 'set' || needed.has(one.local)).map((one) => withBodies(one, kept));
  return kept(code);
}

/** The term without what only changes bits that a store of this size leaves out. */
function storedPart(value: CodeTerm, size: number): CodeTerm {
  const [masked, mask = 0n] = withConstant(value, 'and') ?? [];
  if (masked && BigInt.asUintN(8 * size, ~mask) === 0n) return storedPart(masked, size);
  const keptBytes = { extend8: 1, extend16: 2, wrap: 4, extendU: 4, extendS: 4 }[value.op as string] ?? 0;
  return 'inputs' in value && size <= keptBytes ? storedPart(value.inputs[0], size) : value;
}

/** The word that a byte is taken from, and how far it is shifted. */
function sourceOf({ value }: Store): [source: CodeTerm, shift: bigint] {
  return withConstant(value, 'shrU') ?? withConstant(value, 'shrS') ?? [value, 0n];
}

/** The one store that does what these bytes do, if they are a word in either order. */
function joinedStore(bytes: readonly Store[]): Store | undefined {
  const [[source], [first], size] = [sourceOf(bytes[0]), bytes, bytes.length];
  const { object } = first.address;
  const mayChange = (part: CodeTerm): boolean =>
    part.op === 'load' && (!object || (part.address.object ?? object) === object);
  if (8 * size > source.bits || hasPart(source, mayChange) || hasPart(first.address, mayChange)) return undefined;
  const offsets = bytes.map(({ address }) => distanceBetween(first.address, address) ?? NaN);
  const lowest = Math.min(...offsets);
  const isOneWord = new Set(offsets).size === size && Math.max(...offsets) - lowest === size - 1;
  if (!isOneWord || !bytes.every((byte) => areEqual(sourceOf(byte)[0], source))) return undefined;
  const follow = (byteAt: (offset: number) => number): boolean =>
    bytes.every((byte, at) => sourceOf(byte)[1] === BigInt(8 * byteAt(offsets[at] - lowest)));
  const whole = { ...bytes[offsets.indexOf(lowest)], size };
  if (follow((offset) => offset)) return { ...whole, value: source };
  const isSwapped = 8 * size === source.bits && follow((offset) => size - 1 - offset);
  return isSwapped ? { ...whole, value: apply('swapBytes', source) } : undefined;
}

export function withJoinedStores(code: Code): Code {
  const out: Instruction[] = [];
  // The stores of bytes that have not been written yet.
  let run: Store[] = [];
  const flush = (): void => {
    for (let at = 0; at < run.length;) {
      const sizes = [8, 4, 2].filter((size) => at + size <= run.length);
      const store =
        sizes.reduce<Store | undefined>((found, size) => found ?? joinedStore(run.slice(at, at + size)), undefined) ??
        run[at];
      out.push(store);
      at += store.size;
    }
    run = [];
  };
  const isReadByRun = (local: Local): boolean =>
    run.some((store) =>
      termsOf(store).some((term) => hasPart(term, (part) => part.op === 'get' && part.local === local)),
    );
  for (const original of code) {
    const one =
      original.kind === 'store' ? { ...original, value: storedPart(original.value, original.size) } : original;
    if (one.kind === 'store' && one.size === 1) run.push(one);
    else {
      // The counter of an unrolled loop is set between the stores, and may as well come before them.
      if (one.kind !== 'set' || one.value.op !== 'const' || isReadByRun(one.local)) flush();
      out.push(withBodies(one, withJoinedStores));
    }
  }
  flush();
  return out;
}
