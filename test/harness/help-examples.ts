import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededBytes } from '../../suites/core/random';
import { ROOT, scratch } from '../support/cli';

/** A folder with the files that the examples of a command name. */
export function exampleFolder(command) {
  return scratch({
    'rng.c': readFileSync(join(ROOT, 'examples/generators/rng.c'), 'utf8'),
    'keystream.bin': seededBytes('keystream', 4096),
    'numbers.txt': new Uint32Array(seededBytes('numbers', 400).buffer).join('\n'),
    'period.txt': '0001011100',
    'cipher.js': 'export default { state: { bits: 8, step: (x) => (x + 1n) & 255n } };',
    ...(command === 'run' && { 'plan.yaml': 'jobs:\n  - check: rng.c\n' }),
  });
}
