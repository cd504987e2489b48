import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { count } from '../../../../src/wording/numbers.js';
import { Segments, TextField } from '../../controls/fields.js';
import { Card } from '../../controls/layout.js';
import { opened } from '../../state/data.js';
import { adapter } from '../../state/device.js';
import { view } from '../../state/page.js';
import { isReady, phase, run, start, stop } from '../../state/run.js';
import type { BackendChoice } from '../../state/settings.js';
import { wholeNumber } from '../../text/parse.js';
import { ModelCard } from '../results/model-card.js';
import { backendHint, unavailableBackends } from '../settings/search-settings.js';
import { CompareCard } from './compare-card.js';
import { SearchCard } from './search-card.js';

/** The slider's stops. Any other population can be typed. */
const POPULATIONS = [1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

const population = signal(count(1e6));
const chosenBackend = signal<BackendChoice | undefined>();

/** A software adapter is slower than the cpu backend, so it has to be asked for. */
const backend = computed((): BackendChoice => {
  const wanted = chosenBackend.value ?? (adapter.value?.software ? 'cpu' : 'gpu');
  if (!unavailableBackends().includes(wanted)) return wanted;
  return wanted === 'gpu' ? 'cpu' : 'gpu';
});

export function HugeView(): JSX.Element {
  const current = run.value;
  const isOver = phase.value === 'idle';
  const model = current?.outcome?.model ?? current?.snapshot?.model;
  const results = (
    <button type="button" onClick={() => (view.value = 'results')}>
      See its results
    </button>
  );
  return (
    <>
      <Launcher />
      {current && <SearchCard run={current} />}
      {model && (
        <ModelCard
          model={model}
          note={isOver ? 'The best that was found.' : 'The best so far.'}
          actions={isOver && results}
        />
      )}
      <CompareCard />
    </>
  );
}

function Launcher(): JSX.Element {
  const size = wholeNumber(population.value) ?? NaN;
  const nearest = Math.max(
    0,
    POPULATIONS.findLastIndex((one) => one <= size),
  );
  const isIdle = phase.value === 'idle';
  const submit = (event: Event): void => {
    event.preventDefault();
    if (!isIdle) stop();
    else if (isReady.value) void start({ population: size, backend: backend.value });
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
            value={population.value}
            invalid={Number.isNaN(size)}
            onChange={(text) => (population.value = text)}
          />
          <input
            type="range"
            aria-label="Usual numbers of individuals"
            aria-valuetext={count(POPULATIONS[nearest])}
            max={POPULATIONS.length - 1}
            value={nearest}
            onInput={({ currentTarget }) =>
              (population.value = count(POPULATIONS[currentTarget.valueAsNumber]))
            }
          />
        </div>
        <Segments<BackendChoice | undefined>
          label="Score them on"
          hint={backendHint(backend.value)}
          value={backend.value}
          options={[
            ['gpu', 'The GPU'],
            ['cpu', 'The CPU'],
          ]}
          disabled={unavailableBackends()}
          onChange={(value) => (chosenBackend.value = value)}
        />
        <button type="submit" class="strong" aria-disabled={isIdle && !isReady.value}>
          {isIdle
            ? 'Start the search'
            : phase.value === 'stopping'
              ? 'End it now'
              : 'End the search'}
        </button>
      </form>
    </Card>
  );
}
