// Writes a design as one file of C99 behind eSTREAM's interface. It is made from the design's family, so that it is
// the generator that the proofs are about, and it needs no header but <stdint.h>.
import type { Design, FormulaSpec } from '../design/spec';
import type { Node } from '../graph/node';
import type { Family } from '../machine/family';
import { range } from '../range';
import { controlCode } from './control';
import { spelled, WordSyntax } from './expressions';
import { helpersFor } from './helpers';
import { DesignNames, namedFamily } from './names';
import { block, commentOf, indented, stringOf } from './text';

const KEYSTREAM = `void ECRYPT_keystream_bytes(ECRYPT_ctx *ctx, uint8_t *keystream, uint32_t length) {
  while (length > 0) {
    uint8_t block[ECRYPT_BLOCKLENGTH] = {0};
    next_block(ctx, block);
    for (unsigned i = 0; i < ECRYPT_BLOCKLENGTH && length > 0; i++, length--) *keystream++ = block[i];
  }
}

void ECRYPT_encrypt_bytes(ECRYPT_ctx *ctx, const uint8_t *plaintext, uint8_t *ciphertext, uint32_t length) {
  while (length > 0) {
    uint8_t block[ECRYPT_BLOCKLENGTH] = {0};
    next_block(ctx, block);
    for (unsigned i = 0; i < ECRYPT_BLOCKLENGTH && length > 0; i++, length--) *ciphertext++ = *plaintext++ ^ block[i];
  }
}

void ECRYPT_decrypt_bytes(ECRYPT_ctx *ctx, const uint8_t *ciphertext, uint8_t *plaintext, uint32_t length) {
  ECRYPT_encrypt_bytes(ctx, ciphertext, plaintext, length);
}`;

function heading(spec: FormulaSpec, name: string): string[] {
  const { update, output } = spec.kind === 'abc' ? { update: undefined, output: undefined } : spec;
  const formulas = [
    ...Object.entries(spec.functions ?? {}).map(([own, body]) => `${own}(x) = ${body}`),
    ...Object.entries({ update, output }).flatMap(([key, texts]) =>
      [texts ?? []].flat().map((text) => `${key}: ${text}`),
    ),
  ];
  return commentOf([
    name,
    ...(spec.description ? ['', spec.description] : []),
    '',
    `A reference implementation, written by "tcheck export". Words have ${spec.bits} bits, and are packed low bit first. ` +
      'Call ECRYPT_keysetup and ECRYPT_ivsetup, and then ask for keystream. Only the last request may end within a block.',
    ...(formulas.length > 0 ? ['', ...formulas] : []),
  ]);
}

/** An unused parameter would draw a warning. */
function definition(head: string, parameters: readonly string[], body: readonly string[]): string[] {
  const unused = parameters.filter((name) => !body.some((line) => new RegExp(`\\b${name}\\b`).test(line)));
  return block(head, [...unused.map((name) => `(void)${name};`), ...body]);
}

/** One body for all steps, or one for each step of a round. */
function byPhase(bodies: readonly string[][], ending: readonly string[] = []): string[] {
  if (bodies.length === 1) return bodies[0];
  const cases = bodies.flatMap((body, at) =>
    block(at < bodies.length - 1 ? `case ${at}:` : 'default:', [...body, ...ending]),
  );
  return block('switch (ctx->phase)', cases);
}

class CWriter {
  private readonly control;
  private readonly names;
  private readonly stepNaming;
  /** The steps that give a whole number of bytes. */
  private readonly stepsPerBlock;

  constructor(
    spec: FormulaSpec,
    private readonly family: Family,
    private readonly syntax: WordSyntax,
  ) {
    this.control = controlCode(family.machine.control, syntax);
    this.names = new DesignNames(spec, family, syntax, this.control);
    this.stepNaming = this.names.ofStep();
    this.stepsPerBlock = [1, 2, 4].find((steps) => (steps * family.machine.outputBits) % 8 === 0) ?? 8;
  }

  /** The parts of the file after its heading. */
  sections(name: string): (readonly string[])[] {
    const { syntax, names } = this;
    const own = [this.step(), this.output(), this.nextBlock(), ...this.setups(), KEYSTREAM.split('\n')];
    const functions = [...names.functions.values(), ...own];
    const helpers = helpersFor(functions.flat().join('\n'), syntax.isWide);
    const constants = [...names.definitions.values()].flat();
    return [
      ['#include <stdint.h>'],
      this.macros(name),
      syntax.declarations(),
      this.context(),
      constants,
      ...helpers.map((text) => [text]),
      ...functions,
    ];
  }

