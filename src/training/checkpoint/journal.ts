import { version } from '../../../package.json';
import type { ScoringProblem } from '../../backends/backend.js';
import type { Genes } from '../../evolution/genomes/genome.js';
import { sum } from '../../support/arrays.js';
import { notify } from '../../support/notices.js';
import type { TrainSettings } from '../options.js';
import { digestOfData, portableOptions } from './portable.js';
import type { Outcome } from '../search/result.js';
import type { SearchHooks, SearchState } from '../search/search.js';
import { checkData, checkOptions } from './agreement.js';
import { type Checkpoint, encodeCheckpoint, type JournalEntry } from './file.js';

export { inheritOptions } from './agreement.js';
export { decodeCheckpoint } from './file.js';

const USUAL_INTERVAL_MS = 5000;
/** By default, a run works at least this many times as long as its last checkpoint took. */
const WORK_PER_SAVE = 20;
/** A finished fold with more genes drops its population, which every later checkpoint would repeat. */
const MOST_KEPT_GENES = 1_000_000;

export async function openJournal(
  problem: ScoringProblem,
  settings: TrainSettings,
  saved: Checkpoint | undefined,
  given: object,
): Promise<Journal> {
  const { rows, inputs } = problem.dataset;
  const data = { rows, inputs, digest: await digestOfData(problem.dataset) };
  // `train` and `crossValidate` can share a checkpoint, so the one passes on the other's folds.
  const options = { folds: saved?.options.folds, ...portableOptions(settings, problem) };
  if (saved?.data) checkData(saved.data, data);
  return journalOf({ data, options, defaults: settings.defaults }, settings, saved, given);
}

/** What a journal needs of the options of a call. */
export type JournalSettings = Pick<
  TrainSettings,
  'onCheckpoint' | 'checkpointSeconds' | 'checkpointNote' | 'onNotice' | 'signal' | 'keepPopulation'
> & { generations?: number };

/** The journal of a `run`, which goes on from the `saved` one if the `given` options agree with that. */
export function journalOf<G extends Genes>(
  run: Omit<Checkpoint, 'release' | 'note' | 'searches'>,
  settings: JournalSettings,
  saved: Checkpoint<G> | undefined,
  given: object,
): Journal<G> {
  const searches = saved?.searches ?? {};
  if (saved) {
    checkOptions(saved.options, run.options, given);
    if (saved.release !== version) {
      notify(
        settings.onNotice,
        'checkpoint',
        `The checkpoint is from wowa-gpu ${saved.release}, and this is ${version}, ` +
          'which may search differently from here on.',
      );
    }
    // A fold that had spent its budget has more to do under a larger one.
    const raised = Number(run.options.evaluations) > Number(saved.options.evaluations);
    for (const entry of Object.values(searches)) {
      if (raised && entry.outcome?.stopped === 'evaluations') delete entry.outcome;
    }
  }
  const note = settings.checkpointNote ?? saved?.note;
  return new Journal({ ...run, release: version, note, searches }, settings);
}

/** What is kept of a finished fold. Only one that met a limit can go further. */
export function finishedEntry<G extends Genes>(
  outcome: Outcome,
  state: SearchState<G> | undefined,
): JournalEntry<G> {
  const genes = sum(state?.evolution.islands.map((it) => it.population.genes.length) ?? []);
  return outcome.stopped !== 'patience' && genes <= MOST_KEPT_GENES
    ? { outcome, state }
    : { outcome };
}

/** The searches of one run, which it hands to `onCheckpoint` when that is due. */
export class Journal<G extends Genes = Float32Array> {
  readonly #checkpoint: Checkpoint<G>;
  readonly #settings: JournalSettings;
  #dueAt = 0;
  #unsaved = false;

  constructor(checkpoint: Checkpoint<G>, settings: JournalSettings) {
    this.#checkpoint = checkpoint;
    this.#settings = settings;
  }

  /** A finished fold, unless this call asks more of it. */
  outcomeOf(fold: number): Outcome | undefined {
    const { outcome } = this.#checkpoint.searches[fold] ?? {};
    const { generations = Infinity, keepPopulation } = this.#settings;
    if (outcome?.stopped === 'generations' && outcome.generations < generations) return undefined;
    return keepPopulation && !outcome?.population ? undefined : outcome;
  }

  /** Lets one search go on from this journal, and keeps it there. */
  hooksFor(key: 'all' | number): SearchHooks<G> {
    const { searches } = this.#checkpoint;
    const { onCheckpoint, signal } = this.#settings;
    return {
      resumeFrom: searches[key]?.state,
      onResumePoint: async (state, last) => {
        const urgent = last && (key === 'all' || signal?.aborted);
        const saving = urgent || performance.now() >= this.#dueAt;
        if (!onCheckpoint || !(saving || last)) return;
        const started = performance.now();
        this.put(key, { state: state() });
        if (saving) await this.flush(started);
      },
      save: async (state) => {
        const started = performance.now();
        this.put(key, { state: state() });
        await this.flush(started);
      },
      onOutcome: (outcome) => {
        if (key !== 'all') this.put(key, finishedEntry(outcome, searches[key]?.state));
      },
    };
  }

  put(key: 'all' | number, entry: JournalEntry<G>): void {
    this.#checkpoint.searches[key] = entry;
    this.#unsaved = true;
  }

  /** Writes a checkpoint, if there is anything new. One call at a time. */
  async flush(started = performance.now()): Promise<void> {
    const { onCheckpoint, checkpointSeconds } = this.#settings;
    if (!onCheckpoint || !this.#unsaved) return;
    this.#unsaved = false;
    await onCheckpoint(await encodeCheckpoint(this.#checkpoint));
    const now = performance.now();
    const usual = Math.max(USUAL_INTERVAL_MS, WORK_PER_SAVE * (now - started));
    this.#dueAt = now + (checkpointSeconds === undefined ? usual : 1000 * checkpointSeconds);
  }
}
