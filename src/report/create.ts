import * as v from 'valibot';
import type { WordRows } from '../data/word-rows.js';
import { version } from '../../package.json';
import { type Dataset, rowFieldsOf } from '../data/dataset.js';
import { termsOf } from '../data/preparation/terms.js';
import { type Metric, metricSchema } from '../metrics/metric.js';
import { withRanks } from '../models/wowa/quantifier.js';
import { digest } from '../support/digest.js';
import { InputError, refusal } from '../support/errors.js';
import { check, satisfying, wholeNumber } from '../support/schema.js';
import { describeModel } from '../training/model/description.js';
import type { Model } from '../training/model/model.js';
import { describeUse } from '../training/search/result.js';
import type { ValidatedResult } from '../training/validation/train-and-validate.js';
import { verdictOnSeen, verdictOnThese } from '../training/validation/verdict.js';
import { curvesOf } from './gather/curves.js';
import { type Evidence, gatherEvidence, type ReportRows } from './gather/evidence.js';
import { fitOf } from './gather/fit.js';
import { inputsOf } from './gather/inputs.js';
import { largestErrorsOf } from './gather/mistakes.js';
import { standingsOf } from './gather/standings.js';
import { thresholdsOf } from './gather/thresholds.js';
import type { About, Report, ContenderFigures } from './report.js';

/** Options of {@link createReport}. */
export interface ReportOptions {
  /** What the data is called, such as its file's name. */
  name?: string;
  /** The SHA-256 of that file, in hex. Without it, the report gives a digest of the rows. */
  sha256?: string;
  /** The command that repeats the run. */
  command?: string;
  /** What `onNotice` was told. */
  notices?: readonly string[];
  /** @internal Those of them that put the verdict in doubt. */
  warnings?: readonly string[];
  /** The metric to compare by, for a model without its run. Default `auc`, or `distance` for a numeric target. */
  metric?: Metric;
  /** The threshold to show. Default: the model's, or else the one of best F1. */
  threshold?: number;
  /** Lists this many of the rows that the model gets most wrong, with their reasons. Default 0. */
  mistakes?: number;
}

/** That many still keep the page under a megabyte. */
const MOST_MISTAKES = 500;

const schema = v.strictObject({
  name: v.optional(v.string()),
  sha256: v.optional(v.string()),
  command: v.optional(v.string()),
  notices: v.optional(v.array(v.string()), []),
  warnings: v.optional(v.array(v.string()), []),
  metric: v.optional(metricSchema),
  threshold: v.optional(satisfying<number>('a finite number', Number.isFinite)),
  mistakes: v.optional(wholeNumber(0, MOST_MISTAKES), 0),
});

/**
 * Sums up a result of `train` or `trainAndValidate` with the rows that it was trained on, or a model
 * with other rows. {@link drawReport} turns that into a page.
 */
export async function createReport(
  subject: ValidatedResult | Model,
  rows: ReportRows<WordRows>,
  options: ReportOptions = {},
): Promise<Report> {
  const settings = check(schema, options);
  const run = 'model' in Object(subject) ? (subject as ValidatedResult) : undefined;
  const model = run?.model ?? (subject as Model);
  if (typeof model?.predictAsync !== 'function') {
    throw new InputError('A report needs a model, or the result of a training run.');
  }
  if (run && settings.metric !== undefined && settings.metric !== run.metric) {
    throw refusal('metric', `is ${settings.metric}, but the run's is ${run.metric}`);
  }
  const evidence = await gatherEvidence(model, rows, run, settings.metric);
  const { basis, criteria, validation, onlyClass, byQuery } = evidence;
  const standings = onlyClass ? [] : standingsOf(evidence);
  const weights =
    validation?.folds.flatMap((fold) => describeModel(fold.model).weights ?? []) ?? [];
  return {
    verdict: verdictFor(evidence, standings),
    ...thresholdsOf(evidence, settings.threshold),
    notices: [...new Set(settings.notices)],
    warnings: [...new Set(settings.warnings)],
    command: settings.command,
    contents: {
      basis,
      metric: criteria.metric.name,
      standings,
      byQuery,
      curves: criteria.classes ? curvesOf(evidence) : undefined,
      calibrated: model.calibration !== undefined,
      fit: onlyClass || byQuery ? undefined : fitOf(evidence),
      inputs: inputsOf(evidence),
      model: describeModel(model),
      ranks: weights.length > 1 ? weights.map(({ w }) => withRanks(w, termsOf(model).length)) : [],
      mistakes: largestErrorsOf(evidence, settings.mistakes),
      about: await aboutOf(evidence, run, settings),
    },
  };
}

function verdictFor(
  { validation, basis, recognised, onlyClass, byQuery }: Evidence,
  standings: readonly ContenderFigures[],
): string {
  if (validation) return validation.verdict;
  if (recognised) return verdictOnSeen(recognised);
  if (onlyClass) return `There is no verdict, since every one of these rows is ${onlyClass}.`;
  if (basis === 'training') {
    return 'There is no verdict yet, since these figures are only from the training rows.';
  }
  const differences = standings.flatMap(({ difference }) => difference ?? []);
  return verdictOnThese(byQuery ? 'queries' : 'rows', differences);
}

async function aboutOf(
  { model, all, criteria, validation, recognised }: Evidence,
  run: ValidatedResult | undefined,
  { name, sha256 }: ReportOptions,
): Promise<About> {
  const { rows, expected, weights } = all.dataset;
  const highest = expected.reduce((a, b) => Math.max(a, b));
  return {
    name,
    digest: sha256 === undefined ? await digestOf(all.dataset) : { of: 'file', value: sha256 },
    rows,
    positives: criteria.classes ? expected.filter((it) => it === highest).length : undefined,
    weighted: weights !== undefined,
    target: model.target,
    positive: model.positive,
    folds: validation && { count: validation.folds.length, split: validation.split },
    recognised,
    unfinishedFolds: run?.unfinishedFolds,
    interrupted: run?.stopped === 'aborted',
    seed: run && String(run.seed),
    backend: run && (run.backends ?? [run]).map(describeUse).join(', '),
    version,
  };
}

/** A page that is served over plain HTTP cannot hash, and its report does without. */
async function digestOf(dataset: Dataset): Promise<About['digest']> {
  if (!crypto.subtle) return undefined;
  const fields = rowFieldsOf(dataset).map(([, field]) => field);
  return { of: 'rows', value: await digest(dataset.values, ...fields) };
}
