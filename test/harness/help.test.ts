import { spawnSync } from 'node:child_process';
import { COMMANDS } from '../../harness/cli/help';
import { CLI, tcheck } from '../support/cli';
import { exampleFolder } from './help-examples';

const names = Object.keys(COMMANDS);

test.each(names)('the help of %s has two or three examples', (name) => {
  expect([2, 3]).toContain(tcheck([name, '--help']).stdout.match(new RegExp(`^  tcheck ${name}\\b`, 'gm'))?.length);
});

// A worker needs Redis: help.service.test.ts runs its examples.
test.each(names.filter((name) => name !== 'worker'))('the examples of %s reach a verdict', (name) => {
  const cwd = exampleFolder(name);
  for (const [typed] of COMMANDS[name].examples) {
    const script = `"$0" "$1" ${typed}`;
    const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, CLI], { cwd, encoding: 'utf8' });
    // Some are meant to find flaws.
    const allowed = name === 'predict' ? [1] : name === 'fuzz' || typed.startsWith('battery rng.c') ? [0, 1] : [0];
    expect({ typed, stderr, good: allowed.includes(status) }).toEqual({ typed, stderr, good: true });
  }
});
