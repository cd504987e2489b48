import type { JSX } from 'preact';
import { discardRun, keptRuns } from '../state/kept-runs.js';
import { held } from '../state/model.js';
import type { RunState } from '../state/plan.js';
import { cameToNothing, isReady, phase, resumeKept, run } from '../state/run.js';
import { cannotKeep, forgetSession } from '../state/session.js';
import { count } from '../../../src/wording/numbers.js';

export function EmptyRun(): JSX.Element | null {
  if (!cameToNothing.value) return null;
  return (
    <div class="banner" role="status">
      <p>
        <strong>The search was ended before it had a model.</strong>
        {held.value && 'The result from before it is still under Results.'}
      </p>
      <button type="button" onClick={() => (cameToNothing.value = false)}>
        Dismiss
      </button>
    </div>
  );
}

export function KeptRuns(): JSX.Element {
  const own = phase.value === 'idle' ? undefined : run.value?.id;
  return (
    <>
      {keptRuns.value.map(
        ({ run: kept, isLive }) =>
          kept.id !== own &&
          (isLive ? (
            <p key={kept.id} class="banner" role="status">
              A run on {kept.data.name} is going on in another tab.
            </p>
          ) : (
            <Interrupted key={kept.id} kept={kept} />
          )),
      )}
    </>
  );
}

function Interrupted({ kept }: { kept: RunState }): JSX.Element {
  const { fold, generation } = kept.work ?? {};
  const place =
    fold === undefined ? generation && `generation ${count(generation)}` : `fold ${fold + 1}`;
  return (
    <div class="banner" role="status">
      <p>
        <strong>A run on {kept.data.name} was interrupted.</strong>
        It can go on from its last checkpoint{place ? `, in ${place}` : ''}.
      </p>
      <div class="actions">
        <button
          type="button"
          class="strong"
          aria-disabled={!isReady.value}
          onClick={() => isReady.value && void resumeKept(kept)}
        >
          Resume the run
        </button>
        <button type="button" onClick={() => void discardRun(kept.id)}>
          Discard it
        </button>
      </div>
    </div>
  );
}

export function StorageNote(): JSX.Element {
  return (
    <footer class="muted">
      <p>
        {cannotKeep.value
          ? 'This browser would not store everything, so a reload may lose the file or the result.'
          : 'Your file, settings and last result are kept in this browser, and go nowhere else.'}
      </p>
      <button type="button" onClick={() => void forgetSession()}>
        Forget them and start afresh
      </button>
    </footer>
  );
}
