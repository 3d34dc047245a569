import { type Benchmark, type Row, TCHECK, timed } from '../measure';

const SEEDS = [1, 2, 3, 4, 5];
const LIMIT_SECONDS = 300;

interface Leak {
  readonly id: string;
  readonly values: { readonly bit?: number; readonly weakClass?: { readonly conditions: readonly string[] } };
}

function rediscovery(): Row {
  const runs = SEEDS.map((seed) => {
    const { cpu, stdout } = timed(
      `rm -rf corpus; ${TCHECK} fuzz abc-v3 --time 5m --seed ${seed} --jobs 1 --corpus corpus --json`,
    );
    const leak = (JSON.parse(stdout) as { findings: Leak[] }).findings.find(({ id }) => id === 'declared/lfsr-leak');
    return {
      cpu,
      found: leak?.values.bit === 16 && leak.values.weakClass?.conditions.join() === 'e_0..e_30 are all even',
    };
  });
  const found = runs.filter((run) => run.found).length;
  const slowest = Math.max(...runs.map(({ cpu }) => cpu));
  return {
    work: '`fuzz abc-v3` finds the all-even class',
    measured: `on ${found} of ${SEEDS.length} seeds, in at most ${slowest.toFixed(1)} s of CPU`,
    target: `${LIMIT_SECONDS} s`,
    met: found === SEEDS.length && slowest < LIMIT_SECONDS,
  };
}

function keystream(name: string, mebibytes: number): Row {
  const { cpu } = timed(`${TCHECK} stream ${name} --bytes ${mebibytes}MiB > /dev/null`);
  return { work: `\`stream ${name}\``, measured: `${((mebibytes * 2 ** 20) / 1e6 / cpu).toFixed(0)} MB/s`, target: '' };
}

export const rows: Benchmark = () => [
  rediscovery(),
  keystream('abc-v3', 2048),
  keystream('tsc-4', 128),
  keystream('mir-1', 2048),
];
