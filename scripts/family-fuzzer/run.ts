// node dist/scripts/family-fuzzer/run.js [COUNT] [FIRST SEED]
import { tryFamily } from './compare';

const REPORT_EVERY = 2000;

async function run(count: number, first: number): Promise<void> {
  const tally = {
    families: 0,
    pass: 0,
    fail: 0,
    unknown: 0,
    shares: 0,
    conditions: 0,
    suggestions: 0,
    disagreements: 0,
  };
  for (let seed = first; seed < first + count; seed++) {
    const { finding, disagreement } = await tryFamily(seed).catch((error: Error) => ({
      finding: undefined,
      disagreement: `seed ${seed}: ${error.stack}`,
    }));
    if (disagreement) console.log(disagreement);
    const { status, values, suggestion } = finding ?? {};
    tally[status === 'pass' || status === 'fail' ? status : 'unknown']++;
    const counted = {
      families: true,
      shares: values?.share,
      conditions: values?.condition,
      suggestions: suggestion,
      disagreements: disagreement,
    };
    for (const [name, isOne] of Object.entries(counted)) if (isOne) tally[name as keyof typeof counted]++;
    if (tally.families % REPORT_EVERY === 0 || tally.families === count) console.log(JSON.stringify(tally));
  }
  process.exitCode = tally.disagreements > 0 ? 1 : 0;
}

void run(Number(process.argv[2] ?? 1000), Number(process.argv[3] ?? 0));
