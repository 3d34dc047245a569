import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import type { Result } from '../../../reports/report';
import type { Context } from '../../../suites/core/context';
import { bitsFromBytes } from '../../../suites/math/bits';
import { MEASURE_LIMITS, measureBits } from '../../../suites/exact/input/findings';
import { addReportFlags, type ReportFlags } from '../flags';
import { addFileFlags, type FileFlags } from '../file-flags';
import { openInput } from '../../load/input';
import { runAndReport } from '../reporting';

interface MeasureFlags extends ReportFlags, FileFlags {
  readonly periodic?: boolean;
}

async function measureFile(path: string, flags: MeasureFlags, context: Context): Promise<Result> {
  const { periodic = false, format, column, wordBits } = flags;
  // The measures read each byte from its top bit, which would tear apart words that are packed from their lowest.
  const input = await openInput(path, { format, column, wordBits, topBitFirst: true, warn: context.warn });
  const bytes = new Uint8Array(MEASURE_LIMITS.input / 8 + 1);
  await input.read(bytes).finally(input.close);
  if (input.bits > MEASURE_LIMITS.input) {
    const limit = `2^${Math.log2(MEASURE_LIMITS.input)} bits`;
    throw new InputError(`${input.name} is too long: the limit is ${limit}. \`tcheck battery\` takes any length.`);
  }
  const outcome = measureBits(bitsFromBytes(bytes, input.bits), periodic, context);
  return { ...input.summary(), ...outcome };
}

export function configure(command: Command): void {
  addFileFlags(command)
    .argument('<file>', 'a file of bits or numbers; - for standard input')
    .option('--periodic', 'the bits are one whole period');
  addReportFlags(command).action((path: string, flags: MeasureFlags) =>
    runAndReport(flags, (context) => measureFile(path, flags, context)),
  );
}
