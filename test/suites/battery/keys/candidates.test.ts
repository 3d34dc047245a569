import { keyCandidates, parameterCandidates } from '../../../../suites/battery/keys/candidates';

const weight = (key) => [...BigInt(`0x${key}`).toString(2)].filter((digit) => digit === '1').length;

test('keys are distinct, half of them are random, and the rest have the structure that they name', () => {
  const candidates = keyCandidates(16, 100, 1);
  const keysOf = (name) => candidates.filter(({ kind }) => kind === name).map(({ key }) => key);
  const kinds = {
    zero: (key) => weight(key) === 0,
    'all ones': (key) => weight(key) === 128,
    'low weight': (key) => weight(key) <= 3,
    'high weight': (key) => weight(key) >= 125,
    'repeated byte': (key) => /^(..)\1{15}$/.test(key),
    'repeated word': (key) => /^(.{8})\1{3}$/.test(key),
    'equal halves': (key) => /^(.{16})\1$/.test(key),
    random: (key) => Math.abs(weight(key) - 64) < 30,
  };
  for (const [kind, holds] of Object.entries(kinds))
    expect([kind, ...new Set(keysOf(kind).map(holds))]).toEqual([kind, true]);
  expect(new Set(candidates.map(({ key }) => key)).size).toBe(100);
  expect(keysOf('random').length).toBeGreaterThanOrEqual(49);
});

test('the seed decides the keys, and a longer sweep extends a shorter one', () => {
  expect(keyCandidates(10, 20, 1).slice(0, 8)).toEqual(keyCandidates(10, 8, 1));
  expect(keyCandidates(10, 8, 2)).not.toEqual(keyCandidates(10, 8, 1));
});

test('a small space is swept once', () => {
  expect(keyCandidates(1, 1000, 1)).toHaveLength(256);
  const sets = parameterCandidates(50, (index) => ({ A: String(1 + (index % 4)), B: '7' })).map(({ set }) => set);
  expect(sets.map(({ A, B }) => `${A} ${B}`).sort()).toEqual(['1 7', '2 7', '3 7', '4 7']);
});
