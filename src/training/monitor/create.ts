// Makes the profile of a model that has just been trained.
import { type Dataset, selectRows } from '../../data/dataset.js';
import { inputValues, meanOf } from '../../data/preparation/statistics.js';
import {
  measureAll,
  type Measures,
  type Metric,
  type MetricDefinition,
} from '../../metrics/metric.js';
import type { Decisions } from '../../metrics/thresholds.js';
import { firstAtLeast, indices, pick, sum } from '../../support/arrays.js';
import { randomStream } from '../../support/random.js';
import { type Model, withFields } from '../model/model.js';
import { measureStored } from '../model/outputs.js';
import type { FrontModel, TrainResult } from '../train-result.js';
import type { CrossValidation } from '../validation/results.js';
import { contributionsOf, SAMPLE_ROWS } from './contributions.js';
import {
  type Binner,
  binnerOf,
  categoryBins,
  cutsOf,
  FEWEST_SHARING,
  type Histogram,
  numberBins,
} from './histogram.js';
import { FEWEST_PROFILED, type Profile, seenValues, type TrainingFigures } from './profile.js';

/** More rows than this would show no smaller change that matters. */
const MOST_ROWS = 50_000;
const [DECILES, PERCENTILES] = [10, 100];

/** Gives each model of a result a profile of these raw rows, if they are enough. `scores` are those of the best model. */
export async function withProfiles(
  result: TrainResult,
  scores: Float64Array,
  rows: Dataset,
  metric: MetricDefinition,
): Promise<TrainResult> {
  if (rows.rows < FEWEST_PROFILED) return result;
  const model = withProfile(result.model, scores, rows, metric);
  const front: FrontModel[] = [];
  for (const member of result.front ?? []) {
    const own =
      member.model === result.model
        ? model
        : withProfile(
            member.model,
            await member.model.predictAsync(rows.values, rows),
            rows,
            metric,
          );
    front.push({ ...member, model: own });
  }
  return { ...result, model, ...(result.front && { front }) };
}

function withProfile(
  model: Model,
  scores: Float64Array,
  all: Dataset,
  metric: MetricDefinition,
): Model {
  const measures = measureAll(scores, all, [metric]);
  const weight = all.weights ? sum(all.weights) : all.rows;
  const rmse = all.queries ? NaN : measures.distance / Math.sqrt(weight);
  const decisions = measureStored(model, scores, all);
  const figures = figuresOf(model, { heldOut: false, rows: all.rows }, measures, rmse, decisions);
  return withFields(model, { profile: { ...profileOf(model, all, scores), figures } });
}

/** The result, whose model now has the held-out figures in place of those on its training rows. */
export function withHeldOutFigures(
  result: TrainResult,
  { heldOut, folds }: CrossValidation,
  weights?: ArrayLike<number>,
): TrainResult {
  const { profile } = result.model;
  if (!profile?.figures) return result;
  const { rows, measures } = profile.figures;
  const own = Object.keys(measures).map((name) => [name, heldOut[name as Metric]]);
  const roots = folds.map((fold) =>
    Math.sqrt(weights ? sum(pick(weights, fold.rows)) : fold.rows.length),
  );
  const rmse = 'rmse' in measures ? (heldOut.distance * folds.length) / sum(roots) : NaN;
  const origin = { heldOut: true, rows };
  const figures = figuresOf(result.model, origin, Object.fromEntries(own), rmse, heldOut.decisions);
  const model = withFields(result.model, { profile: { ...profile, figures } });
  const front = result.front?.map((it) => (it.model === result.model ? { ...it, model } : it));
  return { ...result, model, ...(front && { front }) };
}

function figuresOf(
  { threshold: value }: Model,
  origin: Pick<TrainingFigures, 'heldOut' | 'rows'>,
  { distance: _distance, ...measures }: Measures,
  rmse: number,
  decisions?: Decisions,
): TrainingFigures {
  const figures = { ...origin, measures: finiteOf({ ...measures, rmse }) };
  if (value === undefined || !decisions) return figures;
  const { recall, precision, falsePositiveRate } = decisions;
  return {
    ...figures,
    threshold: { value, ...finiteOf({ recall, precision, falsePositiveRate }) },
  };
}

function finiteOf(fields: object): Record<string, number> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => Number.isFinite(value)));
}

