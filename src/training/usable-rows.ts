import type { ScoringProblem } from '../backends/backend.js';
import { selectRows } from '../data/dataset.js';
import { hasGap } from '../data/preparation/preparation.js';
import { rankedRows } from '../data/queries.js';
import { withSplitKeys } from '../data/splitters/keys.js';
import { distance } from '../metrics/distance.js';
import { checkTargets } from '../metrics/metric.js';
import { indices } from '../support/arrays.js';
import { counted, InputError } from '../support/errors.js';
import { notify, notifyAll } from '../support/notices.js';
import { problemOf } from './scoring/evaluator.js';
import { leadingMetric } from './objectives.js';
import type { TrainSettings } from './options.js';

/** Past this length of the targets, a model's curves or its distance from them can overflow. */
const LONGEST_TARGETS = 1e306;

/** Checks the data, and drops rows where that was asked for. `kept` then has the numbers of the others. */
export function usableRows(settings: TrainSettings): [problem: ScoringProblem, kept?: Uint32Array] {
  const { missing, onNotice } = settings;
  const given = problemOf({ ...settings, metric: leadingMetric(settings.metric) });
  checkSize(given);
  const whole = { ...given, dataset: withSplitKeys(given.dataset, settings) };
  const { rows, weights, queries } = whole.dataset;
  if (queries) return usableLists(whole, settings);
  if (missing !== 'drop' && !weights) return [whole];
  const counting = indices(rows).filter((row) => weights?.[row] !== 0);
  const kept = counting.filter((row) => missing !== 'drop' || !hasGap(whole.dataset, row));
  if (kept.length === rows) return [whole];
  if (kept.length === 0) throw new InputError('Every row has a missing value, so none is left.');
  if (kept.length < counting.length)
    notify(
      onNotice,
      'rows-left-out',
      `Left out ${counted(counting.length - kept.length, 'row')} with a missing value.`,
    );
  const dataset = selectRows(whole.dataset, kept);
  checkTargets(whole.metric, dataset);
  return [{ ...whole, dataset }, kept];
}

/** A row that a model would not score is never ranked, and still counts toward its query's ideal. */
function usableLists(
  whole: ScoringProblem,
  { missing, onNotice }: TrainSettings,
): [problem: ScoringProblem, kept?: Uint32Array] {
  const complete = (row: number): boolean => !hasGap(whole.dataset, row);
  const { dataset, kept, notices } = rankedRows(
    whole.dataset,
    missing === 'drop' ? complete : undefined,
  );
  if (!dataset.expected.some((grade) => grade > 0)) {
    throw new InputError('No retrieved row has a grade above 0, so every ranking scores 0.');
  }
  const dropped = whole.dataset.rows - dataset.rows;
  if (missing === 'drop' && dropped > 0) {
    const text = `${counted(dropped, 'row')} with a missing value will never be ranked.`;
    notify(onNotice, 'rows-left-out', text);
  }
  notifyAll(onNotice, notices);
  return [{ ...whole, dataset }, kept];
}

function checkSize({ metric, dataset: { rows, expected, weights } }: ScoringProblem): void {
  if (metric.ordinal || distance(new Float64Array(rows), expected, weights) <= LONGEST_TARGETS)
    return;
  throw new InputError(
    `The targets are too large to measure errors in: the root of their summed squares is over ${LONGEST_TARGETS}. ` +
      `Scale ${weights ? 'them or the weights' : 'them'} down.`,
  );
}
