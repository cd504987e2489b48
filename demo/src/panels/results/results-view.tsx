import type { JSX } from 'preact';
import { FileButton } from '../../controls/buttons.js';
import { Card, Notices } from '../../controls/layout.js';
import { opened } from '../../state/data.js';
import { held, openModel } from '../../state/model.js';
import { guessedTarget, testOnOpenFile } from '../../state/opening.js';
import { drawn, isTesting, measuring, remarks, warnings } from '../../state/report.js';
import { phase, run, staleness } from '../../state/run.js';
import { SearchCard } from '../search/search-card.js';
import { Contents } from './contents.js';
import { DownloadsCard } from './downloads-card.js';
import { FrontCard } from './front-card.js';
import { ModelCard } from './model-card.js';
import { MonitoringCard } from './monitoring-card.js';
import { ResultBar } from './result-bar.js';
import { RowsCard } from './rows-card.js';
import { Section } from './section.js';
import { ThresholdCard } from './threshold-card.js';
import { TurnedInputs } from './turned-inputs.js';

export function ResultsView(): JSX.Element {
  const current = run.value;
  const isSettled = phase.value === 'idle' || (phase.value === 'paused' && current?.outcome);
  if (current && !isSettled) {
    const model = current.outcome?.model ?? current.snapshot?.model;
    return (
      <>
        <SearchCard run={current} />
        {model && <ModelCard model={model} note="The best so far." />}
      </>
    );
  }
  if (held.value) return <Answers />;
  return (
    <div class="card empty">
      <h2>No model yet</h2>
      <p class="muted">Press Train to learn one from the open file, or load one that you saved.</p>
      <FileButton label="Load a model…" onPick={openModel} />
    </div>
  );
}

/** In the order in which an analyst asks. */
function Answers(): JSX.Element {
  const current = run.value;
  const front = current?.outcome?.front;
  const isPaused = phase.value === 'paused';
  return (
    <>
      {current && isPaused && <SearchCard run={current} />}
      <ResultBar />
      <Contents />
      <MonitoringCard />
      <div class={staleness.value && !isTesting.value ? 'answers stale' : 'answers'}>
        {!drawn.value && <Notices notices={warnings.value} />}
        {drawn.value ? <Section id="verdict" /> : <Unmeasured />}
        <Section id="queries" />
        {front && <FrontCard front={front} />}
        <Section id="inputs" actions={<TurnedInputs />} />
        <Section id="merging" />
        <ThresholdCard />
        <Section id="curves" />
        {opened.value && <RowsCard />}
        <DownloadsCard />
        {current && !isPaused && <SearchCard run={current} />}
        <Section id="about">
          <Notices notices={remarks.value} />
        </Section>
      </div>
    </>
  );
}

function Unmeasured(): JSX.Element {
  const { problem } = measuring.value;
  const model = held.value?.model;
  const guess = problem && guessedTarget.value;
  const reason = guess
    ? `The file has no column “${model?.target}”, which the model was trained to predict.`
    : problem;
  const measure = guess && (
    <button type="button" onClick={testOnOpenFile}>
      Measure it against “{guess}”
    </button>
  );
  return (
    <>
      <Card title="Performance" note={problem ? undefined : 'Scoring the rows…'} actions={measure}>
        {problem ? (
          <Notices notices={[`This model cannot be measured on the open file. ${reason}`]} />
        ) : (
          <progress aria-label="Scoring the rows" />
        )}
      </Card>
      {problem && model && <ModelCard model={model} />}
    </>
  );
}
