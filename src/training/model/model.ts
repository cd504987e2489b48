import { isRetrieved } from '../../data/queries.js';
import { type Matrix, toQueries, toMatrix } from '../../data/dataset.js';
import { positionalName } from '../../data/table/names.js';
import type { ColumnReading } from '../../data/table/reading.js';
import { allowedBy, hasGap, type Preparation } from '../../data/preparation/preparation.js';
import {
  applyTerms,
  shapeOf,
  sumByColumn,
  termNames,
  termsOf,
} from '../../data/preparation/terms.js';
import type { WordRows } from '../../data/word-rows.js';
import { familyOf, kindOf, type ModelKind, type ModelParameters } from '../../models/kinds.js';
import { type Explanation, explainRows } from '../../models/reasons/explain.js';
import { scoreRows } from '../../models/scorer.js';
import { InputError, notFinite, quote, refusal } from '../../support/errors.js';
import { logistic } from '../../support/linear.js';
import { option, phrase } from '../../support/phrases.js';
import { rowsFor } from './categories.js';
import type { Profile } from '../monitor/profile.js';
import type { Fingerprint } from './fingerprint.js';
import { typicalOf } from './typical.js';

export const MODEL_FORMAT = { format: 'wowa-gpu/model', version: 3 } as const;

/** Turns a score into a probability: 1 / (1 + exp(−(`slope` · score + `intercept`))). */
export interface Calibration {
  /** Above 0, so probabilities are in the order of the scores. */
  readonly slope: number;
  /** The log-odds at a score of 0. */
  readonly intercept: number;
}

/** What a model of any kind knows about the data that it scores. */
export interface ModelColumns {
  /** The name of each input, in the order that `predict` takes them. */
  readonly columns: string[];
  /** The name of the column that it was trained to predict. */
  readonly target?: string;
  /** The label that counted as 1 in that column, where its cells were not 0 and 1. */
  readonly positive?: string;
  /** The name of the column that held each row's query. */
  readonly queryColumn?: string;
  /** How `predict` fills, scales and inverts the inputs, if at all. */
  readonly preparation?: Preparation;
  /** Cells that count as missing when it reads a table, beside the usual ones. */
  readonly na?: string[];
  /** What holds for single columns: markers of a missing cell, units of durations, and words. */
  readonly reading?: readonly ColumnReading[];
  /** A few hashes by which it recognises its training rows. They hold no row. */
  readonly trainedOn?: Fingerprint;
  /** With `auto`: how its training inputs and scores were spread, and how it did. It holds no row. */
  readonly profile?: Profile;
  /** A typical training row, with its inputs prepared. Reasons are measured from it. */
  readonly typical?: number[];
  /** With `auto` and two classes: how `probability` follows from a score. */
  readonly calibration?: Calibration;
  /** A row is flagged when its score is at least this. */
  readonly threshold?: number;
}

/** What a model may need to know beside the rows. */
interface PredictOptions {
  /** The query of each row. A model that scales within queries needs it. A row that is all NaN then scores NaN. */
  queries?: ArrayLike<number | string>;
}

/** A trained model. `JSON.stringify` gives its file, and {@link modelFromJson} reads that. */
export type Model<Kind extends ModelKind = ModelKind> = Extract<ModelParameters, { kind: Kind }> &
  ModelColumns & {
    /** One score a row, in f64. With `missing: 'drop'`, a row that holds NaN scores NaN. */
    predict(data: WordRows, options?: PredictOptions): Float64Array;
    /** The same for any kind of model. One that is written in WGSL has only this, and needs an adapter. */
    predictAsync(data: WordRows, options?: PredictOptions): Promise<Float64Array>;
    /** For a model with a `calibration`: the probability that each row is positive. */
    probability(data: WordRows): Float64Array;
    /** For each row, a base and each input's part, which add up to its score. Not for WGSL. */
    explain(data: WordRows, options?: PredictOptions): Explanation[];
    /** A copy that has this threshold, or none. */
    withThreshold(threshold: number | undefined): Model<Kind>;
    /** What the model has learned, as lines of text that use the names of its columns. */
    describe(): string;
    toJSON(): object;
  };

