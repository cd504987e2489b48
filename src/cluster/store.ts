// What is in Redis besides BullMQ's own keys:
//   wowa:runs          the live runs as "RUN:DIGEST", scored by when each lapses
//   wowa:run:RUN       a hash of the run's spec, its tasks ("task:N") and their replies ("reply:N")
//   wowa:data:DIGEST   a hash of the rows in numbered pieces
import type { Redis } from 'ioredis';
import { type Dataset, rowFieldsOf } from '../data/dataset.js';
import { bytesOf } from '../support/arrays.js';
import { formatCount, InputError } from '../support/errors.js';
import { pack, unpack } from '../support/pack.js';
import { digestOfData } from '../training/checkpoint/portable.js';
import { QUEUE } from './connection.js';
import type { JobData, Reply, RunSpec, Task } from './protocol.js';

/** Everything lapses this long after the last sign of life from a coordinator that needs it. */
const LIFETIME_MS = 60_000;
const PIECE_BYTES = 2 ** 24;
/** Redis drops a connection that sends a value of over 512 MiB. */
const MOST_VALUE_BYTES = 500_000_000;

const RUNS = `${QUEUE.prefix}:runs`;
const QUEUE_BASE = `${QUEUE.prefix}:${QUEUE.name}:`;
const QUEUE_KEYS = ['wait', 'active', 'meta', 'id', 'events', 'marker', 'stalled'].map(
  (name) => QUEUE_BASE + name,
);
/** This one is never renewed: BullMQ looks for stalled jobs only once it has expired. */
const CHECK_KEY = `${QUEUE_BASE}stalled-check`;

const runKey = (run: string): string => `${QUEUE.prefix}:run:${run}`;
const dataKey = (hash: string): string => `${QUEUE.prefix}:data:${hash}`;

export const jobIdOf = ({ run, task }: JobData): string => `${run}-${task}`;

/** The server's clock, since those of the machines may differ. */
const NOW = `local now = redis.call('TIME')[1] * 1000`;

/** KEYS: the runs, then whatever else has to live. ARGV: the run's entry, the lifetime. */
const RENEW = `${NOW}
  redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1])
  for _, key in ipairs(KEYS) do redis.call('PEXPIRE', key, ARGV[2]) end`;

/** KEYS: the runs, the data, the queue's keys from `wait` and `active` on. ARGV: the queue's base, the data's digest. */
const TIDY = `${NOW}
  redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
  local runs, needed = redis.call('ZRANGE', KEYS[1], 0, -1), false
  for _, run in ipairs(runs) do needed = needed or run:sub(-#ARGV[2]) == ARGV[2] end
  if not needed then redis.call('UNLINK', KEYS[2]) end
  if #runs > 0 then return end
  for list = 3, 4 do
    for _, job in ipairs(redis.call('LRANGE', KEYS[list], 0, -1)) do
      redis.call('DEL', ARGV[1] .. job, ARGV[1] .. job .. ':lock')
    end
  end
  redis.call('DEL', unpack(KEYS, 3))`;

/** A reply to a task that is no longer wanted, such as the second of two, writes nothing. */
const REPLY = `if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 1 then
    redis.call('HSETNX', KEYS[1], ARGV[2], ARGV[3])
  end`;

/** The coordinator's side of one run. */
export class RunStore {
  readonly #key: string;
  readonly #dataKey: string;
  readonly #entry: string;
  /** An upload or a renewal that is under way must not bring a removed run back. */
  #removed = false;

  constructor(
    readonly redis: Redis,
    readonly run: string,
    readonly spec: RunSpec,
    readonly dataset: Dataset,
  ) {
    this.#key = runKey(run);
    this.#dataKey = dataKey(spec.data.digest);
    this.#entry = `${run}:${spec.data.digest}`;
  }

