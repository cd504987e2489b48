import type { JSX } from 'preact';
import { count } from '../../../../src/wording/numbers.js';
import { Segments, TextField } from '../../controls/fields.js';
import { Card } from '../../controls/layout.js';
import { opened } from '../../state/data.js';
import { saveModel } from '../../state/downloads.js';
import { chosenBackend, hugeChoices, individuals } from '../../state/huge.js';
import { held } from '../../state/model.js';
import { view } from '../../state/page.js';
import { cameToNothing, isEnding, isReady, phase, run, start, stop } from '../../state/run.js';
import { type BackendChoice, unavailableBackends } from '../../state/settings.js';
import { ModelCard } from '../results/model-card.js';
import { backendHint } from '../settings/search-settings.js';
import { CompareCard } from './compare-card.js';
import { SearchCard } from './search-card.js';

/** The slider's stops. Any other population can be typed. */
const POPULATIONS = [1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

export function HugeView(): JSX.Element {
  const isOver = phase.value === 'idle';
  // A result from any other run would pass for that of the last search here.
  const current = !isOver || (run.value?.huge && !cameToNothing.value) ? run.value : undefined;
  const isInHand = current?.outcome && (isOver || phase.value === 'paused');
  const model = isInHand ? held.value?.model : (current?.outcome ?? current?.snapshot)?.model;
  const actions = (
    <>
      <button type="button" onClick={() => (view.value = 'results')}>
        See its results
      </button>
      <button type="button" onClick={() => void saveModel()}>
        Download model
      </button>
    </>
  );
  return (
    <>
      <Launcher />
      {current && <SearchCard run={current} />}
      {model && (
        <ModelCard
          model={model}
          note={isOver ? held.value?.origin : 'The best so far.'}
          actions={isInHand && actions}
        />
      )}
      <CompareCard />
    </>
  );
}

function Launcher(): JSX.Element {
  const { population: size, backend } = hugeChoices.value;
  const nearest = Math.max(
    0,
    POPULATIONS.findLastIndex((one) => one <= size),
  );
  const isIdle = phase.value === 'idle';
  const submit = (event: Event): void => {
    event.preventDefault();
    if (isReady.value) void start(hugeChoices.value);
  };
  const end = (event: Event): void => {
    event.preventDefault();
    stop();
  };
  return (
    <Card
      title="Search with a huge population"
      note={`Each generation scores every individual, a candidate model, on ${opened.value?.data.name ?? 'the data'}, and breeds the next from the best. This search uses your other settings, and no folds.`}
    >
      <form class="launcher" aria-label="Huge search" onSubmit={submit}>
        <div>
          <TextField
            numeric
            label="Individuals"
            value={individuals.value}
            invalid={Number.isNaN(size)}
            onChange={(text) => (individuals.value = text)}
          />
          <input
            type="range"
            aria-label="Usual numbers of individuals"
            aria-valuetext={count(POPULATIONS[nearest])}
            max={POPULATIONS.length - 1}
            value={nearest}
            onInput={({ currentTarget }) =>
              (individuals.value = count(POPULATIONS[currentTarget.valueAsNumber]))
            }
          />
        </div>
        <Segments<BackendChoice | undefined>
          label="Score them on"
          hint={backendHint(backend)}
          value={backend}
          options={[
            ['gpu', 'The GPU'],
            ['cpu', 'The CPU'],
          ]}
          disabled={unavailableBackends()}
          onChange={(value) => (chosenBackend.value = value)}
        />
        {/* Enter in a field presses a submit button, and must not end a search. */}
        <button
          type={isIdle ? 'submit' : 'button'}
          class="strong"
          aria-disabled={isIdle ? !isReady.value : phase.value === 'giving-up'}
          onClick={isIdle ? undefined : end}
        >
          {isIdle ? 'Start the search' : isEnding.value ? 'End it now' : 'End the search'}
        </button>
      </form>
    </Card>
  );
}
