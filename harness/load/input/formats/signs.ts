// Bits written as -1 and +1, or as - and + alone.
import { quoted } from '../../../../generators/errors';
import { numberParser, type ReadingTask, type Sink, type TextFormat } from '../parsing/parser';
import { tokensOf } from '../parsing/tokens';
import { decimalSink } from './decimal';

const isBare = (sample: string): boolean => /\+/.test(sample) && /^[-+\s,]+$/.test(sample);

function bareSink(task: ReadingTask): Sink<string> {
  let count = 0;
  const push = (text: string): void => {
    for (const sign of text.replace(/[\s,]/g, '')) {
      count++;
      if (sign !== '+' && sign !== '-') throw task.fileRefusal(`sign ${count} is ${quoted(sign)}, not + or -.`);
      task.numbers.add(sign === '+' ? 1 : -1);
    }
  };
  return { push, end: () => undefined };
}

export const signs: TextFormat<'signs'> = {
  name: 'signs',
  recognises(sample) {
    if (isBare(sample)) return true;
    const tokens = tokensOf(sample);
    const units = tokens.filter((token) => /^[-+\u2212]?1(\.0*(e\+0+)?)?$/i.test(token));
    // With a few other values among them, they are still signs, and the parser names the damage.
    return units.length >= 0.9 * tokens.length && units.some((token) => token[0] !== '1');
  },
  parser(sample, task) {
    task.numbers.declare(1, -1);
    return numberParser('signs', isBare(sample) ? bareSink(task) : decimalSink(task), task);
  },
};
