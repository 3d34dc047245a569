import { openSubject } from '../../harness/load/subjects';

export function cipher(name, choices = {}) {
  return openSubject({ source: { catalogue: name }, name, ...choices });
}

/** The next bytes of a keystream. */
export function take(stream, length) {
  const bytes = Buffer.alloc(length);
  stream.fill(bytes);
  return bytes;
}
