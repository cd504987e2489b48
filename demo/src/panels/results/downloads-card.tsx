import type { JSX } from 'preact';
import type { Language } from 'wowa-gpu';
import { Card, Notices } from '../../controls/layout.js';
import { opened } from '../../state/data.js';
import { LANGUAGES, predicted, saveCode, savePredictions } from '../../state/downloads.js';
import { subject, threshold } from '../../state/model.js';
import { cuts } from '../../state/report.js';

export function DownloadsCard(): JSX.Element {
  const { of, notices } = predicted.value;
  const lacking = cuts.value.length > 0 && 'It has no threshold yet.';
  const decision =
    threshold.value === undefined ? lacking : `It flags scores from ${threshold.value}.`;
  return (
    <Card anchor="export" title="Put it to use">
      <div class="charts">
        <div class="stack">
          <h3>Score {opened.value?.data.name ?? 'a file'}</h3>
          <p class="muted">
            A CSV file with a line for each row. To score other rows, open their file first.
          </p>
          <div class="actions">
            <button type="button" onClick={() => void savePredictions('scores')}>
              Download predictions
            </button>
            <button type="button" onClick={() => void savePredictions('reasons')}>
              Download with reasons
            </button>
            {opened.value?.data.joined?.ranking && (
              <button type="button" onClick={() => void savePredictions('run')}>
                Download as a run
              </button>
            )}
          </div>
        </div>
        <div class="stack">
          <h3>Export as code</h3>
          <p class="muted">One file with no dependencies, which takes raw values. {decision}</p>
          <div class="actions">
            {Object.entries(LANGUAGES).map(([language, { title }]) => (
              <button
                key={language}
                type="button"
                aria-label={`Export as ${title}`}
                onClick={() => void saveCode(language as Language)}
              >
                {title}
              </button>
            ))}
          </div>
        </div>
      </div>
      <Notices notices={of === subject.value ? notices : []} />
    </Card>
  );
}
