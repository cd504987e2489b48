import { indices, pick, sum } from '../support/arrays.js';
import { counted, formatCount, InputError, notFinite, refusal } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { option, phrase } from '../support/phrases.js';
import { hasTwoClasses } from './classes.js';
import { checkNames, numberedByAppearance } from './names.js';

/** Rows of inputs: one array a row, or all rows one after another in a typed array. */
export type Rows = readonly ArrayLike<number>[] | Float32Array | Float64Array;

/** Checked rows, one after another. */
export interface Matrix {
  readonly rows: number;
  readonly inputs: number;
  readonly values: Float64Array;
}

/** What a metric needs of each row. */
export interface Targets {
  readonly expected: Float64Array;
  /** Without them, each row counts once. */
  readonly weights?: Float64Array;
  /** The query of each row, counted from 0 in the whole data. A selection of rows keeps those numbers. */
  readonly queries?: Float64Array;
  /** Relevant documents that are no rows, since no run retrieved them. Those of other queries than the rows' count for nothing. */
  readonly unretrieved?: { readonly queries: Float64Array; readonly grades: Float64Array };
}

/**
 * What a row can carry beside its inputs, one number each. Selecting rows, the digest of a checkpoint
 * and the transfer to a worker all go by this list. Stored digests depend on its order.
 */
const ROW_FIELDS = ['expected', 'weights', 'groups', 'times', 'foldLabels', 'queries'] as const;

export type RowField = (typeof ROW_FIELDS)[number];

/** Checked rows with their targets, and whatever else they carry. */
export type Dataset = Matrix & Targets & Readonly<Partial<Record<RowField, Float64Array>>>;

/** The fields that these rows have. */
export function rowFieldsOf(dataset: Dataset): [RowField, Float64Array][] {
  return ROW_FIELDS.flatMap((field) => (dataset[field] ? [[field, dataset[field]]] : []));
}

/** What an input may hold beside finite numbers. */
export interface Allowed {
  /** NaN, for a missing cell. */
  readonly gaps?: boolean;
  readonly infinities?: boolean;
  /** Rows that are all NaN, even without `gaps`. */
  readonly emptyRows?: boolean;
}

/** What a caller may give with each row. */
interface GivenFields {
  readonly weights?: ArrayLike<number>;
  readonly queries?: ArrayLike<number | string>;
}

export function toDataset(
  data: Rows,
  expected: ArrayLike<number>,
  { weights, queries, ...allowed }: Allowed & GivenFields = {},
): Dataset {
  if (!isList(expected)) throw new InputError('"expected" must be an array of numbers.');
  if (!isList(data)) throw new InputError('"data" must be an array of rows, or a typed array.');
  if (data.length === 0) throw new InputError('"data" has no rows.');
  const flat = ArrayBuffer.isView(data);
  if (flat ? data.length % expected.length !== 0 : data.length !== expected.length) {
    throw new InputError(
      `"data" has ${formatCount(data.length)} ${flat ? 'values' : 'rows'}, which does not fit ` +
        `the ${formatCount(expected.length)} targets in "expected".`,
    );
  }
  const inputs = flat ? data.length / expected.length : rowAt(data, 0).length;
  const matrix = toMatrix(data, inputs, { ...allowed, emptyRows: queries !== undefined });
  for (let row = 0; row < expected.length; row++) {
    if (!Number.isFinite(expected[row])) throw notFinite(`expected[${row}]`, expected[row]);
  }
  const dataset = { ...matrix, expected: Float64Array.from(expected) };
  if (queries !== undefined && weights !== undefined) {
    throw refusal(
      'weights',
      phrase`cannot be used with ${option('queries')}: each query counts once`,
    );
  }
  if (queries !== undefined) return { ...dataset, queries: toQueries(queries, dataset.rows) };
  return weights === undefined ? dataset : { ...dataset, weights: toWeights(weights, dataset) };
}

/** Checks the query of each of `rows` rows, and counts the queries from 0 as they appear. */
export function toQueries(queries: ArrayLike<number | string>, rows: number): Float64Array {
  if (!isList(queries)) throw new InputError('"queries" must be an array of numbers or names.');
  if (queries.length !== rows) {
    throw new InputError(
      `"queries" has ${counted(queries.length, 'value')}, for ${counted(rows, 'row')}.`,
    );
  }
  return Float64Array.from(numberedByAppearance(checkNames(queries, 'queries')).numbers);
}

function toWeights(weights: ArrayLike<number>, { rows, expected }: Dataset): Float64Array {
  if (!isList(weights)) throw new InputError('"weights" must be an array of numbers.');
  if (weights.length !== rows) {
    throw new InputError(
      `"weights" has ${counted(weights.length, 'value')}, for ${counted(rows, 'row')}.`,
    );
  }
  for (let row = 0; row < rows; row++) {
    if (!Number.isFinite(weights[row])) throw notFinite(`weights[${row}]`, weights[row]);
    if (weights[row] < 0) {
      throw new InputError(`weights[${row}] is ${weights[row]}, and a weight cannot be negative.`);
    }
  }
  const total = sum(weights);
  if (total === 0) throw new InputError('Every weight is 0, so no row is left.');
  // The metrics multiply two totals.
  if (!(total > 1e-100 && total < 1e100)) {
    throw new InputError(`The weights add up to ${total}. Scale them to between 1e-100 and 1e100.`);
  }
  const weighed = expected.filter((_, row) => weights[row] > 0);
  const lost = hasTwoClasses(expected) && !hasTwoClasses(weighed);
  if (!lost) return Float64Array.from(weights);
  const first = expected.findIndex((target) => target !== weighed[0]);
  throw new InputError(
    `The class ${expected[first]} has no weight: weights[${first}] is 0, as for all its rows.`,
  );
}

