// The operating system holds these locks, and drops them when the process ends in whatever way.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { constants, openSync, realpathSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { InputError } from '../../generators/errors';
import { errorCode } from './files';

/** The flag of macOS and the BSDs that takes `flock` on opening. Node has no name for it. */
const O_EXLOCK = 0x20;
/** Where a socket or a pipe has a name but no file. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = { linux: '\0', win32: '\\\\.\\pipe\\' };

const held = new Set<string>();

async function take(path: string): Promise<void> {
  const namespace = NAMESPACES[process.platform];
  if (namespace === undefined) return void openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
  // The inode tells apart the folders of containers that share a network and a path.
  const name = createHash('sha256').update(`${statSync(path).ino} ${path}`);
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(`${namespace}tcheck-${name.digest('hex')}`).unref(), 'listening');
}

/** Keeps other runs on this machine out of a folder, until this process ends. */
export async function lockFolder(folder: string, flag: string): Promise<void> {
  try {
    const path = realpathSync(folder);
    if (!held.has(path)) await take(path);
    held.add(path);
  } catch (error) {
    // A system that offers no such lock, as some sandboxes do not, must still get its report.
    if (!['EADDRINUSE', 'EAGAIN'].includes(errorCode(error))) return;
    throw new InputError(`${folder}: another run of tcheck is using this folder. Wait for it, or give another ${flag}`);
  }
}