export function createModel(contents: ModelParameters & ModelColumns): Model {
  const { columns, preparation } = contents;
  const terms = termsOf(contents);
  const family = familyOf(contents, terms.length);
  const scorer = family.scorer(contents);
  const allowed = allowedBy(preparation);

  function cellsOf(data: WordRows, options?: PredictOptions): Matrix {
    const emptyRows = options?.queries !== undefined;
    return toMatrix(rowsFor(contents, data), columns.length, { ...allowed, emptyRows });
  }

  /** The values of the terms. A row that gets no score is marked by NaN among them. */
  function prepared(matrix: Matrix, options?: PredictOptions): Matrix {
    const given = options?.queries;
    if (given === undefined) return applyTerms(matrix, terms);
    const ranked = preparation?.missing === 'drop' ? withGapsAsEmptyRows(matrix) : matrix;
    const values = applyTerms({ ...ranked, queries: toQueries(given, matrix.rows) }, terms);
    for (let row = 0; row < matrix.rows; row++) {
      if (!isRetrieved(ranked, row)) values.values[row * values.inputs] = NaN;
    }
    return values;
  }

  function predict(data: WordRows, options?: PredictOptions): Float64Array {
    const matrix = prepared(cellsOf(data, options), options);
    if (preparation?.missing !== 'drop' && !options?.queries) return scoreRows(scorer, matrix);
    return scoreRows(
      (values, at) => (hasGap(matrix, at / matrix.inputs) ? NaN : scorer(values, at)),
      matrix,
    );
  }

  return {
    ...contents,
    predict,
    async predictAsync(data, options) {
      const code = kindOf(contents).code?.(contents);
      if (!code) return predict(data, options);
      const matrix = prepared(cellsOf(data, options), options);
      const { scoreOnDevice } = await import('../../backends/gpu/user-wgsl/scores.js');
      const scores = await scoreOnDevice(code, matrix);
      return scores.map((score, row) => (hasGap(matrix, row) ? NaN : score));
    },
    probability: (data) => probabilitiesOf(contents, predict(data)),
    explain(data, options) {
      const raw = cellsOf(data, options);
      const reasons = explainRows(contents, scorer, prepared(raw, options), typicalOf(contents));
      reasons.forEach((reason, row) => {
        const cells = raw.values.subarray(row * raw.inputs, (row + 1) * raw.inputs);
        reason.parts = sumByColumn(reason.parts, terms, cells);
      });
      return reasons;
    },
    withThreshold(threshold) {
      if (threshold !== undefined && !Number.isFinite(threshold)) {
        throw notFinite('The threshold', threshold);
      }
      return createModel({ ...contents, threshold });
    },
    describe: () => family.describe(contents, termNames(contents)).join('\n'),
    toJSON: () => ({ ...MODEL_FORMAT, version: versionOf(contents), ...contents }),
  };
}

/** A row that gets no score is no part of its query's scale, as in training. */
function withGapsAsEmptyRows(matrix: Matrix): Matrix {
  const { rows, inputs } = matrix;
  const values = matrix.values.slice();
  for (let row = 0; row < rows; row++) {
    if (hasGap(matrix, row)) values.fill(NaN, row * inputs, (row + 1) * inputs);
  }
  return { rows, inputs, values };
}

/** A copy that has these fields too. */
export function withFields(model: Model, fields: Partial<ModelColumns>): Model {
  const data = Object.entries(model).filter(([, value]) => typeof value !== 'function');
  return createModel({ ...(Object.fromEntries(data) as unknown as Model), ...fields });
}

export function probabilitiesOf({ calibration }: ModelColumns, scores: Float64Array): Float64Array {
  if (calibration) {
    return scores.map((score) => logistic(calibration.slope * score + calibration.intercept));
  }
  throw new InputError(
    phrase`This model has no calibration, so it gives scores and no probabilities.
      Train it with ${option('auto')}, on a target of two classes.`,
  );
}

/** The first version of the file that has each field. The shapes of terms have their own. */
const FIELD_VERSIONS: Record<keyof ModelColumns, number> = {
  columns: 1,
  target: 1,
  positive: 1,
  preparation: 1,
  na: 2,
  typical: 2,
  calibration: 2,
  threshold: 2,
  reading: 3,
  trainedOn: 3,
  profile: 3,
  queryColumn: 3,
};

/** The lowest version that holds the model, so that as many releases as possible can open its file. */
export function versionOf(model: ModelColumns): number {
  const fields = Object.entries(FIELD_VERSIONS).map(([field, version]) =>
    Reflect.get(model, field) === undefined ? 1 : version,
  );
  return Math.max(...fields, ...termsOf(model).map((term) => shapeOf(term).version(term)));
}

export function columnNames(columns: readonly string[] | undefined, inputs: number): string[] {
  if (!columns) return Array.from({ length: inputs }, (_, input) => positionalName(input));
  if (columns.length !== inputs) {
    throw refusal('columns', `has ${columns.length} names for ${inputs} inputs`);
  }
  const repeated = columns.find((name, input) => columns.indexOf(name) !== input);
  if (repeated === undefined) return [...columns];
  throw refusal('columns', `has the name ${quote(repeated)} twice`);
}
