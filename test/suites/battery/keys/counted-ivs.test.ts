import { countedIvsFinding, testCountedIvs } from '../../../../suites/battery/keys/tests/counted-ivs';
import { keyed, shake } from './support';

async function counted(subject, order) {
  return countedIvsFinding(subject, await testCountedIvs(subject, subject.wordBits, order));
}

test('keystreams that overlap under consecutive IVs fail, in the byte order in which they do', async () => {
  const block = (counter) => shake(8, Buffer.from(String(counter)));
  const overlapping = (length, _key, iv) => {
    const counter = Buffer.from(iv).readUInt32BE();
    return Buffer.concat([block(counter), block(counter + 1)], length);
  };
  expect(await counted(keyed(0, 4, overlapping), 'big-endian')).toMatchObject({
    status: 'fail',
    witness: { byteOrder: 'big-endian', wordsEach: 4 },
  });
  expect((await counted(keyed(0, 4, overlapping), 'little-endian')).status).toBe('pass');
});

test('a first word that is a multiple of the IV fails, at a width that is not whole bytes', async () => {
  const linear = (length, key, iv) => {
    const bytes = shake(length, key, iv);
    bytes.writeUInt32LE(Math.imul(iv[0], 0x9e3779b9) >>> 0);
    return bytes;
  };
  expect(await counted(keyed(2, 1, linear, 27), 'little-endian')).toMatchObject({
    status: 'fail',
    witness: { wordsEach: 1 },
  });
});

test('a one-byte IV is counted once round', async () => {
  expect(await counted(keyed(2, 1), 'little-endian')).toMatchObject({ status: 'pass', values: { ivs: 256 } });
});
