import { setTimeout as sleep } from 'node:timers/promises';
import type * as BullMQ from 'bullmq';
import type { Redis } from 'ioredis';
import { version } from '../../package.json';
import { notify, type OnNotice } from '../support/notices.js';
import { type RedisAddress, parseAddress } from './address.js';

const OLDEST_REDIS = 5;
const CONNECT_MS = 5000;
const RECONNECT_MS = 500;
/** Goodbyes to a server that has gone would wait for it to come back. */
const GOODBYE_MS = 2000;

/** Each release has its own queue, so that a worker never gets a job of another. */
export const QUEUE = { prefix: 'wowa', name: `jobs-${version}` };

export interface Connection {
  readonly address: RedisAddress;
  readonly bullmq: typeof BullMQ;
  /** It reconnects for as long as it takes, and holds commands meanwhile. */
  readonly redis: Redis;
  /** Also drops the copies that BullMQ has made, which it leaves open if they never became ready. */
  readonly disconnect: () => void;
  /** What every object of BullMQ is given. Each would check the server again, and warn by itself. */
  readonly queueOptions: { connection: Redis; prefix: string; skipVersionCheck: true };
}

export async function connect(url: string, onNotice?: OnNotice): Promise<Connection> {
  const [bullmq, { Redis }] = await loadLibraries();
  const address = parseAddress(url);
  let closed = false;
  const redis = new Redis({
    ...address.options,
    maxRetriesPerRequest: null,
    // After a failure, this is how long the client would keep the process alive.
    disconnectTimeout: 100,
    retryStrategy: () => (closed ? null : RECONNECT_MS),
  });
  const clients = [redis];
  const duplicate = redis.duplicate.bind(redis);
  redis.duplicate = ((options) => {
    const copy = duplicate(options);
    clients.push(copy as Redis);
    return copy;
  }) as Redis['duplicate'];
  function disconnect(): void {
    closed = true;
    // If BullMQ is waiting for a client to reconnect, it answers that client's end by starting it again.
    for (const client of clients) client.on('connect', () => client.disconnect()).disconnect();
  }
  let timer: NodeJS.Timeout | undefined;
  try {
    const info = await new Promise<string>((resolve, reject) => {
      // This listener stays. Later errors are outages, which each side watches for.
      redis.on('error', reject).once('ready', () => void redis.info().then(resolve, reject));
      timer = setTimeout(reject, CONNECT_MS, new Error('it does not answer'));
    });
    checkServer(info, address, onNotice);
  } catch (error) {
    disconnect();
    throw unusable(address, error);
  } finally {
    clearTimeout(timer);
  }
  const queueOptions = { connection: redis, prefix: QUEUE.prefix, skipVersionCheck: true } as const;
  return { address, bullmq, redis, disconnect, queueOptions };
}

function checkServer(info: string, { name }: RedisAddress, onNotice?: OnNotice): void {
  const field = (key: string): string | undefined =>
    new RegExp(`^${key}:(.*)`, 'm').exec(info)?.[1];
  const release = field('redis_version') ?? '';
  if (parseInt(release) < OLDEST_REDIS) {
    throw new Error(`its version is ${release}, and BullMQ needs ${OLDEST_REDIS} or later`);
  }
  const policy = field('maxmemory_policy') ?? 'noeviction';
  if (policy === 'noeviction') return;
  notify(
    onNotice,
    'cluster',
    `Redis at ${name} has the eviction policy ${policy}, so it may drop jobs when its memory is ` +
      'full. Set its maxmemory-policy to noeviction.',
  );
}

export function unusable({ name, explain }: RedisAddress, error: unknown): Error {
  return new Error(`Cannot use Redis at ${name}: ${explain(error)}.`);
}

async function loadLibraries(): Promise<[typeof BullMQ, typeof import('ioredis')]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    if (Object(cause).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error(
      'A cluster needs two more packages. Install them beside wowa-gpu: npm install bullmq@6 ioredis@6',
      { cause },
    );
  }
}

/** Waits a little for work that does not matter enough to wait for Redis. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  const done = new AbortController();
  await Promise.race([work, sleep(GOODBYE_MS, undefined, { signal: done.signal })]).catch(ignore);
  done.abort();
}

/** A worker listens on its release's channel, which shows that it is there and leaves no key. */
export function workerChannel({ options }: RedisAddress, release: string): string {
  // Channels are shared by all databases of a server.
  return `${QUEUE.prefix}:workers:${options.db}:${release}`;
}

/** A frozen worker stays connected, so each also says on this channel that it is alive. */
export function pulseChannel({ options }: RedisAddress): string {
  return `${QUEUE.prefix}:pulse:${options.db}:${version}`;
}

export function ignore(): void {}
