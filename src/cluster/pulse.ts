// A worker's signs of life come from a thread of their own. Its main thread can be busy for longer
// than a lock lasts, when it prepares millions of rows. A frozen or dead process stops both threads.
import { createRequire } from 'node:module';
import { type MessagePort, Worker } from 'node:worker_threads';
import type { Redis } from 'ioredis';
import { messageOf } from '../support/errors.js';
import { notify, type OnNotice } from '../support/notices.js';
import type { RedisAddress } from './address.js';
import { type Connection, ignore, pulseChannel } from './connection.js';

export const PULSE_MS = 250;
/** A main thread that has not come up for this long is taken to hang, and the pulse stops. */
const LONGEST_BUSY_MS = 600_000;

/** BullMQ's lock on a job. */
export interface Lock {
  readonly key: string;
  readonly token: string | undefined;
}

interface PulseSettings {
  readonly ioredis: string;
  readonly options: RedisAddress['options'];
  readonly channel: string;
  readonly pulseMs: number;
  readonly lockMs: number;
  readonly longestBusyMs: number;
}

/** Tells coordinators that this worker is alive, and keeps the lock of the job under way. */
export class Pulse {
  readonly #timer: NodeJS.Timeout;
  #thread: Worker | undefined;
  #lock: Lock | undefined;

  constructor({ address, redis }: Connection, lockMs: number, onNotice: OnNotice) {
    const channel = pulseChannel(address);
    const onError = (error: unknown): void => {
      this.#thread = undefined;
      notify(
        onNotice,
        'cluster',
        `This worker cannot keep its lock while it is busy: ${messageOf(error)}`,
      );
    };
    try {
      this.#thread = startThread(address, channel, lockMs).on('error', onError);
    } catch (error) {
      onError(error);
    }
    this.#timer = setInterval(() => {
      if (this.#thread) this.#thread.postMessage(this.#lock);
      else if (redis.status === 'ready') redis.publish(channel, '').catch(ignore);
    }, PULSE_MS);
  }

  async holding<T>(lock: Lock, work: () => Promise<T>): Promise<T> {
    this.#thread?.postMessage((this.#lock = lock));
    try {
      return await work();
    } finally {
      this.#thread?.postMessage((this.#lock = undefined));
    }
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#thread?.terminate();
  }
}

function startThread({ options }: RedisAddress, channel: string, lockMs: number): Worker {
  const workerData: PulseSettings = {
    ioredis: createRequire(import.meta.url).resolve('ioredis'),
    options,
    channel,
    pulseMs: PULSE_MS,
    lockMs,
    longestBusyMs: LONGEST_BUSY_MS,
  };
  const script = `const { parentPort, workerData } = require('node:worker_threads');
    (${beat.toString()})(require(workerData.ioredis).Redis, parentPort, workerData);`;
  // By default a thread reserves 512 MB of addresses for its code.
  const resourceLimits = { codeRangeSizeMb: 32 };
  return new Worker(script, { eval: true, execArgv: [], workerData, resourceLimits });
}

/** The whole thread. It travels as text, so it may use nothing but its arguments. */
function beat(Client: typeof Redis, main: MessagePort, settings: PulseSettings): void {
  const { options, channel, pulseMs, lockMs, longestBusyMs } = settings;
  const renew = `if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end`;
  const redis = new Client({ ...options, enableOfflineQueue: false, retryStrategy: () => pulseMs });
  // The main thread meets the same faults, and tells them.
  const drop = (): void => {};
  redis.on('error', drop);
  let lock: Lock | undefined;
  let busyMs = 0;
  main.on('message', (held: Lock | undefined) => {
    lock = held;
    busyMs = 0;
  });
  setInterval(() => {
    if ((busyMs += pulseMs) > longestBusyMs) return;
    redis.publish(channel, '').catch(drop);
    if (lock?.token) redis.eval(renew, 1, lock.key, lock.token, lockMs).catch(drop);
  }, pulseMs);
}
