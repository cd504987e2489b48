import * as v from 'valibot';
import {
  type Backend,
  BACKENDS,
  type Evaluator,
  type ScoringProblem,
} from '../../backends/backend.js';
import { openEvaluator } from '../../backends/open.js';
import { type Rows, toDataset, withoutWeightless } from '../../data/dataset.js';
import { allowedBy, type PreparationOptions } from '../../data/preparation/preparation.js';
import { rankedRows } from '../../data/queries.js';
import {
  defaultMetric,
  checkTargets,
  type Metric,
  metricNamed,
  metricSchema,
} from '../../metrics/metric.js';
import { type ModelOption, modelSchema, specOf } from '../../models/kinds.js';
import { type Interpolation, INTERPOLATIONS } from '../../models/wowa/quantifier.js';
import { callback, check, oneOf, wholeNumber } from '../../support/schema.js';
import { notifyAll, type OnNotice } from '../../support/notices.js';

/** What is scored, and where. */
export interface EvaluatorOptions {
  /** The inputs of each row. A Float64Array is not copied, so leave it alone while it is in use. */
  data: Rows;
  /** The target of each row. Of two values, the larger is the positive class. */
  expected: ArrayLike<number>;
  /** One for each row. A weight of 3 is the row three times, 0 leaves it out, and fractions are allowed. */
  weights?: ArrayLike<number>;
  /** The query of each row. Rows are then ranked within their queries, and `expected` holds their grades. */
  queries?: ArrayLike<number | string>;
  /** Default `ndcg@10` with `queries`, `auc` for a two-valued target, and else `distance`. */
  metric?: Metric;
  /** The kind of model. Default `wowa`. */
  model?: ModelOption;
  /** For WOWA. Default `torra`. */
  interpolation?: Interpolation;
  /** Default `auto`: a hardware GPU when the job repays starting it, else `cpu`. */
  backend?: Backend | 'auto';
  /** The most threads that the cpu backend uses. Default: one a core. Results do not depend on it. */
  threads?: number;
  /** Told what a user should know and that is no error, such as a change of backend. */
  onNotice?: OnNotice;
}

export const evaluatorEntries = {
  data: v.custom<Rows>(() => true),
  expected: v.custom<ArrayLike<number>>(() => true),
  weights: v.optional(v.custom<ArrayLike<number>>(() => true)),
  queries: v.optional(v.custom<ArrayLike<number | string>>(() => true)),
  metric: v.optional(metricSchema),
  model: v.optional(modelSchema),
  interpolation: v.optional(oneOf(INTERPOLATIONS)),
  backend: v.optional(oneOf(['auto', ...BACKENDS]), 'auto'),
  threads: v.optional(wholeNumber(1, 256)),
  onNotice: v.optional(callback<OnNotice>()),
};

const evaluatorSchema = v.strictObject(evaluatorEntries);

export function problemOf(
  options: v.InferOutput<typeof evaluatorSchema> & PreparationOptions,
): ScoringProblem {
  const dataset = toDataset(options.data, options.expected, {
    ...allowedBy(options),
    weights: options.weights,
    queries: options.queries,
  });
  const metric = options.metric ? metricNamed(options.metric) : defaultMetric(dataset);
  checkTargets(metric, dataset);
  return { dataset, metric, model: specOf(options.model, options.interpolation) };
}

/** Prepares the data on a backend, to score any number of populations. Dispose of it afterwards. */
export async function createEvaluator(options: EvaluatorOptions): Promise<Evaluator> {
  const checked = check(evaluatorSchema, options);
  const problem = problemOf(checked);
  const { dataset, notices } = rankedRows(withoutWeightless(problem.dataset));
  notifyAll(checked.onNotice, notices);
  return openEvaluator({ ...problem, dataset }, checked);
}
