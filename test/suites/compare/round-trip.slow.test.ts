import { subjectOf } from '../../../generators/keystream';
import { range } from '../../../generators/range';
import { quietContext } from '../../../suites/core/context';
import { Random } from '../../../suites/core/random';
import { checkSubject } from '../../../suites/exact';
import { scratch } from '../../support/cli';
import { exported, keyingOf, randomDesign, underGcc, withPlantedChange } from './round-trip';
import { areEqual } from './soundness';
import { bytesOf, compared, expectTrueWitness } from './support';

const folder = scratch();
const asC = (code) => ({ kind: 'c', code }) as const;

describe('exported C', () => {
  it.each(range(24))("gives the design's keystream under gcc, without a warning (%i)", async (seed) => {
    const spec = randomDesign(seed, [3, 8, 13, 16, 32, 47, 64, 65, 128], true);
    expect(underGcc(exported(spec), folder)).toEqual(await bytesOf(spec, 203, keyingOf(spec)));
  });

  it.each(range(10))('is proved equal to its design (%i)', async (seed) => {
    const spec = randomDesign(seed, [8, 12, 16, 32, 64]);
    expect(await compared(spec, asC(exported(spec)))).toMatchObject({ status: 'pass', evidence: 'proved' });
  });

  it('never passes with a planted change, unless that does nothing', async () => {
    const statuses: string[] = [];
    for (let seed = 0; statuses.length < 10; seed++) {
      const spec = { ...randomDesign(seed, [8]), outputBits: undefined };
      const code =
        (spec.keyBytes ?? 0) <= 1 && !JSON.stringify(spec).includes('lfsr') && withPlantedChange(exported(spec), seed);
      if (!code) continue;
      const finding = await compared(spec, asC(code));
      statuses.push(finding.status);
      if (finding.status === 'pass') expect(areEqual(spec, asC(code))).toBe(true);
      if (finding.status === 'fail') await expectTrueWitness(spec, asC(code), finding);
    }
    expect(statuses.filter((status) => status === 'fail').length).toBeGreaterThan(3);
  });

  it.each(range(6))('reads back with the same period (%i)', async (seed) => {
    const random = new Random(`period ${seed}`);
    const [bits, params] = [random.oneOf([8, 16, 32, 64]), { C: random.bits(8), D: random.bits(5) }];
    const control = [undefined, [1, 2, 4], { lfsr: { polynomial: [7, 1, 0] } }][seed % 3];
    const kind = control ? 'wreath' : 't-function';
    const spec = {
      kind,
      bits,
      params,
      ...(control && { control }),
      update: `${control ? '2*c + ' : ''}x + (x*x | C | 5) + 4*D`,
    };
    const periods: unknown[] = [];
    for (const one of [spec, asC(exported(spec))]) {
      const { findings } = await checkSubject(subjectOf(one as never), quietContext({ only: ['state/period'] }), {
        proofs: true,
      });
      periods.push(findings.find(({ id }) => id === 'state/period')!.values.period);
    }
    expect(periods).toEqual([expect.stringMatching(/^\d+$/), periods[0]]);
  });

  it("keeps the design's names, and lets none of its text become code", async () => {
    const hostile = 'a */ int x = ; /* "b" ??/\n#error \\';
    const spec = {
      kind: 'multiword',
      description: hostile,
      bits: 32,
      words: ['int', 'é', 'ctx', 'counter'],
      params: { GOLDEN: 0x9e3779b9, UINT32_MAX: 3, t1: 9 },
      let: { square: 'counter * counter' },
      functions: { mix: 'x * x ^ GOLDEN', exp: 'mix(x) + counter', abs: 'x >> 3' },
      tables: { SBOX: [1, 2] },
      update: [
        'mix(int + é) + exp(abs(t1 + é))',
        'é ^ SBOX[ctx]',
        '(ctx + square) * (ctx + square) + UINT32_MAX',
        'counter + GOLDEN',
      ],
    };
    const code = exported(spec, hostile);
    for (const line of [
      'const word square = counter * counter;',
      'ctx->counter = GOLDEN + counter;',
      'SBOX[2]',
      'mix(int_ + xe9)',
    ]) {
      expect(code).toContain(line);
    }
    expect(underGcc(code, folder)).toEqual(await bytesOf(spec, 203));
  });
});