/** Each row counts once, whatever its weight, as the rows that are later compared with it do. */
export function profileOf(model: Model, all: Dataset, allScores: Float64Array): Profile {
  // A document that was judged but not retrieved is in no later file.
  const scored = indices(all.rows).filter((row) => !Number.isNaN(allScores[row]));
  const chosen = evenSample(scored.length, MOST_ROWS).map((at) => scored[at]);
  const rows = chosen.length < all.rows ? selectRows(all, chosen) : all;
  const scores = pick(allScores, chosen);
  const clusters = rows.queries ?? rows.groups;
  const inputs = model.columns.map((_, input) => {
    const codes = model.preparation?.inputs[input].codes?.from;
    return histogramOf(inputValues(rows, input), clusters, codes, seenValues(model, input));
  });
  const contributions = contributionsOf(
    model,
    selectRows(rows, evenSample(rows.rows, SAMPLE_ROWS)),
  );
  return {
    rows: rows.rows,
    inputs,
    score: histogramOf(scores, clusters),
    levels: levelsOf(scores, model.threshold),
    ...(contributions && {
      contributions: contributions.map(([mean, deviation]) => [short(mean), short(deviation)]),
    }),
  };
}

const short = (value: number): number => Number(value.toPrecision(6));

/** One row from each stretch, at random, since a fixed step could fall in with a pattern. */
function evenSample(rows: number, most: number): Uint32Array {
  if (rows <= most) return indices(rows);
  const random = randomStream(0, 'profile');
  const start = (at: number): number => Math.floor((at * rows) / most);
  return indices(most).map((at) => start(at) + Math.floor(random() * (start(at + 1) - start(at))));
}

function histogramOf(
  column: Float64Array,
  clusters: Float64Array | undefined,
  codes: readonly number[] = [],
  seen?: readonly number[],
): Histogram {
  const sorted = column.filter((value) => !Number.isNaN(value)).sort();
  const bins = seen ? categoryBins(sorted, seen) : numberBins(sorted, DECILES, codes);
  const binner = binnerOf(bins, seen);
  const [counts, ties] = [0, 1].map(() => Array.from({ length: binner.size }, () => 0));
  for (let first = 0, end = 1; first < sorted.length; first = end++) {
    while (sorted[end] === sorted[first]) end++;
    // By Good and Turing, new values are as common as those that were seen once.
    const bin = seen && end - first === 1 ? binner.size - 1 : binner.binOf(sorted[first]);
    counts[bin] += end - first;
    ties[bin] = Math.max(ties[bin], end - first);
  }
  const designEffect = clusters ? designEffectOf(column, binner, clusters) : 1;
  return {
    ...bins,
    missing: column.length - sorted.length,
    counts,
    ties,
    ...(designEffect > 1 && { designEffect: Number(designEffect.toPrecision(3)) }),
  };
}

/** Kish's: how much more the mean bin, or the share of gaps, varies than it would among independent rows. */
function designEffectOf(column: Float64Array, binner: Binner, clusters: Float64Array): number {
  const places = column.map((value) => (Number.isNaN(value) ? NaN : binner.binOf(value)));
  const gaps = column.map((value) => Number(Number.isNaN(value)));
  const effects = [places, gaps].map((values) => {
    const mean = meanOf(values);
    const totals = new Map<number, number>();
    let squares = 0;
    values.forEach((value, row) => {
      if (Number.isNaN(value)) return;
      squares += (value - mean) ** 2;
      totals.set(clusters[row], (totals.get(clusters[row]) ?? 0) + value - mean);
    });
    return sum(Array.from(totals.values(), (total) => total ** 2)) / squares || 1;
  });
  return Math.max(...effects);
}

/** Percentiles, and finer steps among the highest scores, where thresholds lie. */
function levelsOf(all: Float64Array, threshold: number | undefined): Profile['levels'] {
  const sorted = all.filter(Number.isFinite).sort();
  const reachedBy = (score: number): number => sorted.length - firstAtLeast(sorted, score);
  const top = sorted.subarray(-Math.ceil(sorted.length / 20));
  const apart: number[] = [];
  for (const cut of [sorted, top].flatMap((it) => cutsOf(it, PERCENTILES)).sort((a, b) => a - b)) {
    if (reachedBy(apart.at(-1) ?? -Infinity) - reachedBy(cut) >= FEWEST_SHARING) apart.push(cut);
  }
  const own = threshold !== undefined && { own: [threshold, reachedBy(threshold)] as const };
  return { scores: apart, reached: apart.map(reachedBy), ...own };
}
