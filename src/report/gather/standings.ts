// The figures of the model and its baselines, with their intervals.
import { selectFields, weightOf } from '../../data/dataset.js';
import { splitAt } from '../../data/splitters/splitter.js';
import { mostFolds } from '../../data/splitters/stratified.js';
import { describeMetric, measurer, type Metric, metricNamed } from '../../metrics/metric.js';
import { pick, sum } from '../../support/arrays.js';
import { randomStream } from '../../support/random.js';
import {
  type Contender,
  type Figures,
  forEachContender,
  measureScored,
} from '../../training/validation/contest.js';
import { byJackknife, type Estimate } from '../../training/validation/interval.js';
import type { CrossValidation } from '../../training/validation/results.js';
import { type Difference, outcomeOf, titleOf } from '../../training/validation/verdict.js';
import { distancePerRmse } from '../../wording/metrics.js';
import type { ContenderFigures } from '../report.js';
import type { Evidence } from './evidence.js';

/** The jackknife leaves out each of this many blocks of rows in turn. */
const MOST_BLOCKS = 20;
/** A block with this many rows, and this many of each class, can be measured on its own. */
const LARGE_BLOCK = { rows: 2500, ofEachClass: 10 };

interface Comparisons {
  readonly figures: Record<Contender, Figures>;
  readonly intervals?: Partial<Record<Contender, Estimate>>;
  readonly differences: readonly Difference[];
  /** The root of the weight of the rows that a distance is over. */
  readonly size: number;
}

export function standingsOf(evidence: Evidence): ContenderFigures[] {
  const { criteria, validation, rivals, bestColumns } = evidence;
  const { metric } = criteria;
  const { figures, intervals, differences, size } = validation
    ? overTheFolds(evidence, validation)
    : overTheRows(evidence);
  const unit = metric.euclidean ? size : 1;
  const scaled = <E extends Estimate>(it: E): E => ({
    ...it,
    value: it.value / unit,
    low: it.low / unit,
    high: it.high / unit,
  });
  return (['model', ...rivals] as const).map((contender) => {
    const difference = differences.find(({ baseline }) => baseline === contender);
    const interval = intervals?.[contender];
    return {
      contender,
      title: contender === 'model' ? 'this model' : titleOf(contender, criteria),
      columns: contender === 'bestInput' ? [...new Set(bestColumns)] : undefined,
      value: (figures[contender][metric.name] ?? NaN) / unit,
      interval: interval && scaled(interval),
      difference: difference && scaled(difference),
      others: othersOf(figures, contender, evidence),
    };
  });
}

/** The figures beside the leading one. A distance says little of a ranking, and is left out there. */
function othersOf(
  figures: Comparisons['figures'],
  contender: Contender,
  { criteria }: Evidence,
): Record<string, number> {
  const own = figures[contender];
  const others: Record<string, number> = {};
  for (const name of Object.keys(figures.plainMean) as Metric[]) {
    const { title } = describeMetric(name);
    const shown = metricNamed(name).euclidean
      ? name === criteria.metric.name
      : name !== criteria.metric.name;
    if (shown) others[title] = own[name] ?? NaN;
  }
  if (figures.model.logLoss === undefined || own.logLoss === undefined) return others;
  return { ...others, 'log loss': own.logLoss, 'Brier score': own.brier ?? NaN };
}

function overTheFolds({ judged, criteria }: Evidence, validation: CrossValidation): Comparisons {
  const { heldOut, intervals, differences, folds, scores } = validation;
  const weights = new Float64Array(scores.model.length);
  judged.places.forEach((place, at) => (weights[place] = judged.dataset.weights?.[at] ?? 1));
  const size = distancePerRmse(
    folds.map(({ rows }) => rows),
    weights,
  );
  const figures = forEachContender(criteria, (it) => (it === 'model' ? heldOut : heldOut[it]));
  return { figures, intervals, differences, size };
}

function overTheRows(evidence: Evidence): Comparisons {
  const { judged, criteria, basis, byQuery } = evidence;
  const { dataset } = judged;
  const figures = forEachContender(criteria, (it) => measureScored(judged[it], dataset, criteria));
  const size = Math.sqrt(weightOf(dataset));
  if (byQuery) return { ...byQuery, figures, size };
  const blocks = Math.min(MOST_BLOCKS, mostFolds(dataset.expected));
  // An interval around a figure from the training rows would lend it a trust that it has not earned.
  if (basis === 'training' || blocks < 2) return { figures, differences: [], size };

  const partial = withoutEachBlock(evidence, blocks);
  const figureOf = (contender: Contender): number =>
    figures[contender][criteria.metric.name] ?? NaN;
  const differences = evidence.rivals.map((baseline) => {
    const gaps = partial.map((it) => it.model - it[baseline]);
    const estimate = byJackknife(
      figureOf('model') - figureOf(baseline),
      gaps,
      baseline !== 'plainMean',
    );
    const outcome = outcomeOf(estimate, figureOf('model'), criteria.metric);
    return { baseline, title: titleOf(baseline, criteria), ...estimate, outcome };
  });
  const intervals = forEachContender(criteria, (contender) =>
    byJackknife(
      figureOf(contender),
      partial.map((it) => it[contender]),
    ),
  );
  return { figures, intervals, differences, size };
}

function withoutEachBlock(
  { judged, criteria }: Evidence,
  count: number,
): Record<Contender, number>[] {
  const { dataset } = judged;
  const blocks = criteria.metric.blocks(dataset, count, randomStream('report', 'blocks'));
  const { euclidean, ordinal } = criteria.metric;
  const large =
    dataset.rows >= count * LARGE_BLOCK.rows &&
    mostFolds(dataset.expected) >= count * LARGE_BLOCK.ofEachClass;
  const figures = Array.from({ length: count }, (_, block) => {
    const kept = splitAt(blocks, block)[large ? 'heldOut' : 'training'];
    const targets = selectFields(dataset, kept);
    const measure = measurer(criteria.metric, targets);
    const growth = euclidean ? Math.sqrt(weightOf(dataset) / weightOf(targets)) : 1;
    return forEachContender(criteria, (contender) => {
      const { scores, estimates = scores } = judged[contender];
      return growth * measure(pick(ordinal ? scores : estimates, kept));
    });
  });
  if (!large) return figures;
  // The figure without a large block is close to the mean of the others', which takes far less sorting.
  return figures.map((_, block) =>
    forEachContender(
      criteria,
      (it) => sum(figures.toSpliced(block, 1).map((own) => own[it])) / (count - 1),
    ),
  );
}
