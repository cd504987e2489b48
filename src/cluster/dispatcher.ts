import { randomUUID } from 'node:crypto';
import type { Queue, QueueEvents, Worker } from 'bullmq';
import type { Dataset } from '../data/dataset.js';
import { InputError } from '../support/errors.js';
import { type Notice, notice, notifyAll, type OnNotice } from '../support/notices.js';
import { unpack } from '../support/pack.js';
import { briefly, type Connection, ignore, QUEUE } from './connection.js';
import type { FoldStep, JobData, Kind, Reply, RunSpec, Task, Tasks } from './protocol.js';
import { jobIdOf, RunStore } from './store.js';
import { watchCluster } from './watch.js';

const UPKEEP_MS = 1000;
const STALLED_CHECK_MS = 1000;
const JOB_OPTIONS = { attempts: 3, removeOnComplete: true, removeOnFail: true };
/** A job that has outlived this many workers is taken to be what kills them. */
const MOST_STALLS = 5;
const STALLED_TOO_OFTEN =
  `its worker went silent ${MOST_STALLS + 1} times. ` +
  'If the workers are alive and only busy, start them with a larger --lock-seconds.';

export interface DispatchSettings {
  readonly waitSeconds: number;
  readonly signal?: AbortSignal;
  readonly onNotice?: OnNotice;
}

interface Pending {
  readonly data: JobData;
  readonly task: Task;
  readonly onProgress?: (batch: FoldStep[]) => void;
  readonly resolve: (reply: Reply) => void;
  readonly reject: (reason: unknown) => void;
}

/** Hands one run's tasks to BullMQ, which owns the locks and the retries, and collects the replies. */
export class Dispatcher {
  readonly #connection: Connection;
  readonly #settings: DispatchSettings;
  readonly #store: RunStore;
  readonly #queue: Queue<JobData>;
  readonly #events: QueueEvents;
  readonly #stalledChecker: Worker;
  readonly #pending = new Map<string, Pending>();
  readonly #told = new Set<string>();
  readonly #published: Promise<void>;
  readonly #stopWatching: () => void;
  #upkeep: NodeJS.Timeout | undefined;
  #ended: { reason: unknown } | undefined;
  #tasks = 0;

