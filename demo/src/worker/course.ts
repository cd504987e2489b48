import type { ScoringProgress, TrainProgress } from 'wowa-gpu';
import { History, type TimedProgress } from './history.js';
import { describe, type ModelView } from './models.js';

/** The search on all rows. */
interface Snapshot {
  samples: TimedProgress[];
  islands: number;
  model: ModelView;
}

/** What the run is doing, and all that it has done: the polish and the folds count too. */
export interface WorkDone extends Partial<ScoringProgress> {
  /** The last one finished, in the search under way. */
  generation: number;
  evaluations: number;
  seconds: number;
}

export interface Standing {
  work?: WorkDone;
  snapshot?: Snapshot;
}

export type AnyProgress = TrainProgress & { fold?: number };

/** How far a run has come. It goes on from where an interrupted one stood. */
export class Course {
  readonly #history: History;
  #work: Omit<WorkDone, 'seconds'>;
  #reached: Pick<AnyProgress, 'generation' | 'fold'>;
  #snapshot: Snapshot | undefined;
  /** The latest generation on all rows, until the snapshot shows it. */
  #unseen: TrainProgress | undefined;
  #started: number;

  constructor({ work = { generation: 0, evaluations: 0, seconds: 0 }, snapshot }: Standing) {
    this.#history = new History(snapshot?.samples);
    this.#work = this.#reached = work;
    this.#snapshot = snapshot;
    this.#started = performance.now() - 1000 * work.seconds;
  }

  get standing(): Standing {
    if (this.#unseen) {
      this.#snapshot = {
        samples: this.#history.samples,
        islands: this.#unseen.islands.length,
        model: describe(this.#unseen.model()),
      };
    }
    this.#unseen = undefined;
    return { work: { ...this.#work, seconds: this.#seconds }, snapshot: this.#snapshot };
  }

  get stage(): WorkDone['stage'] {
    return this.#work.stage;
  }

  addGeneration(progress: AnyProgress): void {
    const { evaluations } = this.#work;
    const { generation, fold } = progress;
    this.#reached = { generation, fold };
    this.#work = { generation, evaluations, fold, stage: 'generations' };
    if (fold !== undefined) return;
    this.#unseen = progress;
    this.#history.add({ ...progress, evaluations, seconds: this.#seconds });
  }

  addScoring(progress: ScoringProgress): void {
    const { evaluations, scored = 0 } = this.#work;
    const added = progress.scored === 0 ? 0 : progress.scored - scored;
    this.#work = {
      ...progress,
      generation: progress.fold === this.#reached.fold ? this.#reached.generation : 0,
      evaluations: evaluations + added,
    };
  }

  /** Stops the clock until the pause is over. */
  async sitOut(pause: Promise<void>): Promise<void> {
    const since = performance.now();
    await pause;
    this.#started += performance.now() - since;
  }

  get #seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }
}
