import { hostname } from 'node:os';
import type { Job } from 'bullmq';
import type { Dataset } from '../data/dataset.js';
import { counted, InputError } from '../support/errors.js';
import { notify, notifyAll, type OnNotice } from '../support/notices.js';
import { pack } from '../support/pack.js';
import { describeUse } from '../training/search/result.js';
import { Assignment } from './assignment.js';
import { type Connection, ignore } from './connection.js';
import type { FoldStep, JobData, Reply, RunSpec, Task } from './protocol.js';
import { WorkerStore } from './store.js';

/** How many runs, and how many data sets, a worker holds at once. */
const CACHED = 2;
/** After this long without a job, it frees them. */
const IDLE_MS = 60_000;
/** How often a job sends its progress, and asks whether it is still wanted. */
const REPORT_MS = 250;

export interface JobSettings {
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onNotice?: OnNotice;
}

/** Does a worker's jobs, one at a time. */
export class JobRunner {
  readonly #connection: Connection;
  readonly #settings: JobSettings;
  readonly #store: WorkerStore;
  readonly #assignments = new Map<string, Assignment>();
  readonly #datasets = new Map<string, Dataset>();
  #announced = '';
  #idle: NodeJS.Timeout | undefined;

  constructor(connection: Connection, settings: JobSettings) {
    this.#connection = connection;
    this.#settings = settings;
    this.#store = new WorkerStore(connection.redis);
  }

  async process(job: Job<JobData>, token: string | undefined): Promise<void> {
    const { address, bullmq } = this.#connection;
    const { signal, onNotice } = this.#settings;
    clearTimeout(this.#idle);
    try {
      const task = await this.#store.getTask(job.data);
      const assignment = task && (await this.#assignmentFor(job.data.run));
      // Otherwise the run is over, or its coordinator will put back what is missing.
      const reply = assignment && (await this.#perform(assignment, task, job));
      if (reply) return await this.#reply(job.data, reply);
    } catch (error) {
      // Its evaluator may be broken, so the next attempt starts afresh.
      this.#assignments.get(job.data.run)?.dispose();
      this.#assignments.delete(job.data.run);
      const message = `${address.explain(error)}.`;
      notify(onNotice, 'cluster', `A job failed: ${message}`);
      const Failure = error instanceof InputError ? bullmq.UnrecoverableError : Error;
      throw new Failure(`The worker on ${hostname()} said: ${message}`);
    } finally {
      this.#idle = setTimeout(() => this.free(), IDLE_MS).unref();
    }
    if (!signal?.aborted) return;
    // Another worker can start on it at once, without waiting for the lock to run out.
    await job.moveToWait(token);
    throw new bullmq.WaitingError();
  }

  free(): void {
    clearTimeout(this.#idle);
    for (const assignment of this.#assignments.values()) assignment.dispose();
    this.#assignments.clear();
    this.#datasets.clear();
  }

  /** Nothing if the worker is stopped first, or the run no longer wants the task. */
  async #perform(
    assignment: Assignment,
    task: Task,
    job: Job<JobData>,
  ): Promise<Reply | undefined> {
    const stopper = new AbortController();
    const unsent: FoldStep[] = [];
    let reporting = false;
    const report = async (): Promise<void> => {
      reporting = true;
      if (!(await this.#store.isWanted(job.data))) return stopper.abort();
      if (unsent.length > 0) {
        await job.updateProgress(Buffer.from(pack(unsent.splice(0))).toString('base64'));
      }
    };
    const timer = setInterval(() => {
      if (this.#settings.signal?.aborted) stopper.abort();
      else if (!reporting)
        void report()
          .catch(ignore)
          .finally(() => (reporting = false));
    }, REPORT_MS);
    try {
      const { signal } = stopper;
      const reply = await assignment.perform(task, { signal, onProgress: (it) => unsent.push(it) });
      return signal.aborted ? undefined : reply;
    } finally {
      clearInterval(timer);
    }
  }

  async #reply(data: JobData, reply: Reply): Promise<void> {
    const { onNotice } = this.#settings;
    notifyAll(onNotice, reply.notices);
    const backends = reply.backends.map(describeUse).join(' and ');
    if (backends && backends !== this.#announced)
      notify(onNotice, 'cluster', `Scoring on ${backends}.`);
    this.#announced = backends || this.#announced;
    await this.#store.putReply(data, reply);
  }

  #assignmentFor(run: string): Promise<Assignment | undefined> {
    const open = async (): Promise<Assignment | undefined> => {
      const spec = await this.#store.getSpec(run);
      const dataset = spec && (await this.#datasetFor(spec.data));
      return dataset && new Assignment(spec, dataset, this.#settings.threads);
    };
    return cached(this.#assignments, run, open, (assignment) => assignment.dispose());
  }

  #datasetFor(data: RunSpec['data']): Promise<Dataset | undefined> {
    return cached(this.#datasets, data.digest, async () => {
      const dataset = await this.#store.getData(data);
      const size = `${counted(data.rows, 'row')} of ${counted(data.inputs, 'input')}`;
      if (dataset) notify(this.#settings.onNotice, 'cluster', `Fetched ${size}.`);
      return dataset;
    });
  }
}

/** The least recently used goes first. */
async function cached<T>(
  cache: Map<string, T>,
  key: string,
  load: () => Promise<T | undefined>,
  evict: (value: T) => void = ignore,
): Promise<T | undefined> {
  const value = cache.get(key) ?? (await load());
  if (value === undefined) return undefined;
  cache.delete(key);
  cache.set(key, value);
  for (const [old, held] of [...cache].slice(0, -CACHED)) {
    cache.delete(old);
    evict(held);
  }
  return value;
}
