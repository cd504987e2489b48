import type { ScoringProblem } from '../backends/backend.js';
import { selectRows } from '../data/dataset.js';
import { hasGap } from '../data/preparation/preparation.js';
import { type SplitOptions, withSplitKeys } from '../data/splitters/keys.js';
import { checkTargets } from '../metrics/metric.js';
import { indices } from '../support/arrays.js';
import { counted, InputError } from '../support/errors.js';
import { notify } from '../support/notices.js';
import { problemOf } from './scoring/evaluator.js';
import type { TrainSettings } from './options.js';

export type DataSettings = Parameters<typeof problemOf>[0] &
  SplitOptions &
  Pick<TrainSettings, 'columns' | 'missing' | 'scale' | 'invert'>;

/** The problem that a run starts from. Its inputs are still raw: each fit prepares its own. */
export interface UsableRows {
  readonly problem: ScoringProblem;
  /** The number in `data` of each of the problem's rows, if some were dropped. */
  readonly kept?: Uint32Array;
}

/** Checks the data, and drops rows where that was asked for. */
export function usableRows(settings: DataSettings): UsableRows {
  const given = problemOf(settings);
  return dropUnusable({ ...given, dataset: withSplitKeys(given.dataset, settings) }, settings);
}

function dropUnusable(whole: ScoringProblem, { missing, onNotice }: DataSettings): UsableRows {
  const { rows, weights } = whole.dataset;
  if (missing !== 'drop' && !weights) return { problem: whole };
  const counting = indices(rows).filter((row) => weights?.[row] !== 0);
  const kept = counting.filter((row) => missing !== 'drop' || !hasGap(whole.dataset, row));
  if (kept.length === rows) return { problem: whole };
  if (kept.length === 0) throw new InputError('Every row has a missing value, so none is left.');
  if (kept.length < counting.length)
    notify(
      onNotice,
      'rows-left-out',
      `Left out ${counted(counting.length - kept.length, 'row')} with a missing value.`,
    );
  const dataset = selectRows(whole.dataset, kept);
  checkTargets(whole.metric, dataset);
  return { problem: { ...whole, dataset }, kept };
}