  constructor(connection: Connection, spec: RunSpec, dataset: Dataset, settings: DispatchSettings) {
    const { bullmq, redis, queueOptions: options } = connection;
    this.#connection = connection;
    this.#settings = settings;
    this.#store = new RunStore(redis, randomUUID(), spec, dataset);
    this.#queue = new bullmq.Queue(QUEUE.name, { ...options, skipMetasUpdate: true });
    this.#events = new bullmq.QueueEvents(QUEUE.name, {
      ...options,
      lastEventId: '0',
      autorun: false,
    });
    // The check writes keys, so idle workers leave it to the coordinators. This one takes no jobs.
    this.#stalledChecker = new bullmq.Worker(QUEUE.name, null, {
      ...options,
      autorun: false,
      stalledInterval: STALLED_CHECK_MS,
      maxStalledCount: MOST_STALLS,
    });
    // An outage is for the watch to report.
    this.#queue.on('error', ignore);
    this.#stalledChecker.on('error', ignore);
    this.#listen();
    this.#stopWatching = watchCluster(connection, {
      waitSeconds: settings.waitSeconds,
      onNotice: (_, told) => this.#ended ?? notifyAll(settings.onNotice, [told]),
      onTimeout: (error) => this.#end(error),
      onError: this.#fail,
    });
    settings.signal?.addEventListener('abort', this.#abort);
    if (settings.signal?.aborted) this.#abort();
    this.#published = this.#start().catch(this.#fail);
  }

  /** A reply for each task. All that are open fail together, with the signal's reason on an abort. */
  submit<K extends Kind>(
    kind: K,
    tasks: readonly Tasks[K][],
    onProgress?: (task: Tasks[K], batch: FoldStep[]) => void,
  ): Promise<Reply<K>>[] {
    const added: Pending[] = [];
    const replies = tasks.map(
      (task) =>
        new Promise<Reply>((resolve, reject) => {
          if (this.#ended) return reject(this.#ended.reason);
          added.push({
            data: { run: this.#store.run, task: this.#tasks++ },
            task: { kind, ...task } as Task,
            onProgress: (batch) => onProgress?.(task, batch),
            resolve,
            reject,
          });
        }),
    );
    for (const pending of added) this.#pending.set(jobIdOf(pending.data), pending);
    this.#published.then(() => this.#enqueue(added)).catch(this.#fail);
    return replies as Promise<Reply<K>>[];
  }

  /** Workers drop what is left of the run. If Redis is away, its keys lapse by themselves. */
  async close(keepData: boolean): Promise<void> {
    const unfinished = [...this.#pending.keys()];
    this.#end(new Error('The run has ended.'));
    this.#stopWatching();
    this.#settings.signal?.removeEventListener('abort', this.#abort);
    const closing = [this.#stalledChecker.close(true), this.#events.close()];
    await briefly(Promise.allSettled(closing));
    const removals = unfinished.map((id) => this.#queue.remove(id));
    await briefly(Promise.allSettled(removals).then(() => this.#store.remove(keepData)));
    await briefly(this.#queue.close());
    this.#connection.disconnect();
  }

  async #start(): Promise<void> {
    await this.#store.publish();
    if (this.#ended) return;
    await this.#stalledChecker.startStalledCheckTimer();
    this.#scheduleUpkeep();
  }

  #listen(): void {
    this.#events
      .on('error', ignore)
      .on('completed', ({ jobId }) => void this.#collect(jobId).catch(this.#fail))
      .on('progress', ({ jobId, data }) => {
        const batch = (): FoldStep[] => unpack(Buffer.from(data as string, 'base64')) as FoldStep[];
        this.#pending.get(jobId)?.onProgress?.(batch());
      })
      .on('stalled', ({ jobId }) => {
        if (this.#pending.has(jobId))
          this.#tell(notice('cluster', 'A worker has gone silent, so its job is done again.'));
      })
      .on('failed', ({ jobId, failedReason }) => {
        const reason = failedReason.startsWith('job stalled') ? STALLED_TOO_OFTEN : failedReason;
        if (this.#pending.has(jobId)) this.#end(new Error(`A job failed: ${reason}`));
      });
    // Without events, a job that fails would be taken for a lost one, and put back for ever.
    this.#events.run().catch(this.#fail);
  }

  async #enqueue(list: readonly Pending[]): Promise<void> {
    if (this.#ended || list.length === 0) return;
    await Promise.all(list.map(({ data, task }) => this.#store.putTask(data.task, task)));
    if (this.#ended) return;
    const jobs = list.map(({ data, task }) => ({
      name: task.kind,
      data,
      // BullMQ ignores a job whose id it already has.
      opts: { ...JOB_OPTIONS, jobId: jobIdOf(data) },
    }));
    await this.#queue.addBulk(jobs);
    await this.#store.renew(jobs.map(({ opts }) => opts.jobId));
  }

  async #collect(id: string): Promise<void> {
    const pending = this.#pending.get(id);
    const reply = pending && (await this.#store.getReply(pending.data.task));
    if (!pending || !reply || this.#ended || !this.#pending.delete(id)) return;
    const dropped = this.#store.dropTask(pending.data.task);
    for (const told of reply.notices) this.#tell(told);
    pending.resolve(reply);
    await dropped;
  }

  #scheduleUpkeep(): void {
    if (this.#ended) return;
    this.#upkeep = setTimeout(() => {
      this.#keepUp().then(() => this.#scheduleUpkeep(), this.#fail);
    }, UPKEEP_MS);
  }

  /** Keeps the run's keys alive, and puts back whatever a restart of Redis has lost, events included. */
  async #keepUp(): Promise<void> {
    const open = [...this.#pending];
    await this.#store.renew(open.map(([id]) => id));
    await this.#store.publish();
    const queued = await Promise.all(open.map(([, { data }]) => this.#store.hasJob(data.task)));
    await Promise.all(open.map(([id]) => this.#collect(id)));
    const lost = open.filter(([id], at) => !queued[at] && this.#pending.has(id));
    await this.#enqueue(lost.map(([, pending]) => pending));
  }

  #tell(told: Notice): void {
    const { message } = told;
    if (!this.#told.has(message)) notifyAll(this.#settings.onNotice, [told]);
    this.#told.add(message);
  }

  readonly #abort = (): void => this.#end(this.#settings.signal?.reason);

  readonly #fail = (error: unknown): void => {
    const { name, explain } = this.#connection.address;
    this.#end(
      error instanceof InputError ? error : new Error(`Redis at ${name}: ${explain(error)}.`),
    );
  };

  #end(reason: unknown): void {
    if (this.#ended) return;
    this.#ended = { reason };
    clearTimeout(this.#upkeep);
    for (const { reject } of this.#pending.values()) reject(reason);
  }
}
