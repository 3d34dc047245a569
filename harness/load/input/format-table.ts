// Each format is one row. The first that recognises a sample reads it.
import { array } from './layouts/array';
import { csv } from './layouts/csv';
import { base64 } from './formats/base64';
import { bits } from './formats/bits';
import { decimal } from './formats/decimal';
import { dieharder } from './formats/dieharder';
import { dump } from './formats/dump';
import { hex } from './formats/hex';
import { intelHex } from './formats/intel-hex';
import { npy } from './formats/npy';
import { signs } from './formats/signs';
import { unpacked } from './formats/unpacked';
import { verilog } from './formats/verilog';

export const BINARY_FORMATS = [npy, unpacked];
/** Text that has a layout of its own. */
export const RECORD_FORMATS = [dieharder, intelHex, dump];
/** What may stand around a list of values. */
export const LAYOUTS = [array, csv];
/** How the values of a list are written. */
export const NOTATIONS = [verilog, base64, signs, decimal, bits, hex];

const ROWS = [...NOTATIONS, ...LAYOUTS, ...RECORD_FORMATS, ...BINARY_FORMATS];

export type Format = 'raw' | (typeof ROWS)[number]['name'];
export const FORMATS: readonly [Format, ...Format[]] = ['raw', ...ROWS.map(({ name }) => name).sort()];
