// Usage: node setups.mjs REF COUNT, with a reference to a subject in JSON. It does what `c/keyed.c setups` does.
// It is plain JavaScript on the built package, so that no compiler is measured with it.
import { argv, stdout } from 'node:process';
import { openSubject } from '../dist/harness/load/subjects.js';

const [FIRST_BYTES, BATCH] = [64, 4096];

const { keying, batches } = await openSubject(JSON.parse(argv[2]));
const batch = await batches();
const each = keying.key.length + keying.iv.length;
const [inputs, outputs] = [new Uint8Array(BATCH * each), new Uint8Array(BATCH * FIRST_BYTES)];
for (let at = 0; at < BATCH; at++) [inputs[at * each], inputs[at * each + keying.key.length]] = [at, at >> 8];
for (let done = 0; done < Number(argv[3]); done += BATCH) batch(inputs, FIRST_BYTES, outputs);
stdout.write(outputs);
