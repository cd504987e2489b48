// Keeps a search from fitting the luck of its rows, and from breaking the promise of `increasing`.
import type { Problem } from '../../backends/backend.js';
import { prepare } from '../../data/preparation/preparation.js';
import { refusal } from '../../evolution/support/refusal.js';
import { measurer, type MetricDefinition, metricNamed } from '../../metrics/metric.js';
import type { Average, Bounds, Family } from '../../models/family.js';
import { type ModelParameters, optionsOf } from '../../models/kinds.js';
import { scoreRows } from '../../models/scorer.js';
import { wowaScorer } from '../../models/wowa/operator.js';
import type { FittedInputs } from '../inputs.js';
import type { Objective } from '../search/objectives.js';
import { fittingRows } from './curves.js';
import { mistakesOf } from './evidence.js';
import type { AutoOptions } from './options.js';

export interface Guard {
  /** The individual to start from. */
  readonly start?: Float32Array;
  /** The share of the best fitness below which a gain means nothing. */
  readonly tolerance: number;
  /** Whether the individual at `at` is sure to keep the promise of `increasing`. */
  allows(genes: Float32Array, at: number): boolean;
  /** Worsens each fitness by the price of its individual, in place. */
  charge(genomes: Float32Array, fitness: Float64Array): Float64Array;
}

/** In units of log-likelihood. */
const SMALL_GAIN = 0.02;
/** A perfect start must still cost something to leave. */
const LEAST_SHORTFALL = 1e-4;

export function guardFor(
  prepared: Problem,
  family: Family<ModelParameters>,
  objectives: readonly Objective[],
  fitted: FittedInputs,
  { auto }: AutoOptions,
): Guard | undefined {
  const { caution, genome } = family;
  const rising = fitted.forced.map((direction) => direction > 0);
  const promised = rising.includes(true);
  if (!caution && promised) {
    throw refusal(
      'increasing',
      'cannot be kept for a model in WGSL, whose code decides what a rise does',
    );
  }
  if (!caution || !(auto || promised)) return undefined;
  const bounds = boundsOf(fitted);
  const allows = (genes: Float32Array, at: number): boolean =>
    !promised || caution.rises(genes, at, rising, bounds);
  const start = auto ? caution.genesLike(fitted.average) : undefined;
  const { prices, tolerance } = auto
    ? pricesOf(prepared, objectives, fitted.average)
    : { prices: objectives.map(() => 0), tolerance: 0 };
  return {
    start,
    tolerance,
    allows,
    charge(genomes, fitness) {
      for (let at = 0, cell = 0; at < genomes.length; at += genome.length) {
        const departure = allows(genomes, at)
          ? caution.departure(genomes, at, fitted.average)
          : NaN;
        for (const price of prices) fitness[cell++] += price * departure;
      }
      return fitness;
    },
  };
}

/** What one unit of log-likelihood is worth in each objective, with the sign that makes it worse. */
function pricesOf(
  { dataset, model, metric: leading }: Problem,
  objectives: readonly Objective[],
  { w, p }: Average,
): { prices: number[]; tolerance: number } {
  const rows = fittingRows(dataset);
  const scores = scoreRows(wowaScorer(w, p, optionsOf(model).interpolation ?? 'linear'), rows);
  function priceOf(metric: MetricDefinition): { price: number; value: number } {
    const value = measurer(metric, rows)(scores);
    const maximised = metric.direction === 'maximise';
    const least = metric.needs === 'classes' ? LEAST_SHORTFALL : 0;
    const shortfall = Math.max(maximised ? 1 - value : value, least);
    const price = (2 * shortfall) / mistakesOf(scores, rows, metric);
    return { price: maximised ? -price : price, value };
  }
  const { price, value } = priceOf(leading);
  const others = objectives
    .slice(1)
    .map((name) => (name === 'size' ? 0 : priceOf(metricNamed(name)).price));
  return {
    prices: [price, ...others],
    tolerance: value > 0 ? (SMALL_GAIN * Math.abs(price)) / value : 0,
  };
}

/** All that each prepared input can be, on any row. */
function boundsOf({ preparation, columns }: FittedInputs): Bounds[] {
  if (preparation?.scale !== 'curve') return columns.map(() => [-Infinity, Infinity]);
  const inputs = columns.length;
  const extremes = [-Infinity, Infinity, NaN].map(
    (cell) =>
      prepare({ rows: 1, inputs, values: new Float64Array(inputs).fill(cell) }, preparation).values,
  );
  return columns.map((_, input) => {
    const values = extremes.map((row) => row[input]).filter(Number.isFinite);
    return [Math.min(...values), Math.max(...values)];
  });
}
