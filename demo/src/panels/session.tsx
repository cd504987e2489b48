import type { JSX } from 'preact';
import { opened } from '../state/data.js';
import { discardCheckpoint, interrupted, isReady, resumeInterrupted } from '../state/run.js';
import { cannotKeep, forgetSession } from '../state/session.js';

export function InterruptedRun(): JSX.Element | null {
  const data = interrupted.value?.data;
  if (!data) return null;
  const canResume = isReady.value && opened.value?.id === data.id;
  const isElsewhere = opened.value && opened.value.id !== data.id;
  return (
    <div class="banner" role="status">
      <p>
        <strong>A run on {data.name} was interrupted.</strong>
        {isElsewhere ? 'Open that file again, and it' : 'It'} can go on from its last checkpoint.
        Training anew discards that.
      </p>
      <div class="actions">
        <button
          type="button"
          class="strong"
          aria-disabled={!canResume}
          onClick={() => canResume && void resumeInterrupted()}
        >
          Resume the run
        </button>
        <button type="button" onClick={() => void discardCheckpoint()}>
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
