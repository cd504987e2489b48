// Whether predictions can be taken at their word: rows with similar ones, against their mean target.
import { toLabels } from '../../data/classes.js';
import { unitOf } from '../../data/preparation/statistics.js';
import { studentQuantile } from '../../training/validation/interval.js';
import type { Bin, ReportContents } from '../report.js';
import type { Evidence } from './evidence.js';

const BINS = 10;
/** A bin of fewer rows joins its neighbour. It would show noise, and give single rows away. */
const FEWEST_ROWS = 10;
const Z = studentQuantile(Infinity);

export function fitOf({ judged, criteria }: Evidence): ReportContents['fit'] {
  const { expected, weights } = judged.dataset;
  const targets = criteria.classes ? toLabels(expected, 'Calibration') : expected;
  const [model, regression] = [judged.model, judged.regression].map(({ scores, probabilities }) => {
    const predictions = criteria.classes ? probabilities : scores;
    if (!predictions || predictions.length < 2 * FEWEST_ROWS) return undefined;
    const unit = criteria.classes ? 1 : Math.max(unitOf(predictions), unitOf(targets));
    const [own, actual] = [predictions, new Float64Array(targets)].map((values) =>
      values.map((value) => value / unit),
    );
    const tallies = tally(own, edgesOf(own.toSorted(), criteria.classes), actual, weights);
    return tallies.map((sums) => (criteria.classes ? shareOf(sums) : meanOf(sums, unit)));
  });
  return model && { model, regression };
}

/** Where each bin but the first begins. Probabilities get even steps, since most may be near 0. */
function edgesOf(sorted: Float64Array, even: boolean): number[] {
  const edges: number[] = [];
  for (let bin = 1, from = 0; bin < BINS; bin++) {
    const edge = even ? bin / BINS : sorted[Math.floor((bin * sorted.length) / BINS)];
    const at = sorted.findIndex((value) => value >= edge);
    if (at - from < FEWEST_ROWS || sorted.length - at < FEWEST_ROWS) continue;
    edges.push(edge);
    from = at;
  }
  return edges;
}

interface BinSums {
  weight: number;
  squaredWeights: number;
  predicted: number;
  mean: number;
  squares: number;
  squaredErrors: number;
}

function tally(
  predictions: Float64Array,
  edges: readonly number[],
  targets: ArrayLike<number>,
  weights: Float64Array | undefined,
): BinSums[] {
  const empty = {
    weight: 0,
    squaredWeights: 0,
    predicted: 0,
    mean: 0,
    squares: 0,
    squaredErrors: 0,
  };
  const tallies = Array.from({ length: edges.length + 1 }, () => ({ ...empty }));
  predictions.forEach((prediction, row) => {
    const bin = tallies[edges.findLastIndex((edge) => edge <= prediction) + 1];
    const weight = weights?.[row] ?? 1;
    const share = weight / (bin.weight += weight);
    const gap = targets[row] - bin.mean;
    bin.squaredWeights += weight * weight;
    bin.predicted += share * (prediction - bin.predicted);
    bin.squaredErrors += weight * (targets[row] - prediction) ** 2;
    bin.mean += share * gap;
    bin.squares += weight * (1 - share) * gap * gap;
  });
  return tallies;
}

/** Wilson's interval, which is not empty where a bin has only one class. */
function shareOf({ weight, squaredWeights, predicted, mean }: BinSums): Bin {
  const pull = (Z * Z * squaredWeights) / weight ** 2;
  const centre = (mean + pull / 2) / (1 + pull);
  const margin = Math.sqrt(pull * mean * (1 - mean) + (pull * pull) / 4) / (1 + pull);
  return { predicted, value: mean, low: centre - margin, high: centre + margin };
}

function meanOf(sums: BinSums, unit: number): Bin {
  const { weight, squaredWeights, squares, squaredErrors } = sums;
  const [predicted, value] = [unit * sums.predicted, unit * sums.mean];
  const margin = unit * ((Z * Math.sqrt((squares / weight) * squaredWeights)) / weight);
  const error = unit * Math.sqrt(squaredErrors / weight);
  return { predicted, error, value, low: value - margin, high: value + margin };
}
