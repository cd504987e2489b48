import type { JSX } from 'preact';
import { type View, view } from '../state/page.js';
import { DataView } from './data/data-view.js';
import { ResultsView } from './results/results-view.js';
import { HugeView } from './search/huge-view.js';

const VIEWS: { name: View; title: string; Panel: () => JSX.Element }[] = [
  { name: 'data', title: 'Data', Panel: DataView },
  { name: 'results', title: 'Results', Panel: ResultsView },
  { name: 'huge', title: 'Huge populations', Panel: HugeView },
];

export function Views(): JSX.Element {
  const at = VIEWS.findIndex(({ name }) => name === view.value);
  const { Panel } = VIEWS[at];
  const move = (event: KeyboardEvent): void => {
    const places = { ArrowLeft: at - 1, ArrowRight: (at + 1) % VIEWS.length, Home: 0, End: -1 };
    const next = VIEWS.at(places[event.key as keyof typeof places] ?? VIEWS.length);
    if (!next) return;
    event.preventDefault();
    view.value = next.name;
    document.getElementById(`tab-${next.name}`)?.focus();
  };
  return (
    <div class="views" id="views">
      <div role="tablist" aria-label="Views" onKeyDown={move}>
        {VIEWS.map(({ name, title }) => (
          <button
            key={name}
            id={`tab-${name}`}
            type="button"
            role="tab"
            aria-selected={name === view.value}
            aria-controls="panel"
            tabIndex={name === view.value ? 0 : -1}
            onClick={() => (view.value = name)}
          >
            {title}
          </button>
        ))}
      </div>
      <div id="panel" role="tabpanel" aria-labelledby={`tab-${view.value}`}>
        <Panel />
      </div>
    </div>
  );
}
