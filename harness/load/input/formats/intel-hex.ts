// Intel HEX: each line is a colon, then a length, an address, a type, the data and a checksum.
import { lineSink } from '../parsing/lines';
import type { TextFormat } from '../parsing/parser';

const RECORD = /^:((?:[0-9a-f]{2}){5,260})$/i;
const [DATA, END, SEGMENT, UPPER_ADDRESS, LAST_TYPE] = [0, 1, 2, 4, 5];

export const intelHex: TextFormat<'intel-hex'> = {
  name: 'intel-hex',
  recognises: (sample) => /^:[0-9a-f]{10}/i.test(sample.trimStart()),
  parser(_sample, task) {
    let [base, ended] = [0, false];
    let next: number | undefined;
    const readLine = (text: string, line: number): void => {
      const content = text.replace(/(#|\/\/).*/, '').trim();
      if (!content) return;
      const refusal = (cause: string): Error => task.refusal(line, 1, cause);
      const record = Buffer.from(RECORD.exec(content)?.[1] ?? '', 'hex');
      if (record.length !== record[0] + 5 || record[3] > LAST_TYPE) throw refusal('this is not a record of Intel HEX.');
      if (record.reduce((sum, byte) => sum + byte) % 256 !== 0) throw refusal("the record's checksum is wrong.");
      if (ended) throw refusal('a record follows the one that ends the file.');
      const [type, data] = [record[3], record.subarray(4, -1)];
      ended = type === END;
      if (type === SEGMENT || type === UPPER_ADDRESS) {
        if (data.length !== 2) throw refusal('a record of an address must hold two bytes.');
        base = data.readUInt16BE() * (type === SEGMENT ? 16 : 2 ** 16);
      }
      if (type !== DATA) return;
      const address = base + record.readUInt16BE(1);
      if (address !== (next ?? address))
        throw refusal('the address does not follow the last, so this is not one stream.');
      next = address + data.length;
      task.output.writeBytes(data);
    };
    const finish = (): void => {
      if (!ended) task.warn('the record that ends Intel HEX is missing, so the file may be cut short.');
    };
    return { ...lineSink(task, 'one record a line', readLine, finish), description: 'Intel HEX records' };
  },
};
