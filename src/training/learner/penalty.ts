// The penalty falls as the number of independent mistakes rises, which DeLong's variance of the AUC
// tells.
//
// Keeps a search from fitting the luck of its rows, by a penalty for leaving what the learner found.
import type { ScoringProblem } from '../../backends/backend.js';
import { measurer, type MetricDefinition, metricNamed } from '../../metrics/metric.js';
import type { Family, WowaWeights } from '../../models/family.js';
import { optionsOf } from '../../models/kinds.js';
import { scoreRows } from '../../models/scorer.js';
import { wowaScorer } from '../../models/wowa/operator.js';
import type { Objective } from '../objectives.js';
import { fittingRows } from './curves.js';

export interface Penalty {
  /** The individual to start from, whose penalty is the least. */
  readonly start?: Float32Array;
  /** The share of the best fitness below which a gain means nothing. */
  readonly tolerance: number;
  /** Worsens each fitness by the penalty of its individual. */
  add(genomes: Float32Array, fitness: Float64Array): void;
}

/** In units of log-likelihood. */
const SMALL_GAIN = 0.02;
/** With more weights than for these, luck alone gives ever more gains, and each costs more to find. */
const FEW_INPUTS = 8;
/** Past these, WOWA cannot be scored by table, so a gain must be this many times larger to repay its search. */
const MANY_INPUTS = 16;
const COSTLY = 20;
/** A perfect start must still cost something to leave. */
const LEAST_SHORTFALL = 1e-4;

/** `prepared` has the values of the terms. Nothing for a kind of model that has no regulariser. */
export function penaltyFor(
  prepared: ScoringProblem,
  { regulariser, genome }: Family<unknown>,
  objectives: readonly Objective[],
  centre: WowaWeights,
): Penalty | undefined {
  if (!regulariser) return undefined;
  const { strengths, tolerance } = strengthsOf(prepared, objectives, centre);
  return {
    start: regulariser.genesNear(centre),
    tolerance,
    add(genomes, fitness) {
      for (let at = 0, cell = 0; at < genomes.length; at += genome.length) {
        const penalty = regulariser.penalty(genomes, at, centre);
        for (const strength of strengths) fitness[cell++] += strength * penalty;
      }
    },
  };
}

/** What one unit of log-likelihood is worth in each objective, with the sign that makes it worse. */
function strengthsOf(
  problem: ScoringProblem,
  objectives: readonly Objective[],
  { w, p }: WowaWeights,
): { strengths: number[]; tolerance: number } {
  const { model, metric: leading } = problem;
  const rows = fittingRows(problem);
  const scores = scoreRows(wowaScorer(w, p, optionsOf(model).interpolation ?? 'linear'), rows);
  function strengthOf(metric: MetricDefinition): { strength: number; value: number } {
    const value = measurer(metric, rows)(scores);
    const maximised = metric.direction === 'maximise';
    const least = metric.bounded ? LEAST_SHORTFALL : 0;
    const shortfall = Math.max(maximised ? 1 - value : value, least);
    const strength = (2 * shortfall) / metric.effectiveErrors(rows, scores);
    return { strength: maximised ? -strength : strength, value };
  }
  const { strength, value } = strengthOf(leading);
  const smallGain =
    SMALL_GAIN *
    Math.max(1, rows.inputs / FEW_INPUTS) ** 3 *
    (rows.inputs > MANY_INPUTS ? COSTLY : 1);
  const others = objectives
    .slice(1)
    .map((name) => (name === 'size' ? 0 : strengthOf(metricNamed(name)).strength));
  return {
    strengths: [strength, ...others],
    tolerance: value > 0 ? (smallGain * Math.abs(strength)) / value : 0,
  };
}
