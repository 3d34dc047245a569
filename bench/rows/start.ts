// What the command costs when there is next to nothing to do.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Benchmark, inTurns, SCRATCH, TCHECK } from '../measure';

const REPEATS = 10;
const MOST_TIMES_NODE = 6;

export const rows: Benchmark = () => {
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(join(SCRATCH, 'line.c'), 'unsigned x = 1; unsigned next(void) { return x += x * x | 5; }\n');
  const commands = [`"${process.execPath}" -e 0`, `${TCHECK} check line.c`];
  const repeated = commands.map((command) => Array<string>(REPEATS).fill(command).join(' && '));
  const [node, ours] = inTurns(repeated, 'cpu').map(({ cpu }) => cpu / REPEATS);
  return [
    {
      work: '`check` of one line of C, in CPU time',
      measured: `${ours.toFixed(2)} s, node -e 0 ${node.toFixed(2)} s: ${(ours / node).toFixed(1)} times`,
      target: `under ${MOST_TIMES_NODE} times`,
      met: ours < MOST_TIMES_NODE * node,
    },
  ];
};
