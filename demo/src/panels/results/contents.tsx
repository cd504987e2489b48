import type { JSX } from 'preact';
import { opened } from '../../state/data.js';
import { drawnMonitoring } from '../../state/monitoring.js';
import { cuts, drawn, isTesting } from '../../state/report.js';
import { run, staleness } from '../../state/run.js';

/** Stays in sight on a long page, and so also carries the mark of a stale result. */
export function Contents(): JSX.Element {
  const has = (id: string): boolean => !!drawn.value?.sections.some((section) => section.id === id);
  const places: [id: string, title: string, isThere: boolean][] = [
    ['change', 'Change', !!drawnMonitoring.value],
    ['verdict', 'Verdict', has('verdict')],
    ['queries', 'Queries', has('queries')],
    ['inputs', 'Inputs', has('inputs')],
    ['threshold', 'Threshold', cuts.value.length > 0],
    ['curves', 'Curves', has('curves')],
    ['rows', 'Rows', !!opened.value],
    ['export', 'Export', true],
    ['search', 'Search', !!run.value],
  ];
  return (
    <nav class="contents" aria-label="Parts of the result">
      {staleness.value && !isTesting.value && <span class="stale-mark">Stale</span>}
      {places.map(
        ([id, title, isThere]) =>
          isThere && (
            <a key={id} href={`#${id}`}>
              {title}
            </a>
          ),
      )}
    </nav>
  );
}
