import { proveEqual } from '../../../suites/compare/proof';
import { EQUAL_PAIRS } from './pairs';
import { compared, expectTrueWitness, seeded, systemsOf } from './support';

describe('optimised code', () => {
  it.each(EQUAL_PAIRS)('is proved equal through %s', (_, left, right) => {
    expect(proveEqual(systemsOf(seeded(left), seeded(right)), 1).kind).toBe('proved');
  });

  it('is not proved equal once a carry between its halves can be lost', async () => {
    const [, left, right] = EQUAL_PAIRS.find(([title]) => title === 'a word in halves')!;
    const [a, b] = [seeded(left), seeded(right.replace('(cl < 0x7f4a7c15)', '(cl < 0x7f4a7c14)'))];
    await expectTrueWitness(a, b, await compared(a, b));
  });
});

describe('a difference in one state of 2^32', () => {
  const design = {
    kind: 'wreath',
    bits: 32,
    keyBytes: 12,
    control: { lfsr: { polynomial: [31, 3, 0] } },
    update: 'c + x + (x*x | C)',
    output: 'rotl(x * 69069, 11) + c',
    setup: { C: 'k0 | 5', x: 'k1', lfsr: 'k2 | 1' },
  };

  it.each([
    ['the step', { update: `${design.update} + (x + C == 0x1234abcd)` }, 0],
    ['a step of the warm-up', { update: `${design.update} + (x + C == 0x1234abcd)` }, 8],
    ['the output after a warm-up', { output: `${design.output} + (x == 0x1234abcd)` }, 8],
    ['the setup', { setup: { ...design.setup, x: 'k1 + ((k0 ^ k2) == 0x1234abcd)' } }, 8],
  ])('is found in %s, with a key', async (_, change, discard) => {
    const [left, right] = [
      { ...design, discard },
      { ...design, discard, ...change },
    ];
    await expectTrueWitness(left, right, await compared(left, right));
  });

  it('is no difference if no key can reach it', async () => {
    const changed = { ...design, update: `${design.update} + (C == 0x1234abc8)` };
    expect(await compared(design, changed)).toMatchObject({ status: 'pass', evidence: 'proved' });
  });

  it('is shown as a state if the way there is too long', async () => {
    const counter = (mask) => ({ kind: 't-function', bits: 64, update: `(x + 1) & ${mask}`, output: 'x * 69069' });
    const { status, values } = await compared(counter(-1), counter(0xffffffff));
    expect([status, values.states]).toEqual(['unknown', [{ x: '0xffffffff' }, { x: '0xffffffff' }]]);
  });
});

describe('a failure names the word and its line', () => {
  const code = `static unsigned a, b;
void seed(unsigned long key) {
  a = key;
  b = key >> 32;
}
unsigned next(void) {
  a += a * a | 5;
  b = b * 5 + a;
  return a ^ b >> 3;
}`;

  it.each([
    ['key >> 32', 'key >> 32 & ~1024', { stage: 'setup', words: ['b', 'z'], places: ['code:4', 'code:4'] }],
    ['* 5 + a', '* 5 - a', { stage: 'step', words: ['b', 'z'], places: ['code:8', 'code:8'] }],
    ['>> 3;', '>> 4;', { stage: 'output' }],
  ])('where %s became %s', async (from, to, site) => {
    const [left, right] = [seeded(code), seeded(code.replace(from, to).replace(/\bb\b/g, 'z'))];
    const finding = await compared(left, right);
    expect(finding.values).toMatchObject(site);
    await expectTrueWitness(left, right, finding);
  });
});