  async renew(jobs: readonly string[] = []): Promise<void> {
    if (this.#removed) return;
    const keys = [
      RUNS,
      this.#key,
      this.#dataKey,
      ...QUEUE_KEYS,
      ...jobs.map((id) => QUEUE_BASE + id),
    ];
    await this.redis.call('EVAL', [RENEW, keys.length, ...keys, this.#entry, LIFETIME_MS]);
  }

  /** Stores whichever of the spec and the data Redis does not have, or no longer has. */
  async publish(): Promise<void> {
    const { redis } = this;
    // First, so that a run that is ending leaves the data alone.
    await this.renew();
    const put = (key: string, field: string, value: Buffer): Promise<unknown> =>
      Promise.all(this.#removed ? [] : [redis.hset(key, field, value), this.renew()]);
    // Piece by piece, since a restart in mid-upload loses only the first ones.
    const stored = new Set(await redis.hkeys(this.#dataKey));
    for (const [at, piece] of piecesOf(this.dataset).entries()) {
      if (!stored.has(String(at))) await put(this.#dataKey, String(at), bufferOf(piece));
    }
    if (!(await redis.hexists(this.#key, 'spec'))) await put(this.#key, 'spec', valueOf(this.spec));
  }

  async putTask(number: number, task: Task): Promise<void> {
    await this.redis.hset(this.#key, `task:${number}`, valueOf(task));
  }

  async hasJob(task: number): Promise<boolean> {
    return (await this.redis.exists(QUEUE_BASE + jobIdOf({ run: this.run, task }))) === 1;
  }

  getReply(task: number): Promise<Reply | undefined> {
    return read(this.redis, this.#key, `reply:${task}`);
  }

  async dropTask(task: number): Promise<void> {
    await this.redis.hdel(this.#key, `task:${task}`, `reply:${task}`);
  }

  /** Data that is kept lapses like all else. */
  async remove(keepData: boolean): Promise<void> {
    const { redis } = this;
    this.#removed = true;
    await Promise.all([
      redis.unlink(this.#key),
      redis.zrem(RUNS, this.#entry),
      tidy(redis, keepData ? undefined : this.spec.data.digest),
    ]);
  }
}

/** Removes the queue if no run is live, and the data with this digest if no live run uses it. */
export async function tidy(redis: Redis, hash = 'none'): Promise<void> {
  const keys = [RUNS, dataKey(hash), ...QUEUE_KEYS, CHECK_KEY];
  await redis.eval(TIDY, keys.length, ...keys, QUEUE_BASE, hash);
}

/** A worker's side. What it asks for is gone if the run has ended or lapsed. */
export class WorkerStore {
  constructor(readonly redis: Redis) {}

  getSpec(run: string): Promise<RunSpec | undefined> {
    return read(this.redis, runKey(run), 'spec');
  }

  getTask({ run, task }: JobData): Promise<Task | undefined> {
    return read(this.redis, runKey(run), `task:${task}`);
  }

  async isWanted({ run, task }: JobData): Promise<boolean> {
    return (await this.redis.hexists(runKey(run), `task:${task}`)) === 1;
  }

  async getData({
    rows,
    inputs,
    fields,
    digest: hash,
  }: RunSpec['data']): Promise<Dataset | undefined> {
    const values = new Float64Array(rows * inputs);
    const carried = fields.map((field) => [field, new Float64Array(rows)]);
    const dataset: Dataset = { rows, inputs, values, ...Object.fromEntries(carried) };
    for (const [at, piece] of piecesOf(dataset).entries()) {
      const stored = await this.redis.hgetBuffer(dataKey(hash), String(at));
      if (!stored) return undefined;
      piece.set(stored.subarray(0, piece.length));
    }
    if ((await digestOfData(dataset)) === hash) return dataset;
    throw new InputError('The data in Redis is damaged: it does not match its hash.');
  }

  async putReply({ run, task }: JobData, reply: Reply): Promise<void> {
    await this.redis.eval(REPLY, 1, runKey(run), `task:${task}`, `reply:${task}`, valueOf(reply));
  }
}

async function read<T>(redis: Redis, key: string, field: string): Promise<T | undefined> {
  const bytes = await redis.hgetBuffer(key, field);
  return bytes ? (unpack(bytes) as T) : undefined;
}

function valueOf(message: object): Buffer {
  const bytes = pack(message);
  if (bytes.length <= MOST_VALUE_BYTES) return bufferOf(bytes);
  throw new InputError(
    `A job comes to ${formatCount(bytes.length)} bytes, and the limit is ` +
      `${formatCount(MOST_VALUE_BYTES)}. Use more islands, or a smaller population.`,
  );
}

function bufferOf({ buffer, byteOffset, byteLength }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** Views of the rows and then of what they carry. */
function piecesOf(dataset: Dataset): Uint8Array[] {
  return [dataset.values, ...rowFieldsOf(dataset).map(([, field]) => field)]
    .map(bytesOf)
    .flatMap((bytes) =>
      Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, at) =>
        bytes.subarray(at * PIECE_BYTES, (at + 1) * PIECE_BYTES),
      ),
    );
}
