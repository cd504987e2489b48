import type { JSX } from 'preact';
import { count } from '../../../../src/wording/numbers.js';
import type { RunState } from '../../state/plan.js';

/** A smaller batch is over before its progress could be read. */
const SMALLEST_SHOWN_BATCH = 2000;

/** What the run is doing at this moment, so that a long step never looks like a frozen page. */
export function Progress({ run }: { run: RunState }): JSX.Element {
  const [text, share] = stepOf(run);
  return (
    <div class="progress">
      <progress
        aria-label="Progress"
        {...(share !== undefined && { value: share })}
        key={share === undefined}
      />
      <p class="muted">{text}</p>
    </div>
  );
}

function stepOf({
  work,
  options,
  columns,
  outcome,
  validates,
}: RunState): [text: string, share?: number] {
  if (!work?.stage) {
    return [
      columns.auto
        ? 'Learning a curve for each input, and setting up the search…'
        : 'Setting up the search…',
    ];
  }
  const { stage, fold, generation, scored = 0, batch } = work;
  const { folds } = options;
  if (fold === undefined && outcome && validates)
    return ['The model is trained. Setting up the folds…'];
  const inFold = fold === undefined ? '' : `Fold ${fold + 1}${folds ? ` of ${folds}` : ''}. `;
  // The search on all rows and each fold count alike, and the one under way as half done.
  const overall = validates && folds ? ((fold ?? -1) + 1.5) / (folds + 1) : undefined;
  if (stage === 'polish')
    return [`${inFold}Polishing: trying small changes to the best individual.`, overall];
  const step = `${inFold}Generation ${count(generation + 1)}`;
  if (batch === undefined || batch < SMALLEST_SHOWN_BATCH) return [step, overall];
  return [`${step}: ${count(scored)} of ${count(batch)} individuals scored.`, scored / batch];
}
