// Verilog's sized literals, such as 8'b0000_0111, 32'h88921707 and 16'd5895.
import { quoted } from '../../../../generators/errors';
import { LIMITS } from '../../../../generators/limits';
import { numberParser, type TextFormat } from '../parsing/parser';
import { tokenSink } from '../parsing/tokens';

export const VERILOG_LITERAL = /^(\d{0,4})'s?([bdho])([0-9a-fxz?][0-9a-fxz?_]*)$/i;
const FIRST = /(?<![\w'])(\d{1,4})'s?([bdho])[0-9a-fxz]/i;
const BASES: Readonly<Record<string, readonly [prefix: string, digits: RegExp]>> = {
  b: ['0b', /^[01]+$/],
  o: ['0o', /^[0-7]+$/],
  d: ['', /^\d+$/],
  h: ['0x', /^[0-9a-f]+$/],
};

export const verilog: TextFormat<'verilog'> = {
  name: 'verilog',
  recognises: (sample) => FIRST.test(sample),
  parser(sample, task) {
    const [, size = '1', firstBase = 'b'] = FIRST.exec(sample) ?? [];
    const width = Number(size);
    const isDecimal = firstBase.toLowerCase() === 'd' && width > 1;
    if (isDecimal) task.numbers.declare(width);
    const sink = tokenSink(task, (token) => {
      const [, ownSize, base, written] = VERILOG_LITERAL.exec(token.toLowerCase()) ?? [];
      if (!Number(ownSize)) return `${quoted(token)} is not a Verilog literal with a size, such as 8'h07.`;
      if (Number(ownSize) !== width)
        return `${quoted(token)} has ${ownSize} bits where the first literal has ${width}.`;
      if (/[xz?]/.test(written)) return `${quoted(token)} has unknown bits. Leave out the cycles before the reset.`;
      const [prefix, valid] = BASES[base];
      const digits = written.replaceAll('_', '');
      if (!valid.test(digits)) return `${quoted(token)} has a digit that its base lacks.`;
      const value = BigInt(prefix + digits);
      if (value >> BigInt(width)) return `${quoted(token)} does not fit in ${width} bits.`;
      return isDecimal ? task.numbers.add(value) : void task.output.writeTopFirst(value, width);
    });
    const what = `${width}-bit Verilog literals`;
    if (isDecimal && width <= LIMITS.bits) return numberParser(what, sink, task);
    const wordBits = width > 1 && width <= LIMITS.bits ? width : undefined;
    const order = isDecimal ? 'little-endian' : 'from its top bit';
    return { ...sink, description: `${what}, each ${order}`, wordBits, topBitFirst: true };
  },
};
