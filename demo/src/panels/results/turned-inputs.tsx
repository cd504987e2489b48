import type { JSX } from 'preact';
import { choose } from '../../state/data.js';
import { held } from '../../state/model.js';
import { isReady, staleness, trainAgain } from '../../state/run.js';

/** The way on from the report's warning about inputs that were turned round. */
export function TurnedInputs(): JSX.Element | null {
  const { model, run } = held.value ?? {};
  if (!model?.turned.length || !run || run.columns.invert || staleness.value) return null;
  const retrain = (): void => {
    if (!isReady.value) return;
    choose({ increasing: 'all' });
    void trainAgain();
  };
  return (
    <button type="button" aria-disabled={!isReady.value} onClick={retrain}>
      Train again with no input turned round
    </button>
  );
}
