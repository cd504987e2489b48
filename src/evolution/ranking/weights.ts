import { sum } from '../../support/arrays.js';
import { PENALTY, sortedBy } from './sort.js';

export const RANKINGS = ['linear', 'non-linear', 'proportional'] as const;

/** How a place in the population becomes a share of the offspring. */
export type Ranking = (typeof RANKINGS)[number];

/** Each individual's expected number of offspring. They sum to `size`, and ties share alike. */
export function selectionWeights(
  keys: Float64Array,
  size: number,
  ranking: Ranking,
  pressure: number,
): Float64Array {
  if (ranking === 'proportional') return proportionalWeights(keys, size);
  const values = placeValues(size, ranking, pressure);
  const order = sortedBy({ costs: keys, size, objectives: 1 }, [0]);
  const weights = new Float64Array(size);
  for (let from = 0, to = 0; from < size; from = to) {
    let total = 0;
    while (to < size && keys[order[to]] === keys[order[from]]) total += values[to++];
    for (let place = from; place < to; place++) weights[order[place]] = total / (to - from);
  }
  return weights;
}

/** The largest of {@link selectionWeights}, without a sort. */
export function largestWeight(
  keys: Float64Array,
  size: number,
  ranking: Ranking,
  pressure: number,
): number {
  if (ranking === 'proportional') {
    return proportionalWeights(keys, size).reduce((most, weight) => Math.max(most, weight));
  }
  let best = Infinity;
  let tied = 0;
  for (let index = 0; index < size; index++) {
    if (keys[index] < best) [best, tied] = [keys[index], 0];
    if (keys[index] === best) tied++;
  }
  return sum(placeValues(size, ranking, pressure).subarray(0, tied)) / tied;
}

/** The weight of each place, best first. */
function placeValues(size: number, ranking: Ranking, asked: number): Float64Array {
  const values = new Float64Array(size).fill(1);
  const curved = ranking === 'non-linear' || asked > 2;
  if (size === 1) return values;
  if (curved && size === 2) return Float64Array.of(2, 0);
  const pressure = Math.max(1, curved ? Math.min(asked, size - 2) : asked);
  if (pressure === 1) return values;
  const decay = curved ? decayFor(size, pressure) : 0;
  for (let place = 0; place < size; place++) {
    values[place] = curved
      ? pressure * Math.exp(-decay * place)
      : pressure - (2 * (pressure - 1) * place) / (size - 1);
  }
  return values;
}

/** The logarithm of the ratio between neighbouring places that gives the best one `pressure`. */
function decayFor(size: number, pressure: number): number {
  let low = 0;
  let high = Math.log(size);
  for (let step = 0; step < 100; step++) {
    const decay = (low + high) / 2;
    if ((size * Math.expm1(-decay)) / Math.expm1(-decay * size) < pressure) low = decay;
    else high = decay;
  }
  return high;
}

/** By the lead over the worst, so that neither the sign nor the scale of the fitness matters. */
function proportionalWeights(keys: Float64Array, size: number): Float64Array {
  let best = Infinity;
  let worst = -Infinity;
  for (let index = 0; index < size; index++) {
    best = Math.min(best, keys[index]);
    if (keys[index] < PENALTY) worst = Math.max(worst, keys[index]);
  }
  // Halves, because the difference of two finite numbers can overflow.
  const extent = worst / 2 - best / 2;
  const graded = extent > 0 && extent < Infinity;
  const weights = new Float64Array(size);
  for (let index = 0; index < size; index++) {
    weights[index] = graded
      ? Math.max(0, (worst / 2 - keys[index] / 2) / extent)
      : Number(keys[index] === best);
  }
  const scale = size / sum(weights);
  for (let index = 0; index < size; index++) weights[index] *= scale;
  return weights;
}