/** The rows' total weight, which without weights is their number. */
export function weightOf({ expected, weights }: Targets): number {
  return weights ? sum(weights) : expected.length;
}

/** The rows that count. Past this point, every weight is above 0. */
export function withoutWeightless(dataset: Dataset): Dataset {
  const { weights, rows } = dataset;
  if (!weights?.includes(0)) return dataset;
  return selectRows(
    dataset,
    indices(rows).filter((row) => weights[row] > 0),
  );
}

/** Checks rows of `inputs` finite numbers. A Float64Array is used as it is, without a copy. */
export function toMatrix(data: Rows, inputs: number, allowed: Allowed = {}): Matrix {
  if (!isList(data)) throw new InputError('"data" must be an array of rows, or a typed array.');
  if (inputs === 0) throw new InputError('"data" has no inputs: its rows are empty.');
  checkLimit(inputs, 'inputs');
  const flat = ArrayBuffer.isView(data);
  const rows = flat ? data.length / inputs : data.length;
  if (!Number.isInteger(rows)) {
    throw new InputError(`"data" has ${data.length} values, which is not rows of ${inputs}.`);
  }
  checkLimit(rows, 'rows');
  if (!flat) return { rows, inputs, values: flatten(data, inputs, allowed) };
  for (let at = 0; at < data.length; at++) {
    if (Number.isFinite(data[at]) || isAllowed(data[at], allowed)) continue;
    if (
      allowed.emptyRows &&
      at % inputs === 0 &&
      data.subarray(at, at + inputs).every(Number.isNaN)
    ) {
      at += inputs - 1;
      continue;
    }
    throw notFinite(`data[${at}] (row ${Math.floor(at / inputs)}, input ${at % inputs})`, data[at]);
  }
  return { rows, inputs, values: data instanceof Float64Array ? data : Float64Array.from(data) };
}

/** A copy of the chosen rows, in the given order. */
export function selectRows(dataset: Dataset, chosen: ArrayLike<number>): Dataset {
  const { inputs } = dataset;
  const values = new Float64Array(chosen.length * inputs);
  for (let row = 0; row < chosen.length; row++) {
    const from = chosen[row] * inputs;
    for (let input = 0; input < inputs; input++) {
      values[row * inputs + input] = dataset.values[from + input];
    }
  }
  return { rows: chosen.length, inputs, values, ...selectFields(dataset, chosen) };
}

/** All that the chosen rows carry beside their inputs. */
export function selectFields(
  dataset: Dataset,
  chosen: ArrayLike<number>,
): Omit<Dataset, keyof Matrix> {
  const fields = rowFieldsOf(dataset).map(([field, all]) => [field, pick(all, chosen)]);
  const { unretrieved } = dataset;
  return { ...Object.fromEntries(fields), ...(unretrieved && { unretrieved }) };
}

function flatten(
  data: readonly ArrayLike<number>[],
  inputs: number,
  allowed: Allowed,
): Float64Array {
  const values = new Float64Array(data.length * inputs);
  for (let index = 0; index < data.length; index++) {
    const row = rowAt(data, index);
    if (row.length !== inputs) {
      const found = `${row.length} value${row.length === 1 ? '' : 's'}`;
      throw new InputError(`data[${index}] has ${found}, but a row needs ${inputs}.`);
    }
    const empty = allowed.emptyRows && Number.isNaN(row[0]) && Array.from(row).every(Number.isNaN);
    for (let input = 0; input < inputs; input++) {
      if (!Number.isFinite(row[input]) && !empty && !isAllowed(row[input], allowed)) {
        throw notFinite(`data[${index}][${input}]`, row[input]);
      }
      values[index * inputs + input] = row[input];
    }
  }
  return values;
}

function isAllowed(value: number, { gaps = false, infinities = false }: Allowed): boolean {
  return Number.isNaN(value) ? gaps : infinities && (value === Infinity || value === -Infinity);
}

function rowAt(data: readonly ArrayLike<number>[], index: number): ArrayLike<number> {
  if (isList(data[index])) return data[index];
  throw new InputError(`data[${index}] is not a row: each row is an array of numbers.`);
}

function isList(value: unknown): boolean {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

function checkLimit(count: number, what: 'inputs' | 'rows'): void {
  if (count <= LIMITS[what]) return;
  throw new InputError(
    `The data has ${formatCount(count)} ${what}; the limit is ${formatCount(LIMITS[what])}.`,
  );
}
