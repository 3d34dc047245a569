import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KEYED_C, keyedCipher, keyedWreath } from '../../../bench/keyed-ciphers';
import { DESIGNS } from '../../../generators/catalogue';
import type { DesignSpec } from '../../../generators/design/spec';
import { renderGp } from '../../../reports/appendix/gp';
import { renderProofsTex } from '../../../reports/appendix/tex';
import { scratch } from '../../support/cli';
import { reportOn } from './report';

const folder = scratch();

/** What went wrong, if anything did. */
function compile(tex: string): string[] {
  writeFileSync(join(folder, 'proofs.tex'), tex);
  const { status, error } = spawnSync(
    'pdflatex',
    ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', 'proofs.tex'],
    { cwd: folder },
  );
  if (error) throw error;
  const log = readFileSync(join(folder, 'proofs.log'), 'latin1');
  const spills = [...log.matchAll(/Overfull \\hbox \((\d+)/g)].filter(([, points]) => Number(points) > 30);
  return [...(status === 0 ? [] : [log.slice(-1000)]), ...spills.map(([line]) => line)];
}

function gp(script: string): number | null {
  writeFileSync(join(folder, 'proofs.gp'), script);
  const { status, error } = spawnSync('gp', ['-q', 'proofs.gp'], { cwd: folder, input: '' });
  if (error) throw error;
  return status;
}

const THREE_PARTS: DesignSpec = {
  kind: 'c',
  code: `#include <stdint.h>
uint32_t y = 7, z = 99, s = 1;
uint32_t next(void) {
  y ^= y << 13; y ^= y >> 17; y ^= y << 5;
  z = 36969 * (z & 65535) + (z >> 16);
  s = (uint64_t)s * 48271 % 2147483647;
  return y + z + s;
}`,
};

test.each([
  ...Object.entries(DESIGNS).map(([name, spec]) => [name, spec, false] as const),
  ['three parts in C', THREE_PARTS, false] as const,
  ['a cipher in C, for every key', { kind: 'c', code: keyedCipher(KEYED_C.sound) } as DesignSpec, true] as const,
  ['a slip, for every key', keyedWreath({ C: 'k0' }), true] as const,
])(
  'the proofs of %s compile, and PARI/GP confirms them',
  async (_, spec, forAll) => {
    const report = await reportOn(spec, { forAll });
    const tex = renderProofsTex(report);
    expect(tex).toMatch(/\\begin\{result\}/);
    expect(tex).not.toMatch(/\[U\+/);
    expect(compile(tex)).toEqual([]);
    expect(gp(renderGp(report))).toBe(0);
  },
  120_000,
);

test("a user's names stay text", async () => {
  const spec = {
    ...DESIGNS.lcg,
    name: '\\input{/etc/passwd} $_^#%&}] ☃',
    params: { a_b_1: 5, α: 3 },
    update: 'α + a_b_1*x',
    free: undefined,
  };
  expect(compile(renderProofsTex(await reportOn(spec as DesignSpec, {}, ['update'])))).toEqual([]);
});

test('the script fails when any one of its constants is changed', async () => {
  const lines = renderGp(await reportOn(THREE_PARTS, {}, ['state/period'])).split('\n');
  const checks = lines.filter((line) => line.startsWith('confirm("'));
  for (const name of ['isPrimitive', 'isprime', 'hasOrder']) expect(checks.join()).toContain(name);
  for (const check of checks) {
    for (const { 0: digits, index } of check.matchAll(/(?<![\w"])\d+/g)) {
      // A base is changed to 1, since many others have its order.
      const other = check.slice(0, index).endsWith('Mod(') ? 1n : BigInt(digits) + 1n;
      const changed = check.slice(0, index) + other + check.slice(index + digits.length);
      expect([changed, gp(lines.map((line) => (line === check ? changed : line)).join('\n'))]).toEqual([changed, 1]);
    }
  }
}, 120_000);
