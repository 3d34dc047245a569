import { type Command, Option } from 'commander';
import { InputError } from '../../../generators/errors';
import type { Result } from '../../../reports/report';
import type { Context } from '../../../suites/core/context';
import { bitsFromBytes } from '../../../suites/measures/bits';
import { MEASURE_LIMITS, measureBits } from '../../../suites/measures/findings';
import { addReportFlags, type ReportFlags } from '../flags';
import { type Format, FORMATS, openInput } from '../../load/input';
import { runAndReport } from '../reporting';

interface Flags extends ReportFlags {
  readonly periodic?: boolean;
  readonly format?: Format;
}

async function measureFile(path: string, { periodic = false, format }: Flags, context: Context): Promise<Result> {
  const input = await openInput(path, { format, warn: context.warn });
  const bytes = new Uint8Array(MEASURE_LIMITS.input / 8 + 1);
  await input.read(bytes).finally(input.close);
  if (input.bits > MEASURE_LIMITS.input) {
    const limit = `2^${Math.log2(MEASURE_LIMITS.input)} bits`;
    throw new InputError(`${input.name} is too long: the limit is ${limit}. \`tcheck battery\` takes any length.`);
  }
  const outcome = measureBits(bitsFromBytes(bytes, input.bits), periodic, context);
  return { subject: { name: input.name }, input: input.summary(), ...outcome };
}

export function configure(command: Command): void {
  command
    .argument('<file>', 'raw bytes, 0/1 text, hex or a dieharder file; - for standard input')
    .option('--periodic', 'the bits are one whole period')
    .addOption(new Option('--format <format>', 'how to read the file (default: detected)').choices(FORMATS));
  addReportFlags(command).action((path: string, flags: Flags) =>
    runAndReport(flags, (context) => measureFile(path, flags, context)),
  );
}
