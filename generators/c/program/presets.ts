// The values that --set gives and those that are drawn, as bytes for the compiled code.
import { range } from '../../range';
import type { Preset } from '../driver/code';
import type { Slot } from '../step/names';
import type { StepSetup } from '../step/setup';
import type { Translation } from '../step/translate';
import { sizeOf } from '../syntax/types';

/** Undefined for memory that only a pointer inside the state leads to. */
export function presetOf(
  homes: StepSetup['homes'],
  { region, cell }: Slot,
  value: bigint,
  when: Preset['when'],
): Preset | undefined {
  const target = homes.get(region) ?? region.variable;
  const bytes = Uint8Array.from(range(sizeOf(cell.type)), (at) => Number(BigInt.asUintN(8, value >> BigInt(8 * at))));
  return target && { target, offset: cell.offset, bytes, when };
}

/** Those that give the compiled code the start of a graph. Undefined if it cannot be given one of them. */
export function presetsOfGraph({ setup, started, trace }: Translation): Preset[] | undefined {
  const { homes, settings } = setup;
  const given = settings.given().flatMap((slot) => {
    const isEarly =
      slot.region.isConst ||
      trace.parameters.some(({ region, cell }) => region === slot.region && cell.offset === slot.cell.offset);
    const times = [...(isEarly ? ['before' as const] : []), ...(slot.region.isConst ? [] : ['after' as const])];
    return times.map((when) => presetOf(homes, slot, slot.value, when));
  });
  const chosen = [...started.words, ...started.fixed].filter(({ start, value = 0n }) => start !== value);
  const all = [...given, ...chosen.map((slot) => presetOf(homes, slot, slot.start, 'after'))];
  return all.every((one) => one !== undefined) ? all : undefined;
}
