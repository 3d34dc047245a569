// NumPy's .npy: a mark, a version, the length of a header that is a Python dictionary, and the elements.
import { quoted } from '../../../../generators/errors';
import { describeElements, elementSink, type ElementType } from '../parsing/elements';
import { type BinaryFormat, numberParser } from '../parsing/parser';

const MARK = '\x93NUMPY';
const TYPE = /^([<>|=]?)(b1|[iu][1248]|f[48])$/;
const KINDS: Readonly<Record<string, ElementType['kind']>> = { b: 'unsigned', u: 'unsigned', i: 'signed', f: 'float' };

const recognises = (sample: Buffer): boolean => sample.toString('latin1', 0, MARK.length) === MARK;

export const npy: BinaryFormat<'npy'> = {
  name: 'npy',
  recognises,
  async parser(sample, source, task) {
    if (!recognises(sample) || sample.length < 12) throw task.fileRefusal('this does not start as a .npy file does.');
    const length = sample[6] === 1 ? 10 + sample.readUInt16LE(8) : 12 + sample.readUInt32LE(8);
    const header = sample.toString('latin1', 10, length);
    const dtype = /["']descr["']: *(?:["']([^"']*)|\[)/.exec(header);
    const shape = /["']shape["']: *\(([\d, L]*)\)/.exec(header);
    if (length > sample.length || !dtype || !shape) throw task.fileRefusal('the header of this .npy file is damaged.');
    const [, order, code] = TYPE.exec(dtype[1] ?? '') ?? [];
    if (!code) {
      const what = dtype[1] === undefined ? 'records' : `the dtype ${quoted(dtype[1])}`;
      throw task.fileRefusal(`this .npy file holds ${what}. Save an array of integers, as with astype("uint32").`);
    }
    const sides = (shape[1].match(/\d+/g) ?? []).map(Number);
    if (/["']fortran_order["']: *True/.test(header) && sides.filter((side) => side > 1).length > 1) {
      throw task.fileRefusal('this array is stored column by column (fortran_order). Save its ravel() instead.');
    }
    await source.read(new Uint8Array(length));

    const type = { kind: KINDS[code[0]], size: Number(code[1]), little: order !== '>' };
    if (type.kind !== 'float') task.numbers.storedBits = 8 * type.size;
    const elements = elementSink(type, task);
    const promised = sides.reduce((product, side) => product * side, 1);
    let bytes = 0;
    const push = (piece: Uint8Array): void => {
      bytes += piece.length;
      if (bytes > promised * type.size) throw task.fileRefusal('more follows the array. Save one array to a file.');
      elements.push(piece);
    };
    const end = (): void => {
      const count = Math.floor(bytes / type.size);
      if (count < promised) task.warn(`the header promises ${promised} numbers, but there are ${count}.`);
    };
    return numberParser(`a NumPy array of ${describeElements(type)}`, { push, end }, task);
  },
};
