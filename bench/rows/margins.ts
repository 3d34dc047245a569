// The margins that docs/keys.md gives.
import { join } from 'node:path';
import type { MarginValues } from '../../suites/battery/keys/margin-values';
import { type Benchmark, type Row, TCHECK, timed } from '../measure';

const design = (name: string): string => `"${join(__dirname, '..', 'setup', `${name}.yaml`)}"`;

const CIPHERS = [
  ['ChaCha', design('chacha'), 'ROUNDS=3..5'],
  ['Salsa20', design('salsa'), 'ROUNDS=4..6'],
  ['Trivium', design('trivium'), 'CLOCKS=640..704:32'],
  ['Trivium with 2^30 setups', design('trivium'), 'CLOCKS=672..768:32 --max-work 2^30'],
  ['`mir-1`', 'mir-1', 'ROUNDS=2..8'],
  ['`tsc-4`', 'tsc-4', 'ROUNDS=1..8'],
  ['`abc-v3`', 'abc-v3', 'ROUNDS=0..8'],
];

function marginOf([cipher, subject, flags]: string[]): Row {
  const { cpu, stdout } = timed(`${TCHECK} battery ${subject} --rounds ${flags} --only keys/margin --json`);
  const [{ values }] = (JSON.parse(stdout) as { findings: { values: MarginValues }[] }).findings;
  const tests = values.tests.filter(({ broken }) => broken !== null).map(({ id, broken }) => `${id} ${broken}`);
  const measured = `${values.broken ?? 'none'} of ${values.own} (${tests.join(', ')}), ${cpu.toFixed(0)} s of CPU`;
  return { work: `the margin of ${cipher}, \`--rounds ${flags}\``, measured, target: '' };
}

export const rows: Benchmark = () => CIPHERS.map(marginOf);
