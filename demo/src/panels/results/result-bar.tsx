import type { JSX } from 'preact';
import { FileButton } from '../../controls/buttons.js';
import { opened } from '../../state/data.js';
import { saveModel, saveReport } from '../../state/downloads.js';
import { held, openModel } from '../../state/model.js';
import { drawn, isTesting, testedOn } from '../../state/report.js';
import { isReady, phase, staleness, start } from '../../state/run.js';
import { duration } from '../../text/format.js';
import { endingOf } from '../search/search-card.js';

/** What the result is of, whether it still fits the page, and the two files that most people want. */
export function ResultBar(): JSX.Element {
  const { origin, run } = held.value ?? {};
  const isOver = run?.work && phase.value === 'idle';
  const time =
    isOver &&
    `${endingOf(run) ? 'Finished in' : 'Stopped after'} ${duration(run.work?.seconds ?? 0)}.`;
  return (
    <>
      <div class="result-bar">
        <p role="status">
          {origin} <span class="muted">{time}</span>{' '}
          {isTesting.value && drawn.value && `Measured on ${opened.value?.data.name}.`}
        </p>
        <div class="actions">
          <button type="button" class="strong" aria-disabled={!drawn.value} onClick={saveReport}>
            Download report
          </button>
          <button type="button" onClick={saveModel}>
            Download model
          </button>
          <FileButton label="Load a model…" onPick={openModel} />
        </div>
      </div>
      <Stale />
    </>
  );
}

function Stale(): JSX.Element | null {
  const cause = staleness.value;
  if (!cause || !opened.value) return null;
  const { id, data } = opened.value;
  const trainedOn = held.value?.run?.data.name;
  const change =
    trainedOn === data.name
      ? `${data.name} has changed, or is read differently,`
      : `You have opened ${data.name}`;
  return (
    <div class="banner" role="status">
      <p>
        <strong>
          {isTesting.value ? 'This model is from other data.' : 'This result is stale.'}
        </strong>
        {cause === 'data' ? change : 'The settings have changed'} since it was trained.
      </p>
      <div class="actions">
        {cause === 'data' && held.value?.report && (
          <button type="button" onClick={() => (testedOn.value = isTesting.value ? undefined : id)}>
            {isTesting.value ? 'Show its own result' : 'Test it on the open file'}
          </button>
        )}
        <button
          type="button"
          aria-disabled={!isReady.value}
          onClick={() => isReady.value && void start()}
        >
          Train again
        </button>
      </div>
    </div>
  );
}
