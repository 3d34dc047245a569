import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededBytes } from '../../suites/core/random';
import { CLI, ROOT, scratch } from '../support/cli';

const RNG = join(ROOT, 'examples/generators/rng.c');

const DESIGN = 'kind: t-function\nbits: 32\nkeyBytes: 4\nsetup: { x: k0 }\nupdate: x + (x*x | 5)\n';

function cipherFiles() {
  const cwd = scratch({ 'design.yaml': DESIGN });
  const exported = (to) => execFileSync(process.execPath, [CLI, 'export', 'design.yaml', '--to', to], { cwd });
  return { 'design.yaml': DESIGN, 'cipher.c': exported('c'), 'vectors.txt': exported('vectors') };
}

/** A folder with the files that the examples of a command name. */
export function exampleFolder(command) {
  return scratch({
    'rng.c': readFileSync(RNG, 'utf8'),
    'keystream.bin':
      command === 'predict'
        ? execFileSync(process.execPath, [CLI, 'stream', RNG, '--bytes', '4096'])
        : seededBytes('keystream', 4096),
    'numbers.txt': new Uint32Array(seededBytes('numbers', 400).buffer).join('\n'),
    'period.txt': '0001011100',
    'cipher.js': 'export default { state: { bits: 8, step: (x) => (x + 1n) & 255n } };',
    ...(['compare', 'export'].includes(command) && cipherFiles()),
    ...(command === 'run' && { 'plan.yaml': 'jobs:\n  - check: rng.c\n' }),
  });
}
