import type { JSX } from 'preact';
import { FileButton } from '../../controls/buttons.js';
import { choices, opened } from '../../state/data.js';
import { saveModel, saveReport } from '../../state/downloads.js';
import { earlier, goBack, held, openModel, threshold } from '../../state/model.js';
import { testOnOpenFile } from '../../state/opening.js';
import { isFinished } from '../../state/plan.js';
import { drawn, isTesting, testedOn } from '../../state/report.js';
import { isReady, phase, staleness, trainAgain } from '../../state/run.js';
import { duration } from '../../text/format.js';

/** What the result is of, whether it still fits the page, and the two files that most people want. */
export function ResultBar(): JSX.Element {
  const { origin, run } = held.value ?? {};
  const isOver = run?.work && phase.value === 'idle';
  const time =
    isOver &&
    `${isFinished(run) ? 'Finished in' : 'Stopped after'} ${duration(run.work?.seconds ?? 0)}.`;
  const { target } = choices.value;
  const against = target === undefined ? '' : `, against “${target}”`;
  return (
    <>
      <div class="result-bar">
        <p role="status">
          {origin} <span class="muted">{time}</span>{' '}
          {isTesting.value && drawn.value && `Measured on ${opened.value?.data.name}${against}.`}
        </p>
        <div class="actions">
          <button
            type="button"
            class="strong"
            aria-disabled={!drawn.value}
            onClick={() => void saveReport()}
          >
            Download report
          </button>
          <button type="button" onClick={() => void saveModel()}>
            Download model
          </button>
          <FileButton label="Load a model…" onPick={openModel} />
        </div>
      </div>
      <Earlier />
      <Stale />
    </>
  );
}

/** The way back to the result that this one took the place of. */
function Earlier(): JSX.Element | null {
  const before = earlier.value?.held;
  const lost = threshold.value === undefined ? held.value?.leftBehind : undefined;
  if ((!before && lost === undefined) || phase.value !== 'idle') return null;
  return (
    <div class="result-bar">
      <p class="muted">
        {lost !== undefined &&
          `The threshold ${lost} was for the last model’s scores, so this one has none. `}
        {before && `The last result is kept: ${before.origin}`}
      </p>
      {before && (
        <button type="button" onClick={goBack}>
          Back to the last result
        </button>
      )}
    </div>
  );
}

function Stale(): JSX.Element | null {
  const cause = staleness.value;
  if (!cause || !opened.value) return null;
  const { data } = opened.value;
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
          <button
            type="button"
            onClick={isTesting.value ? () => (testedOn.value = undefined) : testOnOpenFile}
          >
            {isTesting.value ? 'Show its own result' : 'Test it on the open file'}
          </button>
        )}
        <button
          type="button"
          aria-disabled={!isReady.value}
          onClick={() => isReady.value && void trainAgain()}
        >
          Train again
        </button>
      </div>
    </div>
  );
}
