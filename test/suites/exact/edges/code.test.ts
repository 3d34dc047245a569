// A state update given as code.
import { quietContext } from '../../../../suites/core/context';
import { checkStateStep } from '../../../../suites/exact/plugin';
import { enumerateBalance, enumerateUpdate, sampleUpdate } from '../../../../suites/exact/plugin/decisions';

const ofTable = (table) => enumerateUpdate({ step: (state) => BigInt(table[Number(state)]) }, Math.log2(table.length));
const verdictsOf = (decisions) => Object.values(decisions).map(({ verdict, firstBadBit }) => firstBadBit ?? verdict);

test.each([
  [
    [1, 2, 3, 4, 5, 6, 7, 0],
    ['holds', 'holds', 'holds'],
  ],
  [
    [1, 2, 3, 0, 5, 6, 7, 4],
    ['holds', 'holds', 2],
  ],
  [
    [1, 2, 3, 0, 5, 6, 3, 4],
    ['holds', 2, 2],
  ],
  [
    [0, 1, 0, 1, 4, 5, 4, 5],
    ['holds', 1, 0],
  ],
  [
    [0, 2, 0, 2],
    ['holds', 0, 0],
  ],
  [
    [2, 3, 1, 0],
    ['refuted', 'holds', 'holds'],
  ],
  [
    [1, 2, 3, 4, 5, 6, 7, 2],
    ['refuted', 'refuted', 'refuted'],
  ],
])('the table %j is a T-function, a bijection and a single cycle, or has a first bad bit: %j', (table, verdicts) => {
  expect(verdictsOf(ofTable(table))).toEqual(verdicts);
});

test('each refutation of a table has its witness', () => {
  const { compatible, bijective, singleCycle } = ofTable([1, 2, 3, 4, 5, 6, 7, 2]);
  expect(compatible.witness).toEqual({ inputs: ['3', '7'], images: ['4', '2'] });
  expect(bijective.witness).toEqual({ inputs: ['1', '7'], image: '2', modulus: '8' });
  expect(singleCycle.witness).toEqual({ state: '2', returnsAfter: '6', modulus: '8' });
  expect(ofTable([3, 1, 3, 1]).bijective.witness).toEqual({ inputs: ['0', '1'], image: '1', modulus: '2' });
});

test('a sample refutes a leak of the top bit into the next, and proves nothing', () => {
  const sampled = (step) => verdictsOf(sampleUpdate({ bits: 40, step }));
  expect(sampled((state) => state)).toEqual(['unknown', 'unknown', 'unknown']);
  expect(sampled((state) => state ^ ((state >> 39n) << 38n))).toEqual(['refuted', 'unknown', 'unknown']);
  expect(sampled((state) => state ^ ((state >> 1n) & 1n))).toEqual(['refuted', 'unknown', 'unknown']);
});

test('an output is balanced only if it takes every value equally often', () => {
  expect(enumerateBalance((state) => state, 2, 2).verdict).toBe('holds');
  expect(enumerateBalance((state) => state, 2, 3).witness).toEqual({ bits: 2, outputBits: 3 });
  const witness = { word: '0', count: 3, rareWord: '1', rareCount: 1 };
  expect(enumerateBalance((state) => BigInt(state === 3n), 2, 1).witness).toEqual(witness);
});

async function checked(code, only, options = {}) {
  const { findings } = await checkStateStep(code, quietContext({ only }), options);
  return findings.map(({ id, status, evidence, bits }) => `${id} ${status} ${evidence} ${bits}`);
}
const increment = (state, bits) => BigInt.asUintN(bits, state + 1n);

test('small code is enumerated, and its output is judged as a mixed one', async () => {
  const code = { bits: 4, scalable: true, step: increment, output: (state) => state >> 2n, outputBits: () => 2 };
  expect(
    await checked(code, [
      'update/single-cycle',
      'state/half-period',
      'output/balanced',
      'output/uniform',
      'output/half-period',
    ]),
  ).toEqual([
    'update/single-cycle pass exhaustive 4',
    'state/half-period pass exhaustive 4',
    'output/balanced pass exhaustive 4',
    'output/uniform pass exhaustive 4',
    'output/half-period note exhaustive 4',
  ]);
  expect(await checked({ bits: 4, step: increment }, ['output'])).toEqual([]);
});

test('without proofs, a walk goes on for as long as it takes', async () => {
  const code = { bits: 40, step: (state) => (state + 1n) % 300_000n };
  expect(await checked(code, ['update/single-cycle'], { proofs: false })).toEqual([
    'update/single-cycle fail exhaustive 40',
  ]);
  expect(await checked(code, ['update/single-cycle'])).toEqual(['update/single-cycle unknown sampled undefined']);
});

test('a start that never comes back is a tail, where the code is no bijection', async () => {
  expect(await checked({ bits: 3, step: () => 5n }, ['state/period'])).toEqual(['state/period fail exhaustive 3']);
});

describe('wide code', () => {
  /** Its start is a fixed point at 64 bits, so that no long walk is needed. */
  const stuck = {
    bits: 64,
    step: (state, bits) => (bits === 64 ? state : increment(state, bits)),
    output: (state) => state,
  };
  const only = ['update/bijective', 'update/single-cycle', 'state/period', 'output/balanced'];

  test('keeps what a walk shows, and takes only the rest from a smaller width', async () => {
    const failures = ['update/single-cycle fail exhaustive 64', 'state/period fail exhaustive 64'];
    for (const [scalable, open] of [
      [true, 'unknown reduced 12'],
      [false, 'unknown sampled undefined'],
    ]) {
      expect(await checked({ ...stuck, scalable }, only)).toEqual([
        `update/bijective ${open}`,
        ...failures,
        `output/balanced ${open}`,
      ]);
    }
  });

  test('does not fail because a smaller width does, whose words are not its low bits', async () => {
    const code = { bits: 30, scalable: true, step: (state, bits) => (bits === 30 ? state + 1n : state) };
    expect(await checked(code, ['state/uniform'])).toEqual(['state/uniform unknown reduced 12']);
  });
});
