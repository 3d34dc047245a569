import { attack, keyed, shake } from './support';

const counted = (subject) => attack('counted-ivs', subject, { work: Infinity });

test('keystreams that overlap under consecutive IVs fail, in the byte order in which they do', async () => {
  const block = (counter) => shake(8, Buffer.from(String(counter)));
  const overlapping = (read) => (length, _key, iv) => {
    const counter = Buffer.from(iv)[read]();
    return Buffer.concat([block(counter), block(counter + 1)], length);
  };
  for (const [read, byteOrder] of Object.entries({ readUInt32BE: 'big-endian', readUInt32LE: 'little-endian' })) {
    const finding = await counted(keyed(0, 4, overlapping(read)));
    expect(finding).toMatchObject({ status: 'fail', witness: { byteOrder, wordsEach: 4 } });
  }
});

test('a first word that is a multiple of the IV fails, at a width that is not whole bytes', async () => {
  const linear = (length, key, iv) => {
    const bytes = shake(length, key, iv);
    bytes.writeUInt32LE(Math.imul(iv[0], 0x9e3779b9) >>> 0);
    return bytes;
  };
  expect(await counted(keyed(2, 1, linear, 27))).toMatchObject({
    status: 'fail',
    witness: { wordsEach: 1 },
  });
});

test('a one-byte IV is counted once round', async () => {
  expect(await counted(keyed(2, 1))).toMatchObject({ status: 'pass', values: { ivs: 256 } });
});
