// Random designs of every kind, written as C and held against themselves.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FormulaSpec } from '../../../generators/design/spec';
import { resolveDesign } from '../../../generators/design/resolve';
import { cSourceOf } from '../../../generators/export';
import { range } from '../../../generators/range';
import { Random } from '../../../suites/core/random';

/** `hasAllOperators` adds those whose circuits are too large for a quick proof. */
export function randomDesign(seed, widths, hasAllOperators = false) {
  const random = new Random(`design ${seed}`);
  const bits: number = random.oneOf(widths);
  const number = () => String(random.bits(random.oneOf([2, bits])));
  const term = (names, depth) => {
    if (depth === 0) return random.below(5) ? random.oneOf(names) : number();
    const [a, b, count] = [term(names, depth - 1), term(names, random.below(depth)), random.below(bits)];
    const plain = [...'+-*&|^+^'].map((operator) => `(${a} ${operator} ${b})`);
    const usual = [
      `~${a}`,
      `(${a} >> ${count})`,
      `(${a} << ${count})`,
      `rotl(${a}, ${count})`,
      `S[${a}]`,
      ...(names.includes('x') ? [`g(${a})`, `h(${a})`] : []),
      `(${a} < ${b})`,
      `(${a} == ${b})`,
    ];
    const varying = `(${names[0]} + ${b} & 63)`;
    const rare = [
      `rev(${a})`,
      `clz(${a})`,
      `ctz(${a})`,
      `popcount(${a})`,
      `binom(${a}, ${2 + random.below(6)})`,
      `(${a} / (${b} | 1))`,
      `((${a} | 1)**${varying})`,
      `(${a} % ${varying})`,
      `(${a} << ${varying})`,
      `(${a} >> ${varying})`,
      `rotr(${a}, ${varying})`,
    ];
    return random.oneOf([...plain, ...usual, ...(hasAllOperators ? rare : [])]);
  };
  const [keyBytes, ivBytes] = random.oneOf([
    [0, 0],
    [1, 0],
    [5, 3],
    [16, 8],
  ]);
  const keyWords = [
    ['k', keyBytes],
    ['v', ivBytes],
  ].flatMap(([letter, bytes]) => range(Math.ceil((8 * Number(bytes)) / bits)).map((at) => `${letter}${at}`));
  const keyed = () => (keyBytes > 0 ? term(keyWords, 1) : '');
  const lfsr = {
    polynomial: random.oneOf([
      [7, 1, 0],
      [31, 3, 0],
      [64, 4, 3, 1, 0],
      [127, 63, 0],
    ]),
    start: 5,
  };
  const control = random.oneOf<unknown>([{ lfsr }, range(3).map(number)]);
  const formula = (...names) => term([...names, 'C', 'D'], 3);
  const own = random.oneOf<() => Record<string, unknown>>([
    () => ({ kind: 't-function', let: { mix: formula('x') }, update: 'x + mix + 1', output: formula('x', 'mix') }),
    () => ({ kind: 'wreath', control, update: `x + c + ${formula('x', 'c')}`, output: formula('x', 'c') }),
    () => ({ kind: 'wreath', update: [formula('x'), formula('x')], output: [formula('x'), 'x'] }),
    () => ({ kind: 'multiword', words: ['x', 'y'], control, update: [formula('x', 'y', 'c'), formula('y', 'x')] }),
    () => ({
      kind: 'abc',
      lfsr,
      a: range(3).map(number),
      b: range(2).map(number),
      d: number(),
      weights: range(bits).map(number),
    }),
  ])();
  const hasRegister = own.kind === 'abc' || (own.control && !Array.isArray(own.control));
  const register = hasRegister && { lfsr: range(Math.min(3, Math.ceil(lfsr.polynomial[0] / bits))).map(keyed) };
  return {
    bits,
    ...(own.kind !== 'abc' && { params: { C: number(), D: number() } }),
    ...(own.kind !== 'abc' && { functions: { g: 'x ^ (2*x + 1)', h: 'g(x + C) - g(x >> 1)' } }),
    tables: { S: range(4).map(number) },
    start: number(),
    discard: random.below(3),
    ...(own.output !== undefined && random.below(2) && { outputBits: 1 + random.below(bits) }),
    ...(keyBytes > 0 && {
      keyBytes,
      ivBytes,
      setup: { x: keyed(), [own.kind === 'abc' ? 'a0' : 'C']: keyed(), ...register },
    }),
    ...own,
  } as FormulaSpec;
}

export function exported(spec, name = 'design') {
  const design = resolveDesign(spec);
  return cSourceOf(design, design.spec as FormulaSpec, name);
}

/** Key byte i is 37·i + 1, and IV byte i is 91·i + 2. */
export function keyingOf({ keyBytes = 0, ivBytes = 0 }) {
  const hex = (length, step, first) => Buffer.from(range(length).map((at) => step * at + first)).toString('hex');
  return { key: hex(keyBytes, 37, 1), iv: hex(ivBytes, 91, 2) };
}

const MAIN = `#include <stdio.h>
int main(void) {
  static uint8_t key[64], iv[64], out[203];
  ECRYPT_ctx ctx;
  for (int i = 0; i < 64; i++) key[i] = (uint8_t)(37 * i + 1), iv[i] = (uint8_t)(91 * i + 2);
  ECRYPT_init();
  ECRYPT_keysetup(&ctx, key, ECRYPT_MAXKEYSIZE, ECRYPT_MAXIVSIZE);
  ECRYPT_ivsetup(&ctx, iv);
  ECRYPT_keystream_bytes(&ctx, out, ECRYPT_BLOCKLENGTH);
  ECRYPT_decrypt_bytes(&ctx, out + ECRYPT_BLOCKLENGTH, out + ECRYPT_BLOCKLENGTH, sizeof out - ECRYPT_BLOCKLENGTH);
  return fwrite(out, 1, sizeof out, stdout) != sizeof out;
}
`;

/** The first 203 bytes. Any warning of gcc throws. */
export function underGcc(code, folder) {
  writeFileSync(join(folder, 'cipher.c'), code + MAIN);
  execFileSync('gcc', ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Werror', 'cipher.c', '-o', 'cipher'], {
    cwd: folder,
  });
  return new Uint8Array(execFileSync(join(folder, 'cipher')));
}

/** One operator or number of the step, the output or the setup becomes another. */
export function withPlantedChange(code, seed) {
  const random = new Random(`change ${seed}`);
  const [from, to] = [code.indexOf('static void step'), code.indexOf('void ECRYPT_keystream_bytes')];
  const lines = [...code.slice(from, to).matchAll(/^ +(?:return|ctx->\w+ =|const word t\d+ =).*/gm)];
  const sites = lines.flatMap((line) =>
    [...line[0].matchAll(/ [-+^|] |\b\d+u\b/g)].map((site) => [from + line.index + site.index, site[0]]),
  );
  if (sites.length === 0) return undefined;
  const [at, text] = random.oneOf<[number, string]>(sites as never);
  const changed = /\d/.test(text)
    ? `${parseInt(text) ^ 1}u`
    : text === ' + '
      ? ' - '
      : text === ' - '
        ? ' + '
        : text === ' ^ '
          ? ' | '
          : ' ^ ';
  return code.slice(0, at) + changed + code.slice(at + text.length);
}
