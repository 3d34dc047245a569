import { writeFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DESIGNS } from '../../generators/catalogue';
import { constantsOf } from '../../generators/design/formulas';
import { resolveDesign } from '../../generators/design/resolve';
import type { DesignSpec, FormulaSpec } from '../../generators/design/spec';
import { quietContext } from '../../suites/core/context';
import { checkEveryKey } from '../../suites/exact/every-key';
import { readSpace } from '../../suites/fuzz/parameters/space';
import { KEYED_C, keyedCipher, keyedWreath, SEEDED_C } from '../keyed-ciphers';
import { type Benchmark, type Row, SCRATCH, TCHECK, timed } from '../measure';

const FORMULAS: readonly (readonly [string, number])[] = [
  ['x + (x*x | C)', 64],
  ['x + (x*x | C | 7)', 128],
  ['A*x + B*7', 64],
  ['(x ^ B) * (A | 3)', 64],
  ['A*x*x + B*x + 7', 256],
  ['((x + A) ^ B) + 8', 64],
  ['1 + x + 2*((((x + 1) ^ A) * ((x + 1) | B)) - ((x ^ A) * (x | B)))', 64],
  ['(x + 1) ^ (((x + 1) ^ x) & D & (7 << 46))', 64],
];
/** A number in a formula that is no count, exponent or index. */
const LITERAL = /(?<!(?:\*\*|<<|>>|,)\s*|\w)(?:0x[\da-f]+|\d+)\b/gi;

function timeRow(): Row {
  const files = {
    'sound.c': keyedCipher(KEYED_C.sound),
    'half.c': keyedCipher(KEYED_C.halfTheKeys),
    'rare.c': keyedCipher(KEYED_C.oneKeyInMany),
    'wreath.json': JSON.stringify(keyedWreath()),
    'seeded.c': SEEDED_C,
  };
  mkdirSync(SCRATCH, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(SCRATCH, name), text);
  const freeIn = (formula: string): string =>
    [...new Set(formula.match(/[A-D]/g))].map((name) => `--free ${name}=any`).join(' ');
  const cases = [
    ...FORMULAS.map(
      ([formula, bits]) => `--expr '${formula}' --bits ${bits} ${freeIn(formula)} --only update/single-cycle`,
    ),
    ...Object.keys(files).map(
      (name) => `${name}${name === 'seeded.c' ? " --init 'seed(KEY)'" : ''} --for-all --only state/period`,
    ),
  ];
  const slowest = Math.max(...cases.map((flags) => timed(`${TCHECK} check ${flags}`).cpu));
  return {
    work: `check --for-all, the slowest of ${cases.length} formulas and ciphers`,
    measured: `${slowest.toFixed(2)} s of CPU`,
    target: 'under 5 s',
    met: slowest < 5,
  };
}

/** The design with a parameter for each number in its formulas, and the names of all its constants. */
function withNamedConstants(spec: FormulaSpec): { named: DesignSpec; names: string[] } {
  const params = { ...spec.params };
  const inText = (text: string): string =>
    text.replace(LITERAL, (literal) => {
      const name = `L${Object.keys(params).length}`;
      params[name] = literal;
      return name;
    });
  const inAll = (value: unknown): unknown =>
    typeof value === 'string'
      ? inText(value)
      : Array.isArray(value)
        ? value.map(inAll)
        : Object.fromEntries(Object.entries(value as object).map(([name, text]) => [name, inAll(text)]));
  const entries = Object.entries(spec).map(([key, value]) => [
    key,
    ['update', 'output', 'functions', 'let'].includes(key) ? inAll(value) : value,
  ]);
  const named = { ...Object.fromEntries(entries), params, expect: undefined } as FormulaSpec;
  const control = 'control' in spec && Array.isArray(spec.control) ? spec.control.map((_, step) => `c_${step}`) : [];
  return { named, names: [...Object.keys(constantsOf(named)), ...control] };
}

/** Each constant is freed alone, and then all together. */
async function reachRow(): Promise<Row> {
  const tally = { families: 0, decided: 0, exact: 0 };
  for (const spec of Object.values(DESIGNS)) {
    if (spec.kind === 'c' || spec.bits !== 64) continue;
    const { named, names } = withNamedConstants(spec);
    const design = resolveDesign(named);
    const only = ['update', 'state/period', ...(design.machine.outputs ? ['output/balanced'] : [])];
    for (const group of [...names, ...(names.length > 1 ? [names.join()] : [])]) {
      const free = { ...readSpace({ [group]: 'any' }, 64), everyKey: true };
      const findings = await checkEveryKey(design, free, quietContext({ only }));
      const open = findings.filter(({ status }) => status === 'unknown');
      tally.families++;
      if (open.length === 0) tally.decided++;
      if (open.length === 0 && findings.every(({ status, values }) => status !== 'fail' || values.share)) tally.exact++;
    }
  }
  const { families, decided, exact } = tally;
  return {
    work: "64-bit families made by freeing the catalogue's constants: update, period and balance",
    measured: `${decided} of ${families} decided, ${exact} with every share exact`,
    target: '90%',
    met: decided >= 0.9 * families,
  };
}

export const rows: Benchmark = async () => [timeRow(), await reachRow()];
