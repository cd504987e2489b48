// A model's figures for each month, customer or kind of attack among the rows that it is measured on.
import * as v from 'valibot';
import { hasTwoClasses } from '../../data/classes.js';
import { type Dataset, selectRows, type Targets } from '../../data/dataset.js';
import { rankedRows } from '../../data/queries.js';
import { columnsNamed, findColumn, firstText } from '../../data/table/columns.js';
import { asTyped } from '../../data/read/spellings.js';
import { asWritten } from '../../data/table/markers.js';
import { cellText, type Column, type Table } from '../../data/table/table.js';
import { readTimes } from '../../data/table/times.js';
import {
  measurer,
  type Measures,
  type Metric,
  type MetricDefinition,
  metricNamed,
  metricSchema,
} from '../../metrics/metric.js';
import { measureThreshold, type Threshold } from '../../metrics/thresholds.js';
import { sum } from '../../support/arrays.js';
import { InputError, quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import type { Model } from './model.js';

/** More dates than a month has are put together by month. */
const MOST_DATES = 31;
/** Each of these slices is ranked among all negative rows, which takes a sort of them. */
const MOST_ALL_POSITIVE = 50;

/** The figures of the rows that share a value in the column `by`. */
export interface Slice {
  /** That value as it is written, or the month of a date, such as `2024-03`. */
  value: string;
  /** How many rows were measured. */
  rows: number;
  /** For two classes: how many of them are positive. */
  positives?: number;
  /** Each metric that these rows allow. `rmse` stands in for `distance`, which grows with the rows. */
  measures: Record<string, number>;
  /** Set if all of them are positive, as a kind of attack is. They are then ranked among all negative rows. */
  amongAllNegatives?: true;
  /** What the model's own threshold does on them, if it has one. */
  stored?: Threshold;
}

/** Those of the metrics that the model has figures for which these targets allow. */
export function trainedMetrics({ profile }: Model, targets: Targets): Metric[] {
  return Object.keys(profile?.figures?.measures ?? {})
    .filter(isMetric)
    .filter((name) => suits(metricNamed(name), targets));
}

/** A score is no estimate of a grade. */
function suits(metric: MetricDefinition, targets: Targets): boolean {
  return metric.allows(targets) && !(targets.queries && metric.euclidean);
}

function isMetric(name: string): name is Metric {
  return v.is(metricSchema, name);
}

/** Looks in the data, and then in the table of targets. */
export function findSliceColumn(by: string, data: Table, labels?: Table): [Table, Column] {
  const has = (table: Table): boolean => columnsNamed(table, by).length > 0;
  const table = labels && !has(data) && has(labels) ? labels : data;
  return [table, findColumn(table, by)];
}

/** The slice that each row of the table is in. */
export function sliceNames(table: Table, marked: Column, onNotice?: OnNotice): string[] {
  const column = asTyped(asWritten(marked));
  const names = Array.from(column.values, (_, row) => cellText(column, row).trim());
  if (firstText(column) < 0 || new Set(names).size <= MOST_DATES) return names;
  const months = monthsOf(table, column, onNotice);
  if (new Set(months).size < 2) return names;
  const text = `${quote(column.name)} holds dates, so the figures are given by month.`;
  notify(onNotice, 'time', text, column.name);
  return months;
}

/** None unless every cell is a date. */
function monthsOf(table: Table, column: Column, onNotice?: OnNotice): string[] {
  try {
    const times = readTimes(table, column, onNotice);
    return Array.from(times, (time) => new Date(time).toISOString().slice(0, 7));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** `scored` has each row's score as its one input, and `names` each row's slice. Each gets the metrics of the `whole`. */
export function measureSlices(
  { threshold }: Model,
  scored: Dataset,
  names: readonly string[],
  whole: Measures,
): Slice[] {
  const metrics = Object.keys(whole).filter(isMetric).map(metricNamed);
  const { expected, weights, queries } = scored;
  const members = new Map<string, number[]>();
  names.forEach((name, row) => {
    if (weights?.[row] === 0) return;
    if (!members.get(name)?.push(row)) members.set(name, [row]);
  });
  const areLabels = expected.every((target) => target === 0 || target === 1);
  const hasClasses = !queries && (areLabels || hasTwoClasses(expected));
  const positive = areLabels ? 1 : expected.reduce((a, b) => Math.max(a, b));
  const isPositive = (row: number): boolean => hasClasses && expected[row] === positive;
  const negatives = [...members.values()].flat().filter((row) => !isPositive(row));
  const allPositive = [...members.values()].filter((rows) => rows.every(isPositive));
  const borrowers =
    negatives.length > 0 && allPositive.length <= MOST_ALL_POSITIVE ? allPositive : [];

  const slices = Array.from(members, ([value, rows]): Slice => {
    const own = selectRows(scored, rows);
    const borrows = borrowers.includes(rows);
    const ranked = borrows ? selectRows(scored, [...rows, ...negatives]) : own;
    const measures = metrics.flatMap((metric) =>
      measureOf(metric, metric.euclidean ? own : ranked),
    );
    const labels = Uint8Array.from(rows, (row) => Number(isPositive(row)));
    return {
      value,
      rows: rows.length,
      ...(hasClasses && { positives: sum(labels) }),
      measures: Object.fromEntries(measures),
      ...(borrows && { amongAllNegatives: true }),
      ...(hasClasses &&
        threshold !== undefined && {
          stored: measureThreshold(threshold, own.values, labels, own.weights),
        }),
    };
  });
  const inOrder = new Intl.Collator('en', { numeric: true }).compare;
  return slices.sort((a, b) => Number(a.value) - Number(b.value) || inOrder(a.value, b.value));
}

function measureOf(metric: MetricDefinition, rows: Dataset): [string, number][] {
  if (!suits(metric, rows) || rows.values.every(Number.isNaN)) return [];
  const { dataset } = rankedRows(rows);
  const value = measurer(metric, dataset)(dataset.values);
  if (!metric.euclidean) return [[metric.name, value]];
  return [['rmse', value / Math.sqrt(rows.weights ? sum(rows.weights) : rows.rows)]];
}
