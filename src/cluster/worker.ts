import { once } from 'node:events';
import type { Processor } from 'bullmq';
import * as v from 'valibot';
import { version } from '../../package.json';
import { quote } from '../support/errors.js';
import { notify, type OnNotice } from '../support/notices.js';
import { check, numberBetween, signalSchema } from '../support/schema.js';
import { evaluatorEntries } from '../training/scoring/evaluator.js';
import { briefly, connect, ignore, QUEUE, unusable, workerChannel } from './connection.js';
import { JobRunner } from './jobs.js';
import { clusterEntries, type ClusterOptions } from './options.js';
import type { JobData } from './protocol.js';
import { Pulse } from './pulse.js';
import { tidy } from './store.js';

/** Options of {@link runWorker}. */
export interface WorkerOptions extends Pick<ClusterOptions, 'redis'> {
  /** The most threads that the cpu backend uses. Default: one a core. */
  threads?: number;
  /** How long this worker may be silent before its job goes to another. Default 15. */
  lockSeconds?: number;
  /** Stops the worker, which hands back the job under way. */
  signal?: AbortSignal;
  /** Told what the worker is doing. */
  onNotice?: OnNotice;
}

const schema = v.strictObject({
  redis: clusterEntries.redis,
  threads: evaluatorEntries.threads,
  lockSeconds: v.optional(numberBetween(1, 3600), 15),
  signal: signalSchema,
  onNotice: evaluatorEntries.onNotice,
});

/** Does the jobs of every run on one Redis, until `signal` aborts. It outlasts restarts of Redis. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const settings = check(schema, options);
  const { signal = new AbortController().signal, onNotice = ignore } = settings;
  const connection = await connect(settings.redis, onNotice);
  const { address, bullmq, redis } = connection;
  const jobs = new JobRunner(connection, settings);
  const presence = redis.duplicate().on('error', ignore);
  const lockDuration = Math.round(1000 * settings.lockSeconds);
  const pulse = new Pulse(connection, lockDuration, onNotice);
  const processor: Processor<JobData> = (job, token) =>
    pulse.holding({ key: worker.toKey(`${job.id}:lock`), token }, () => jobs.process(job, token));
  const worker = new bullmq.Worker<JobData>(QUEUE.name, processor, {
    ...connection.queueOptions,
    // On a server that it cannot use, BullMQ would try again without a pause, and without a word.
    autorun: false,
    lockDuration,
    runRetryDelay: 1000,
    // Coordinators do the check, so that an idle worker writes nothing.
    skipStalledCheck: true,
    // Also for what is left of a job whose run has lapsed, which has no options of its own.
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
  });
  let connected = true;
  // A job that ends after its run would leave the queue's keys behind.
  const tidyUp = (): void => void tidy(redis).catch(ignore);
  const refusals = new Set<string>();
  const onError = (error: Error): void => {
    if (error.name === 'ReplyError') {
      const reason = address.explain(error);
      if (!refusals.has(reason))
        notify(onNotice, 'cluster', `Redis at ${address.name} refuses a command: ${reason}.`);
      refusals.add(reason);
    } else if (connected) {
      // Not an outage, which is told below, so a job has gone elsewhere or lapsed with its run.
      tidyUp();
    }
  };
  worker.on('completed', tidyUp).on('failed', tidyUp).on('error', ignore);

  redis.on('reconnecting', () => {
    if (connected)
      notify(onNotice, 'cluster', `Lost Redis at ${address.name}. Trying again until it is back.`);
    connected = false;
  });
  redis.on('ready', () => {
    if (!connected) notify(onNotice, 'cluster', 'Redis is back.');
    connected = true;
  });
  presence.on('message', (_, release) => {
    notify(
      onNotice,
      'cluster',
      `A run of version ${quote(release)} has refused this worker, which is ${version}.`,
    );
  });

  try {
    // It shows itself only once it is known to have the use of the server and of the keys.
    await worker
      .waitUntilReady()
      .then(() => tidy(redis))
      .then(() => presence.subscribe(workerChannel(address, version)))
      .catch((error: unknown) => Promise.reject(unusable(address, error)));
    worker.on('error', onError).run().catch(onError);
    notify(onNotice, 'cluster', `Waiting for jobs from ${address.name}, as wowa-gpu ${version}.`);
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    presence.disconnect();
    const forced = !connected || !signal.aborted;
    await (forced ? briefly(worker.close(true)) : worker.close());
    await pulse.stop();
    jobs.free();
    connection.disconnect();
  }
}
