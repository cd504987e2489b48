import { type SortedScores, sortScores } from '../../metrics/sorted-scores.js';
import { chooseThreshold, withFewestDigits } from '../../metrics/threshold-goal.js';
import {
  measureThreshold,
  type Threshold,
  thresholdLabels,
  thresholdOn,
} from '../../metrics/thresholds.js';
import { probabilitiesOf } from '../../training/model/model.js';
import type { Basis, Report, ReportThreshold } from '../report.js';
import { thinnedCorners } from './curves.js';
import type { Evidence, RowSample } from './evidence.js';

/** Rows with scores on the scale of the final model. */
interface Counted extends RowSample {
  readonly scores: Float64Array;
  readonly basis: Basis;
}

export function thresholdsOf(
  evidence: Evidence,
  chosen: number | undefined,
): Pick<Report, 'threshold' | 'thresholds'> {
  const { model, criteria, all, validation } = evidence;
  if (evidence.onlyClass) return { threshold: onOneClass(evidence, chosen), thresholds: [] };
  if (!criteria.classes) return { thresholds: [] };
  const rows = countedRows(evidence);
  const own = sortedOf(all);
  const describe = (
    threshold: Threshold,
    origin: ReportThreshold['origin'],
    basis = rows.basis,
  ): ReportThreshold => ({
    ...threshold,
    probability: model.calibration && probabilitiesOf(model, Float64Array.of(threshold.value))[0],
    basis,
    origin,
    ...(basis === 'held-out' && { onTraining: thresholdOn(own, threshold.value) }),
  });
  const sorted = rows.scores === all.scores ? own : sortedOf(rows);
  const thresholds = thinnedCorners(sorted).map((it) =>
    describe(withFewestDigits(sorted, it), 'chosen'),
  );

  // It is suggested by the final model's own scores, so that held-out rows have no say in it.
  const value = chosen ?? model.threshold ?? chooseThreshold(own, 'f1').value;
  const origin =
    value === model.threshold ? 'stored' : chosen === undefined ? 'suggested' : 'chosen';
  const decisions = origin === 'stored' && validation?.heldOut.decisions;
  if (decisions)
    return { threshold: describe({ value, ...decisions }, origin, 'held-out'), thresholds };
  const { scores, dataset } = rows;
  const measured = measureThreshold(value, scores, thresholdLabels(dataset), dataset.weights);
  return { threshold: describe(measured, origin), thresholds };
}

/** One class can choose no threshold, but it can count the mistakes of one. */
function onOneClass({ model, all }: Evidence, chosen: number | undefined): Report['threshold'] {
  const value = chosen ?? model.threshold;
  if (value === undefined) return undefined;
  const counts = measureThreshold(value, all.scores, all.dataset.expected, all.dataset.weights);
  return { ...counts, basis: 'given', origin: value === model.threshold ? 'stored' : 'chosen' };
}

/** A fold's scores can only be brought to the final model's scale through their probabilities. */
function countedRows({ model, all, judged, basis, validation }: Evidence): Counted {
  if (!validation) return { ...all, basis };
  const { calibration } = model;
  if (!calibration || !judged.model.probabilities) return { ...all, basis: 'training' };
  const scores = validation.scores.model.slice();
  for (const { rows, model: own } of validation.folds) {
    const { slope, intercept } = own.calibration ?? calibration;
    for (const row of rows) {
      scores[row] = (slope * scores[row] + intercept - calibration.intercept) / calibration.slope;
    }
  }
  return { ...judged, scores: scores.filter((score) => !Number.isNaN(score)), basis };
}

function sortedOf({ scores, dataset }: Omit<Counted, 'basis'>): SortedScores {
  return sortScores(scores, thresholdLabels(dataset), dataset.weights);
}