  private macros(name: string): string[] {
    const { keyBytes, ivBytes, machine } = this.family;
    const sizes = Object.entries({ KEY: keyBytes, IV: ivBytes }).flatMap(([part, bytes]) => [
      `#define ECRYPT_MAX${part}SIZE ${8 * bytes}`,
      `#define ECRYPT_${part}SIZE(i) (${8 * bytes} + (i) * 8)`,
    ]);
    const blockBytes = (this.stepsPerBlock * machine.outputBits) / 8;
    return [`#define ECRYPT_NAME ${stringOf(name)}`, ...sizes, `#define ECRYPT_BLOCKLENGTH ${blockBytes}`];
  }

  private context(): string[] {
    const { names, family } = this;
    const words = [...names.keyed.map(({ variable }) => variable.name), ...family.machine.words];
    const fields = words.map((name) => `${this.syntax.storage} ${names.field(name)};`);
    const key = family.keyBytes > 0 ? [`uint8_t key[${family.keyBytes}];`] : [];
    return ['typedef struct {', ...indented([...key, ...fields, ...this.control.fields]), '} ECRYPT_ctx;'];
  }

  private step(): string[] {
    const { machine } = this.family;
    const bodies = machine.updates.map((roots) => {
      const { statements, values } = spelled(this.syntax, roots, this.stepNaming);
      const stores = values.map(
        (value, at) => `ctx->${this.names.field(machine.words[at])} = ${this.syntax.exact(value)};`,
      );
      return [...statements, ...stores];
    });
    return block('static void step(ECRYPT_ctx *ctx)', [...byPhase(bodies, ['break;']), ...this.control.step]);
  }

  private output(): string[] {
    const bodyOf = (root: Node): string[] => {
      const { statements, values } = spelled(this.syntax, [root], this.stepNaming);
      return [...statements, `return ${this.syntax.exact(values[0])};`];
    };
    const { outputs } = this.family.machine;
    return outputs
      ? definition('static word output(const ECRYPT_ctx *ctx)', ['ctx'], byPhase(outputs.map(bodyOf)))
      : [];
  }

  private nextBlock(): string[] {
    const { outputs, outputBits, words } = this.family.machine;
    const pieces = outputs ? ['output(ctx)'] : words.map((name) => `ctx->${this.names.field(name)}`);
    const bits = outputBits / pieces.length;
    const body = range(this.stepsPerBlock).flatMap((step) => [
      ...pieces.map((piece, at) => {
        const from = step * outputBits + at * bits;
        if (bits % 8 !== 0) return `store_bits(block, ${from}, ${piece}, ${bits});`;
        return `store_bytes(block${from > 0 ? ` + ${from / 8}` : ''}, ${piece}, ${bits / 8});`;
      }),
      'step(ctx);',
    ]);
    return block('static void next_block(ECRYPT_ctx *ctx, uint8_t *block)', body);
  }

  private setups(): string[][] {
    const { family, names, syntax } = this;
    const { setup, machine, keyBytes } = family;
    const targets = [...names.keyed.map(({ variable }) => variable.name), ...machine.words];
    const roots = [...names.keyed.map(({ value }) => value), ...setup.words, ...(setup.register ?? [])];
    const { statements, values } = spelled(syntax, roots, names.ofSetup(roots));
    const body = [
      ...statements,
      ...targets.map((name, at) => `ctx->${names.field(name)} = ${syntax.exact(values[at])};`),
      ...this.control.setup(values.slice(targets.length)),
      ...(setup.discard > 0 ? [`for (uint32_t i = 0; i < ${setup.discard}; i++) step(ctx);`] : []),
    ];
    return [
      ['void ECRYPT_init(void) {}'],
      definition(
        'void ECRYPT_keysetup(ECRYPT_ctx *ctx, const uint8_t *key, uint32_t keysize, uint32_t ivsize)',
        ['ctx', 'key', 'keysize', 'ivsize'],
        keyBytes > 0 ? [`for (unsigned i = 0; i < ${keyBytes}; i++) ctx->key[i] = key[i];`] : [],
      ),
      definition('void ECRYPT_ivsetup(ECRYPT_ctx *ctx, const uint8_t *iv)', ['iv'], body),
    ];
  }
}

/** `spec` is the design's own, which must be one of formulas. */
export function cSourceOf(design: Design, spec: FormulaSpec, name: string): string {
  const writer = new CWriter(spec, namedFamily(design, spec), new WordSyntax(spec.bits));
  const sections = [heading(spec, name), ...writer.sections(name)].filter((lines) => lines.length > 0);
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
