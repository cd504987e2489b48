import type { ScoringProgress } from '../options.js';
import type { ObjectiveScorer } from './scoring.js';
import type { Setup } from './setup.js';

/** Slices take about this long, which makes the cost of starting each one small. */
const SLICE_MS = 250;
const SMALLEST_SLICE = 256;
const MOST_GROWTH = 8;

/**
 * Scores a long batch in slices, and tells `onScoring` of each. A fitness depends on its genome
 * alone, so the slices change no result.
 */
export function watched(
  evaluate: ObjectiveScorer['evaluate'],
  { settings: { onScoring }, plan }: Setup,
  stage: ScoringProgress['stage'],
): ObjectiveScorer['evaluate'] {
  if (!onScoring) return evaluate;
  const genes = plan.genome.length;
  const objectives = plan.directions.length;
  let slice = SMALLEST_SLICE;
  return async (genomes) => {
    const batch = genomes.length / genes;
    const fitness = new Float64Array(batch * objectives);
    await onScoring({ stage, scored: 0, batch });
    for (let from = 0; from < batch;) {
      const to = Math.min(from + slice, batch);
      const started = performance.now();
      fitness.set(await evaluate(genomes.subarray(from * genes, to * genes)), from * objectives);
      const fitting = ((to - from) * SLICE_MS) / Math.max(performance.now() - started, 1);
      slice = Math.max(SMALLEST_SLICE, Math.round(Math.min(fitting, slice * MOST_GROWTH)));
      from = to;
      await onScoring({ stage, scored: to, batch });
    }
    return fitness;
  };
}
