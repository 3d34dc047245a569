import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Benchmark, type Row, SCRATCH, TCHECK, timed } from '../measure';

const PIPED_BYTES = 2 ** 31;
const READER = `
  require(${JSON.stringify(join(__dirname, '..', '..', 'dist', 'harness', 'load', 'input'))})
    .openInput('-', { warn() {} })
    .then(async (input) => {
      for (const block = new Uint8Array(1 << 20); await input.read(block); );
    });`;

function pipeRow(): Row {
  writeFileSync(join(SCRATCH, 'reader.js'), READER);
  const [ours, cat] = [`"${process.execPath}" reader.js`, 'cat > /dev/null'].map(
    (reader) => timed(`dd if=/dev/zero bs=1M count=${PIPED_BYTES / 2 ** 20} status=none | ${reader}`).cpu,
  );
  const speed = (PIPED_BYTES / 1e9 / ours).toFixed(1);
  return {
    work: 'reading a raw pipe, with its writer',
    measured: `${speed} GB/s, ${(cat / ours).toFixed(2)} × cat`,
    target: '',
  };
}

function measureRow(logBits: number, flags: string): Row {
  writeFileSync(join(SCRATCH, 'bits.bin'), createHash('shake128', { outputLength: 2 ** logBits / 8 }).digest());
  const { cpu, megabytes } = timed(`${TCHECK} measure bits.bin ${flags}`);
  const work = `${`measure ${flags}`.trim()}, 2^${logBits} random bits`;
  return { work, measured: `${cpu.toFixed(1)} s, ${megabytes.toFixed(0)} MB`, target: '' };
}

export const rows: Benchmark = () => {
  mkdirSync(SCRATCH, { recursive: true });
  return [pipeRow(), measureRow(20, ''), measureRow(22, '--periodic'), measureRow(27, '')];
};
