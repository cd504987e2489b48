import { type FoldsRun, setUpFold } from '../training/validation/cross-validate.js';
import type { Model } from '../training/model/model.js';
import { distinctUses, mixtureNotice, modelOf } from '../training/search/result.js';
import { TrainingError } from '../training/search/search.js';
import type { Setup } from '../training/search/setup.js';
import { notify } from '../support/notices.js';
import { ignore } from './connection.js';
import type { Dispatcher } from './dispatcher.js';
import type { FoldStep } from './protocol.js';

/** Fills in the outcome of every fold that has none, or of as many as finish before an abort. */
export async function searchFolds(dispatcher: Dispatcher, run: FoldsRun): Promise<void> {
  const { settings, journal, outcomes } = run;
  const { signal } = settings;
  const tasks = outcomes.flatMap((outcome, index) =>
    outcome ? [] : [{ index, state: journal?.hooksFor(index).resumeFrom }],
  );
  const heard = new Map(tasks.map(({ index, state }) => [index, state?.evolution.generation ?? 0]));

  let latest: (() => Model) | undefined;
  // Only one set-up is kept, since each holds a copy of the rows.
  let held: { fold: number; setup: Setup } | undefined;
  function modelIn(fold: number, genes: Float32Array): Model {
    if (held?.fold !== fold) held = { fold, setup: setUpFold(run, fold) };
    return modelOf(held.setup, genes);
  }

  // The user's callbacks run one at a time, as they do in a local run.
  let turn: Promise<unknown> = Promise.resolve();
  let fail: (error: unknown) => void = ignore;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  function inTurn(work: () => Promise<void>): Promise<unknown> {
    turn = turn.then(work);
    turn.catch(fail);
    return turn;
  }

  /** Each generation once and in order, although a job may be done twice or an event be lost. */
  async function tell(fold: number, batch: readonly FoldStep[]): Promise<void> {
    for (const { genes, ...progress } of batch) {
      if (progress.generation - 1 !== heard.get(fold)) continue;
      heard.set(fold, progress.generation);
      latest = () => modelIn(fold, genes);
      await settings.onGeneration?.({ ...progress, fold, model: latest });
    }
  }

  const replies = dispatcher.submit(
    'fold',
    tasks,
    ({ index }, batch) => void inTurn(() => tell(index, batch)),
  );
  let failed: TrainingError | undefined;
  const finished = replies.map(async (reply, at) => {
    const { index } = tasks[at];
    const { result } = await reply.catch((error: unknown) => {
      throw latest && !signal?.aborted ? (failed ??= new TrainingError(error, latest())) : error;
    });
    const { outcome, state, history } = result;
    await inTurn(async () => {
      outcomes[index] = outcome;
      journal?.put(index, { outcome, state });
      await journal?.flush();
      await tell(index, history);
    });
  });
  try {
    await Promise.race([Promise.all(finished), failure]);
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    await turn;
  }
  const uses = distinctUses(outcomes.flatMap((outcome) => outcome?.backends ?? []));
  if (uses.length > 1) notify(settings.onNotice, 'backend', mixtureNotice(uses));
}
