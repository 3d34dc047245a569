// The forms in which a machine is attacked. All make the same keystream, but one may show what another hides.
import { joinState, type Machine, splitState, stateBits } from '../../../generators/machine';
import { ofNextState } from '../../proofs/parts/components';
import { unwind } from '../../proofs/parts/indices/ring';
import { plainModuli } from './moduli';
import { narrowed } from './narrow';
import { type Secrets, secretsOf, secretWords } from './secrets';

/** Says that a form speaks of some starts only. */
export interface Restriction {
  /** Which they are, as in "no state below the modulus". */
  readonly text: string;
  /** The bits of all the starts that could have made the keystream. */
  readonly bits: number;
  /** Brings a state among them. */
  reduced?(state: bigint): bigint;
}

export interface MachineForm {
  /** It makes the keystream. Its start has only the indices into its arrays, which say nothing of what these hold. */
  readonly machine: Machine;
  /** It makes the same keystream from the same start, in a shape that the methods can read. */
  readonly secrets: Secrets;
  /** Whether the output was rewritten as a function of the state after the step. */
  readonly retimed: boolean;
  /** What is taken as known and may be wrong, as in "no state with its indices as at the start". */
  readonly assumption?: string;
  readonly restriction?: Restriction;
}

type Unanalysed = Omit<MachineForm, 'secrets'> & { readonly analysed: Machine };

const hasNoControl = ({ control }: Machine): boolean => control.kind === 'list' && control.values.length === 1;

/** The same machine, with nothing of its start but `start`. */
export function hidden(machine: Machine, start = 0n): Machine {
  const { control } = machine;
  return { ...machine, start, control: control.kind === 'lfsr' ? { ...control, start: 0n } : control };
}

/** Arrays with a rotating index are analysed as shift registers. */
function withoutStart(given: Machine, retimed: boolean): Unanalysed {
  const { machine, indices } = hasNoControl(given) ? unwind(given) : { machine: given, indices: [] };
  const start = joinState(
    splitState(given, given.start).map((word, index) => (indices.includes(index) ? word : 0n)),
    given.widths,
  );
  const assumption = indices.length > 0 ? 'with the indices that the design starts from' : undefined;
  return { machine: hidden(given, start), analysed: hidden(machine, start), retimed, assumption };
}

/** Where the output is a function of the new words, the machine that makes the same keystream from one step later. */
function stepLater(machine: Machine): Machine | undefined {
  const output = machine.outputs && hasNoControl(machine) ? ofNextState(machine.outputs[0], machine) : undefined;
  return output && { ...machine, outputs: [output] };
}

function belowModuli(form: Unanalysed): Unanalysed[] {
  const plain = plainModuli(form.analysed);
  const restriction = plain && { text: 'below the modulus', bits: stateBits(form.machine), reduced: plain.reduced };
  return plain ? [{ ...form, analysed: plain.machine, restriction }] : [];
}

function withNarrowWords(form: Unanalysed): Unanalysed[] {
  const narrow = narrowed(form.analysed);
  if (!narrow) return [];
  // The register of an LFSR comes after the words.
  const kept = narrow.kept | (-1n << BigInt(stateBits(form.machine)));
  const bits = stateBits(secretWords(form.machine));
  const restriction = {
    text: 'with 0 in the bits that the step keeps at 0',
    bits,
    reduced: (state: bigint) => state & kept,
  };
  return [{ ...form, analysed: narrow.machine, restriction }];
}

function analysed({ analysed: machine, ...form }: Unanalysed): MachineForm[] {
  const secrets = secretsOf(machine);
  return secrets ? [{ ...form, secrets }] : [];
}

/**
 * In the order to try them, and none if the step is too large. A first step that cannot be undone hides the start, and
 * need not hide what follows.
 */
export function formsOf(machine: Machine): MachineForm[] {
  const later = stepLater(machine);
  const whole = [withoutStart(machine, false), ...(later ? [withoutStart(later, true)] : [])];
  const [modular, general] = [whole.flatMap(belowModuli).flatMap(analysed), whole.flatMap(analysed)];
  const isNarrower = ({ secrets, retimed }: MachineForm): boolean =>
    general.some((form) => form.retimed === retimed && secrets.bits < form.secrets.bits);
  const narrow =
    modular.length > 0 || general.length === 0 ? [] : whole.slice(-1).flatMap(withNarrowWords).flatMap(analysed);
  return [...modular, ...general, ...narrow.filter(isNarrower)];
}
