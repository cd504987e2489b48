// On many rows, the generations score a sample of them, and the work after them scores more and more.
import type { ScoringProblem } from '../../backends/backend.js';
import { MOST_SUBSETS } from '../../backends/packing/factor.js';
import { groupEqual } from '../../backends/packing/group.js';
import { hasTwoClasses } from '../../data/classes.js';
import type { Dataset } from '../../data/dataset.js';
import { thinRows } from '../../data/thin.js';
import { kindOf } from '../../models/kinds.js';
import { formatCount } from '../../support/errors.js';
import { option, type Phrase, phrase } from '../../support/phrases.js';
import { randomStream, type Seed } from '../../support/random.js';
import { metricsAmong, type Objective } from '../objectives.js';

/** A search on this many rows ends about 2e-4 short of the best AUC, which the later stages close. */
const USUAL_SAMPLE = 16_000;
/** Up to this many distinct rows, a search on all of them takes seconds. */
const FEW_ROWS = 100_000;
/** On a sample, a gain below this share of the fitness says more of the sample than of the model. */
export const SAMPLE_TOLERANCE = 2e-5;
/** The most that a sample grows from one stage to the next. Less than one such step repays nothing. */
const GROWTH = 4;
/** A metric at a false-positive rate depends on the negatives above its threshold, so it needs enough. */
const FALSE_POSITIVES = 300;

/** The rows that a run's generations score, or nothing if they score all. */
export function sampleSizeFor(
  { model, dataset }: ScoringProblem,
  objectives: readonly Objective[],
  asked: number | boolean = true,
): number | undefined {
  if (asked === false) return undefined;
  if (asked !== true) return asked < dataset.rows ? asked : undefined;
  if (dataset.rows <= FEW_ROWS) return undefined;
  const metrics = metricsAmong(objectives);
  // Such a distance is factored once, and then costs the same for any number of rows.
  const factored = kindOf(model).weights && 2 ** dataset.inputs <= MOST_SUBSETS;
  if (factored && metrics.every(({ euclidean }) => euclidean)) return undefined;
  const rate = Math.min(...metrics.map((metric) => metric.rate));
  // No later stage improves a front.
  const usual = objectives.length > 1 ? GROWTH * USUAL_SAMPLE : USUAL_SAMPLE;
  const least = Math.max(...metrics.map((metric) => metric.leastSample(dataset)));
  const size = Math.max(
    usual,
    least,
    2 * rareRows(dataset),
    Math.ceil((2 * FALSE_POSITIVES) / rate),
  );
  const fewest = Math.max(FEW_ROWS, GROWTH * size);
  return dataset.rows > fewest && distinctRows(dataset) > fewest ? size : undefined;
}

/** The size of a class that is small enough to stay whole, or 0. */
function rareRows({ expected, rows }: Dataset): number {
  if (!hasTwoClasses(expected)) return 0;
  let first = 0;
  for (let row = 0; row < rows; row++) if (expected[row] === expected[0]) first++;
  const smaller = Math.min(first, rows - first);
  return smaller <= USUAL_SAMPLE ? smaller : 0;
}

/** A guess, since the backends score equal rows once: a row that a sample has once stands for more. */
function distinctRows(dataset: Dataset): number {
  const { rows, inputs, values } = thinRows(dataset, USUAL_SAMPLE, randomStream(0, 'distinct'));
  const { groupOf, firsts } = groupEqual(new Int32Array(values.buffer), 2 * inputs);
  const counts = new Uint32Array(firsts.length);
  for (const group of groupOf) counts[group]++;
  const singles = counts.filter((count) => count === 1).length;
  return firsts.length + singles * (dataset.rows / rows - 1);
}

export function sampleNotice(size: number, rows: number): Phrase {
  return phrase`The generations score about ${formatCount(size)} of the ${formatCount(rows)} rows, and the
    result is finished on more, and measured on all. ${option('sample')} can turn that off.`;
}

/** The sizes of the stages after the generations: each larger by one factor, and the last all rows. */
export function laterSizes(first: number, rows: number): number[] {
  let stages = 1;
  while (first * GROWTH ** stages < rows) stages++;
  return Array.from({ length: stages }, (_, stage) =>
    Math.round(rows * (first / rows) ** (1 - (stage + 1) / stages)),
  );
}

/** About `size` of the problem's rows. The seed alone decides which. */
export function sampled({ dataset, metric }: ScoringProblem, size: number, seed: Seed): Dataset {
  return metric.sample(dataset, size, randomStream(seed, 'sample'));
}
