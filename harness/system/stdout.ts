import { fstatSync, writeFileSync } from 'node:fs';
import type { InputError } from '../../generators/errors';
import { errorCode, fileError } from './files';

/** Tells `onLoss` when anything written to standard output does not arrive. */
export function guardStdout(onLoss: (error: InputError) => void): void {
  const { stdout } = process;
  // Node's own stream for a file ignores a short write, which is how a disk says that it has just filled.
  if (fstatSync(stdout.fd).isFile()) {
    stdout._write = (chunk: Buffer, _encoding, done) => {
      try {
        writeFileSync(stdout.fd, chunk);
      } catch (error) {
        return done(error as Error);
      }
      done();
    };
  }
  stdout.on('error', (error) => {
    // A reader that has seen enough, such as `head`, changes no verdict.
    if (!['EPIPE', 'ECONNRESET'].includes(errorCode(error))) onLoss(fileError('standard output', error));
  });
}
