import {
  type Baseline,
  type CrossValidation,
  describeMetric,
  describeModel,
  type Difference,
  type Fold,
  type HeldOut,
  type Metric,
} from 'wowa-gpu';
import { distancePerRmse, IS_DISTANCE } from '../../wording/metrics.js';
import { caveatOnFolds, foldsInWords, OUTCOMES, SCALED_MEAN } from '../../wording/runs.js';
import { align, figure, indent, metricsOf } from './layout.js';

/** Without it, a model seems to do far better on held-out rows than on its own. */
const SMALLER_FOLDS =
  'Distance grows with the number of rows, and a fold has fewer than the whole.';
const MOST_NAMED = 8;

export function describeFolds(validation: CrossValidation, weights?: ArrayLike<number>): string[] {
  const { folds, metric, split, baselines, verdict } = validation;
  const differences = baselines.flatMap((key) =>
    validation.differences.filter((it) => it.baseline === key),
  );
  const caveat = caveatOnFolds(folds.length);
  return [
    `Held-out ${metric}, on ${foldsInWords(folds.length, split)}`,
    ...indent(align(tableOf(validation, weights), '<>>>>')),
    ...(IS_DISTANCE[describeMetric(metric).needs] ? [SMALLER_FOLDS] : []),
    ...(baselines.includes('scaledMean') ? [SCALED_MEAN] : []),
    '',
    ...describeDifferences(differences, metric),
    verdict,
    ...(caveat && differences.some(({ outcome }) => outcome === 'close') ? [caveat] : []),
    ...describeTurns(validation),
  ];
}

function tableOf(
  { folds, heldOut: mean, metric, baselines }: CrossValidation,
  weights?: ArrayLike<number>,
): string[][] {
  const figures = (all: HeldOut, name: Metric = metric, unit = 1): string[] =>
    [all, ...baselines.map((key) => all[key])].map((it) => figure((it[name] ?? NaN) / unit));
  // The scores of a model with curves are not meant to lie near the classes' 0 and 1.
  const learned =
    describeModel(folds[0].model).terms.some(({ line }) => line) || mean.logLoss !== undefined;
  const others = metricsOf(mean).filter(
    ([name]) => name !== metric && !(learned && IS_DISTANCE[describeMetric(name).needs]),
  );
  const ofProbabilities = [
    ['log loss', mean.logLoss, mean.regression.logLoss],
    ['Brier score', mean.brier, mean.regression.brier],
  ] as const;
  const heads: Record<Baseline, string> = {
    regression: mean.regression.logLoss === undefined ? 'linear' : 'logistic',
    plainMean: 'plain mean',
    scaledMean: 'scaled mean',
    bestInput: 'best input',
  };
  return [
    ['', 'model', ...baselines.map((key) => heads[key])],
    ...folds.map((fold, at) => [`fold ${fold.label ?? at + 1}`, ...figures(fold), inputOf(fold)]),
    ['mean', ...figures(mean)],
    ...(metric === 'distance'
      ? [
          [
            'mean as RMSE',
            ...figures(
              mean,
              metric,
              distancePerRmse(
                folds.map(({ rows }) => rows),
                weights,
              ),
            ),
          ],
        ]
      : []),
    ...others.map(([name]) => [`mean ${name}`, ...figures(mean, name)]),
    ...ofProbabilities.flatMap(([name, own, other = NaN]) =>
      own === undefined ? [] : [[`mean ${name}`, own.toFixed(6), other.toFixed(6)]],
    ),
  ];
}

function inputOf({ bestInput: { column, turned } }: Fold): string {
  return turned ? `${column}, turned round` : column;
}

function describeDifferences(differences: readonly Difference[], metric: Metric): string[] {
  if (differences.length === 0) return [];
  const rows = differences.map(({ title, value, low, high, outcome }) => {
    // Two digits of the interval's width are all that can be read from it.
    const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(high - low || 1)), 4), 7);
    const [middle, from, to] = [value, low, high].map((it) => signed(it, decimals));
    return [title, middle, `${from} to ${to}`, OUTCOMES[outcome]];
  });
  return [
    `The model's ${metric} minus each baseline's, with a 95% interval`,
    ...indent(align(rows, '<>>')),
  ];
}

function signed(value: number, decimals: number): string {
  return (value > 0 ? '+' : '') + value.toFixed(decimals);
}

function describeTurns({ folds, stability }: CrossValidation): string[] {
  const unsure = stability.turned.flatMap((turned, input) =>
    turned % folds.length === 0
      ? []
      : `${folds[0].model.columns[input]} (in ${turned} of ${folds.length})`,
  );
  if (unsure.length === 0) return [];
  const rest = unsure.splice(MOST_NAMED);
  if (rest.length > 0) unsure.push(`and ${rest.length} more`);
  return align([
    [`Turned round in only some folds, so in no clear direction: ${unsure.join(', ')}.`],
  ]);
}
