// The connection to Redis. No message from here holds the password.
import { isIP } from 'node:net';
import { Redis, type RedisOptions, ReplyError } from 'ioredis';
import { InputError, messageOf } from '../../generators/errors';
import { VERSION } from '../system/version';

const CONNECT_MS = 3000;
/** A server that is down, silent or refusing for this many heartbeats is given up. */
const OUTAGE_BEATS = 30;
const HEARTBEAT_MS = 1000;
const PRESENCE_MS = 5000;

type Role = 'runs' | 'workers';

export interface Connection {
  readonly redis: Redis;
  /** What BullMQ's queues and workers are given. */
  readonly options: { readonly connection: Redis; readonly skipVersionCheck: boolean };
  /** The server, without credentials. */
  readonly place: string;
  /** Rejects when the server is lost for good. It goes by the answers to `keepPresent`. */
  readonly lost: Promise<never>;
  /**
   * Announces this process every second, with the queues that it serves. `observe` gets the versions of those in the
   * other role, and the queues that have a worker.
   */
  keepPresent(role: Role, queues: Iterable<string>, observe: (versions: string[], served: string[]) => void): void;
  /** Says that the server will not serve, for this reason. */
  refusal(error: unknown): InputError;
  /** The error as bad input, if it is the server's refusal of a command. */
  blame(error: unknown): unknown;
  close(): void;
}

function parseAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An unescaped "/", "?" or "#" in a password would put its pieces in the host or the path.
  if (
    url &&
    /^rediss?:$/.test(url.protocol) &&
    url.hostname &&
    !/%(?![\da-f]{2})/i.test(url.username + url.password) &&
    /^(\/\d*)?$/.test(url.pathname + url.search + url.hash)
  ) {
    return url;
  }
  throw new InputError('--queue takes redis://[[user]:password@]host[:port][/db], with %-escapes in the password');
}

/** Without the arguments, which a server that does not know AUTH repeats, and without the place in a script. */
function reasonOf(error: unknown): string {
  return messageOf(error).replace(/,? with args.*| script: \w+, on @.*/s, '');
}

async function withinLimit(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
  });
  await Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** The client's own reading of a URL would take a user without a password for an empty one, and send no SNI. */
export function clientOptions(url: URL, password = process.env.TCHECK_REDIS_PASSWORD): RedisOptions {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  return {
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || password,
    // The standard allows no address as a server's name.
    tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
  };
}

/** The clients ask for INFO only to learn the version, and whether the server is still loading. They can do without. */
async function allowsInfo(redis: Redis): Promise<boolean> {
  await redis.ping();
  return redis.info('server').then(
    () => true,
    (error: unknown) => (error instanceof ReplyError ? false : Promise.reject(error)),
  );
}

async function open(url: URL, place: string): Promise<Redis> {
  let cause: unknown;
  let redis: Redis | undefined;
  try {
    const client = new Redis({
      ...clientOptions(url),
      lazyConnect: true,
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
    });
    redis = client;
    const refused = new Promise((_resolve, reject) => client.on('error', (error) => reject((cause ??= error))));
    const ready = client.connect().then(async () => (client.options.enableReadyCheck = await allowsInfo(client)));
    await withinLimit(Promise.race([ready, refused]));
    return client;
  } catch (error) {
    redis?.disconnect();
    throw new InputError(`cannot reach Redis at ${place}: ${reasonOf(cause ?? error) || 'the connection was refused'}`);
  }
}

export async function connect(text: string): Promise<Connection> {
  const url = parseAddress(text);
  const place = `${url.protocol}//${url.host}${url.pathname}`;
  const redis = await open(url, place);
  const timers: NodeJS.Timeout[] = [];
  const refusal = (error: unknown): InputError =>
    new InputError(`Redis at ${place} refuses to go on: ${reasonOf(error)}`);
  const blame = (error: unknown): unknown => (error instanceof ReplyError ? refusal(error) : error);
  // A socket stays open when its server hangs or its cable is pulled, so only answers count.
  let missed = 0;
  let lastError: unknown;
  const lost = new Promise<never>((_resolve, reject) => {
    const watch = (): void => {
      if (++missed <= OUTAGE_BEATS) return;
      const silence = new InputError(`lost Redis at ${place}: no answer for ${(OUTAGE_BEATS * HEARTBEAT_MS) / 1000} s`);
      reject(lastError instanceof ReplyError ? refusal(lastError) : silence);
    };
    timers.push(setInterval(watch, HEARTBEAT_MS));
  });
  return {
    redis,
    options: { connection: redis, skipVersionCheck: !redis.options.enableReadyCheck },
    place,
    lost,
    refusal,
    blame,
    keepPresent(role, queues, observe) {
      const beat = async (): Promise<void> => {
        // The server's clock, because the machines' clocks may differ.
        const now = 1000 * Number((await redis.time())[0]);
        const present = (key: string): Promise<string[]> => redis.zrangebyscore(`tcheck:${key}`, now, '+inf');
        for (const queue of queues) await redis.zadd('tcheck:queues', now + PRESENCE_MS, queue);
        await redis.zadd(`tcheck:${role}`, now + PRESENCE_MS, VERSION);
        await redis.zremrangebyscore('tcheck:queues', '-inf', `(${now}`);
        [missed, lastError] = [0, undefined];
        observe(await present(role === 'runs' ? 'workers' : 'runs'), await present('queues'));
      };
      const tryBeat = (): void => void beat().catch((error: unknown) => (lastError = error));
      tryBeat();
      timers.push(setInterval(tryBeat, HEARTBEAT_MS));
    },
    close() {
      timers.forEach(clearInterval);
      redis.disconnect();
    },
  };
}
