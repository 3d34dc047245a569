// The connection to Redis. No message from here holds the password.
import { Redis } from 'ioredis';
import { InputError, messageOf } from '../../generators/errors';
import { VERSION } from '../system/version';

/** Each version has a queue of its own, so no job can reach a worker that would judge it differently. */
export const QUEUE_NAME = `tcheck-${VERSION}`;

const CONNECT_MS = 3000;
/** A connection that stays down this long is given up. */
const OUTAGE_MS = 30_000;
const HEARTBEAT_MS = 1000;
const PRESENCE_MS = 5000;

type Role = 'runs' | 'workers';

export interface Connection {
  readonly redis: Redis;
  /** The server, without credentials. */
  readonly place: string;
  /** Rejects when the server is lost for good. */
  readonly lost: Promise<never>;
  /** Announces this process every second, and tells `observe` the versions of those in the other role. */
  keepPresent(role: Role, observe: (versions: readonly string[]) => void): void;
  close(): void;
}

function parseAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An unescaped "/", "?" or "#" in a password would put its pieces in the host or the path.
  if (
    url &&
    /^rediss?:$/.test(url.protocol) &&
    url.hostname &&
    /^(\/\d*)?$/.test(url.pathname + url.search + url.hash)
  ) {
    return url;
  }
  throw new InputError('--queue takes redis://[[user]:password@]host[:port][/db], with %-escapes in the password');
}

async function withinLimit(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
  });
  await Promise.race([work, late]).finally(() => clearTimeout(timer));
}

async function open(url: URL, place: string): Promise<Redis> {
  let cause: unknown;
  let redis: Redis | undefined;
  try {
    const password = url.password ? undefined : process.env.TCHECK_REDIS_PASSWORD;
    redis = new Redis(url.href, { password, lazyConnect: true, maxRetriesPerRequest: null });
    const refused = new Promise((_resolve, reject) => redis?.on('error', (error) => reject((cause ??= error))));
    await withinLimit(Promise.race([redis.connect().then(() => redis?.ping()), refused]));
    return redis;
  } catch (error) {
    redis?.disconnect();
    const reason = messageOf(cause ?? error) || 'the connection was refused';
    // A server that does not know AUTH answers with the arguments that it was given.
    throw new InputError(`cannot reach Redis at ${place}: ${reason.replace(/,? with args.*/s, '')}`);
  }
}

export async function connect(text: string): Promise<Connection> {
  const url = parseAddress(text);
  const place = `${url.protocol}//${url.host}${url.pathname}`;
  const redis = await open(url, place);
  const timers: NodeJS.Timeout[] = [];
  const lost = new Promise<never>((_resolve, reject) => {
    let lastUp = Date.now();
    const watch = (): void => {
      if (redis.status === 'ready') lastUp = Date.now();
      else if (Date.now() - lastUp > OUTAGE_MS)
        reject(new InputError(`lost Redis at ${place} for ${OUTAGE_MS / 1000} s`));
    };
    timers.push(setInterval(watch, HEARTBEAT_MS));
  });
  return {
    redis,
    place,
    lost,
    keepPresent(role, observe) {
      const others = `tcheck:${role === 'runs' ? 'workers' : 'runs'}`;
      const beat = async (): Promise<void> => {
        // The server's clock, because the machines' clocks may differ.
        const now = 1000 * Number((await redis.time())[0]);
        await redis.zadd(`tcheck:${role}`, now + PRESENCE_MS, VERSION);
        observe(await redis.zrangebyscore(others, now, '+inf'));
      };
      // A beat that fails is an outage, which `lost` reports if it lasts.
      const tryBeat = (): void => void beat().catch(() => undefined);
      tryBeat();
      timers.push(setInterval(tryBeat, HEARTBEAT_MS));
    },
    close() {
      timers.forEach(clearInterval);
      redis.disconnect();
    },
  };
}
