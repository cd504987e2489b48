import {
  type Baseline,
  type CrossValidation,
  describeMetric,
  describeModel,
  type Fold,
  type HeldOut,
  type Metric,
} from 'wowa-gpu';
import { distancePerRmse, IS_DISTANCE } from '../../wording/metrics.js';
import { FUSIONS } from '../../wording/queries.js';
import { caveatOnFolds, foldsInWords, SCALED_MEAN } from '../../wording/runs.js';
import { describeDifferences } from './differences.js';
import { align, figure, indent, metricsOf } from './layout.js';
import { describeChanges } from './queries.js';

/** Without it, a model seems to do far better on held-out rows than on its own. */
const SMALLER_FOLDS =
  'Distance grows with the number of rows, and a fold has fewer than the whole.';
const MOST_NAMED = 8;

export function describeFolds(validation: CrossValidation, weights?: ArrayLike<number>): string[] {
  const { folds, metric, split, baselines, verdict, byQuery } = validation;
  const differences = baselines.flatMap((key) =>
    validation.differences.filter((it) => it.baseline === key),
  );
  const caveat = byQuery ? undefined : caveatOnFolds(folds.length);
  return [
    `Held-out ${metric}, on ${foldsInWords(folds.length, split)}`,
    ...indent(align(tableOf(validation, weights), '<>>>>')),
    ...(IS_DISTANCE[describeMetric(metric).needs] ? [SMALLER_FOLDS] : []),
    ...(baselines.includes('scaledMean') ? [SCALED_MEAN] : []),
    ...(byQuery ? [FUSIONS] : []),
    '',
    ...describeDifferences(differences, metric),
    verdict,
    ...(caveat && differences.some(({ outcome }) => outcome === 'close') ? [caveat] : []),
    ...describeTurns(validation),
    ...(byQuery ? ['', ...describeChanges(byQuery)] : []),
  ];
}

function tableOf(
  { folds, heldOut: mean, metric, baselines, byQuery }: CrossValidation,
  weights?: ArrayLike<number>,
): string[][] {
  const figures = (all: HeldOut, name: Metric = metric, unit = 1): string[] =>
    [all, ...baselines.map((key) => all[key])].map((it) => figure((it[name] ?? NaN) / unit));
  // The scores of a model with curves are not meant to lie near the classes' 0 and 1.
  const learned =
    byQuery !== undefined ||
    describeModel(folds[0].model).terms.some(({ line }) => line) ||
    mean.logLoss !== undefined;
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
    bestInput: byQuery ? 'best run' : 'best input',
    rankFusion: 'RRF',
    equalSum: 'equal sum',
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
