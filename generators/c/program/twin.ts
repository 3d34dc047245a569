// Each back end is the other's twin: where both exist, they must give the same first bytes.
import { isInputError } from '../../errors';
import { reachable } from '../../graph/node';
import { type Machine, referenceMachine, startOf } from '../../machine';
import type { Keying } from '../../machine/keying';
import { placeText } from '../refusal';
import type { CompiledDriver } from './runner';

/** How many operations of the graph the comparison may cost, and how many steps it takes at most. */
const OPERATIONS = 8192;
const MAX_STEPS = 32;

function graphBytes(machine: Machine, length: number): Buffer {
  const [{ next, output }, bytes] = [referenceMachine(machine), Buffer.alloc(length)];
  let [position, held, bits] = [startOf(machine), 0n, 0];
  for (let at = 0; at < length; [held, bits] = [held >> 8n, bits - 8]) {
    for (; bits < 8; [position, bits] = [next(position), bits + machine.outputBits])
      held |= output(position) << BigInt(bits);
    bytes[at++] = Number(held & 255n);
  }
  return bytes;
}

/** A difference is a fault of tcheck, and so no `InputError`. */
export function compareBackEnds(machine: Machine, runner: CompiledDriver, keying: Keying): void {
  const { unitBytes, driver } = runner;
  const cost = reachable([...machine.updates[0], ...(machine.outputs ?? [])]).length;
  const steps = Math.max(2, Math.min(MAX_STEPS, Math.floor(OPERATIONS / cost)));
  const expected = graphBytes(machine, unitBytes * Math.ceil((steps * machine.outputBits) / 8 / unitBytes));
  const fault = (cause: string): Error =>
    new Error(`${placeText(driver.place)}: the graph of ${driver.name} and its compiled code differ ${cause}`);
  try {
    const code = runner.instantiate().start(keying);
    for (let from = 0; from < expected.length; from += unitBytes) {
      const at = code.request(unitBytes).findIndex((byte, index) => byte !== expected[from + index]);
      if (at >= 0) throw fault(`in byte ${from + at} of the keystream`);
    }
  } catch (error) {
    throw isInputError(error) ? fault(`in that only the second stops: ${error.message}`) : error;
  }
}
