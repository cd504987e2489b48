// What follows the generations of a search on a sample: stages on more and more rows.
import type { BackendUse } from '../../backends/backend.js';
import { planSearch } from '../../evolution/config/plan.js';
import { Batch } from '../../evolution/engine/batch.js';
import { Evolution } from '../../evolution/engine/engine.js';
import { Population, sameGenes } from '../../evolution/engine/population.js';
import { type Evaluate, run } from '../../evolution/engine/run.js';
import { continuousBounds } from '../../evolution/genomes/genome.js';
import { polish } from '../../evolution/polish/polish.js';
import { sortedBy } from '../../evolution/ranking/sort.js';
import { searchDefaults } from './defaults.js';
import { startingModel } from './plan.js';
import { laterSizes, SAMPLE_TOLERANCE, sampled } from './sampling.js';
import { openScoring, watched } from './scoring.js';
import type { Finish } from './search.js';
import type { Setup } from './setup.js';
import { tuneAndPrune } from './tune.js';

type Members = Population<Float32Array>;
type Score = Evaluate<Float32Array>;

/** The first stage may do this share of the work of the generations, and each later one half as much. */
const FIRST_SHARE = 0.3;
/** The members of the last generation that get a second hearing. Each stage keeps a quarter. */
export const FINALISTS = 64;
const MOST_GUARDED_GROWTH = 8;
/** The individuals in one round of a stage. */
const ROUND = 16;
/** Rounds that a stage gets however short the search was. */
const FEWEST_ROUNDS = 8;
/** The polish's first step, times the root of the rows of the stage before: the optimum moves so far. */
const STEP = 2.5;

/**
 * The stages score at most `budget` individuals. `rounding` gives what f32 took from a fitness on the
 * sample, where that matters.
 */
export async function refine(
  setup: Setup,
  evolution: Evolution<Float32Array>,
  budget: number,
  rounding: Score | undefined,
  used: (use: BackendUse) => unknown,
): Promise<Finish> {
  const { problem, sample = problem.dataset, settings, family, plan } = setup;
  const rows = Math.min(problem.dataset.rows, mostRows(setup, sample.rows));
  const best = evolution.champion.held;
  // The model that the search started from is a rival in each stage, so the result is never worse.
  const given = startingModel(settings.from, family, setup.learned) ?? setup.penalty?.start;
  let work = FIRST_SHARE * evolution.evaluations * sample.rows;
  let finalists = finalistsOf(evolution, best);
  let before = sample.rows;
  let evaluations = 0;
  // The best moves less with each stage, so once it stands still only all rows are left to ask.
  let moving = true;

  const sizes = laterSizes(before, rows);
  for (const [place, size] of sizes.entries()) {
    if (settings.signal?.aborted) break;
    const spentAt = evaluations + Math.floor((budget - evaluations) / (sizes.length - place));
    if ((!moving && size < rows) || spentAt - evaluations < 2) continue;
    const scoring = await openScoring(setup, used, sampled(problem, size, settings.seed));
    const score = watched(scoring, setup, 'polish');
    const evaluate: Score = (genomes) => {
      evaluations += genomes.length / plan.genome.length;
      return score(genomes);
    };
    try {
      finalists.size = Math.min(finalists.size, spentAt - evaluations - 1);
      if (given) finalists.genesOf(finalists.add()).set(given);
      finalists = await ranked(finalists, evaluate, setup);
      if (settings.polish) {
        const stage = {
          seed: `${settings.seed}/rows/${size}`,
          rounds: moving ? Math.max(FEWEST_ROUNDS, Math.round(work / size / ROUND)) : 0,
          step: STEP / Math.sqrt(before),
          last: size === rows,
          evaluations: spentAt - evaluations,
        };
        const improve = continuousBounds(plan.genome) ? tune : breed;
        const [cost] = finalists.costs;
        finalists = await improve(finalists, evaluate, setup, { ...stage, rounding });
        moving =
          cost - finalists.costs[0] > Math.max(setup.tolerance, SAMPLE_TOLERANCE) * Math.abs(cost);
        if (stage.last) await tuneAndPrune(finalists, setup, evaluate, budget - evaluations);
      }
      await scoring.confirm(size === rows ? finalists.genesOf(0) : undefined);
    } finally {
      scoring.dispose();
    }
    finalists.size = Math.ceil(finalists.size / 4);
    before = size;
    work /= 2;
  }
  // The population's costs are those of the sample, on which nothing was better than `best`.
  return { best: finalists.genesOf(0), cost: best.costs[0], evaluations };
}

/** Under `auto`, weights gain nothing from many more rows than their terms were fitted on. */
function mostRows({ penalty, settings }: Setup, sampledRows: number): number {
  return penalty && !settings.from ? MOST_GUARDED_GROWTH * sampledRows : Infinity;
}

/** The best distinct members, best first. Among equals the earlier stays ahead. */
export function bestOf(members: Members, count: number): Members {
  const { genome } = members;
  const { length } = genome;
  const best = new Population(genome, members.objectives);
  for (const index of sortedBy(members, [0])) {
    if (best.size === count) break;
    let rival = 0;
    while (
      rival < best.size &&
      !sameGenes(best.genes, rival * length, members.genes, index * length, length)
    ) {
      rival++;
    }
    if (rival === best.size) best.append(members, index);
  }
  return best;
}

export function finalistsOf({ plan, islands }: Evolution<Float32Array>, best: Members): Members {
  const all = new Population(plan.genome);
  all.appendAll(best);
  for (const { population } of islands) all.appendAll(bestOf(population, FINALISTS));
  return bestOf(all, FINALISTS);
}

/** The members with their costs on other rows, best first. */
async function ranked(members: Members, evaluate: Score, { plan }: Setup): Promise<Members> {
  const batch = new Batch(plan.genome, plan.directions);
  members.scored.fill(0);
  batch.gather([members]);
  batch.scatter(await evaluate(batch.genes));
  return bestOf(members, members.size);
}

interface Stage {
  readonly rounding?: Score;
  readonly seed: string;
  readonly rounds: number;
  readonly step: number;
  readonly last: boolean;
  readonly evaluations: number;
}

/** Moves the first finalist's real genes to the optimum of these rows. */
async function tune(
  finalists: Members,
  evaluate: Score,
  { plan, settings, tolerance }: Setup,
  { seed, rounds, step, last, rounding, evaluations }: Stage,
): Promise<Members> {
  const best = bestOf(finalists, 1);
  // Scoring all rows in f64 takes seconds an individual, and the sample shows what f32 hides as well.
  const precisely: Score = async (genomes) => {
    const lost = await rounding?.(genomes);
    return Array.from(await evaluate(genomes), (fitness, at) => fitness + (lost?.[at] ?? 0));
  };
  await polish(best, evaluate, {
    direction: plan.directions[0],
    seed,
    population: 0,
    generations: 0,
    evaluations,
    brief: { rounds, step, settles: last },
    tolerance,
    precisely,
    signal: settings.signal,
  });
  finalists.overwrite(0, best, 0);
  return finalists;
}

/** A few more generations from the finalists, for genes that cannot be tuned, such as a formula's. */
async function breed(
  finalists: Members,
  evaluate: Score,
  { plan, family, objectives, settings, tolerance }: Setup,
  { seed, rounds, evaluations }: Stage,
): Promise<Members> {
  if (rounds === 0 || evaluations <= FINALISTS) return finalists;
  const { genome, directions } = plan;
  const defaults = { ...searchDefaults(family, objectives), ...settings.defaults?.search };
  const from = [finalists.snapshot().genes];
  const options = { population: FINALISTS, shortfall: 'wrap' } as const;
  const evolution = new Evolution(
    planSearch(options, { genome, directions, seed, defaults, from }),
  );
  const generations = Math.ceil((rounds * ROUND) / FINALISTS);
  const { patience, signal } = settings;
  await run(evolution, evaluate, { generations, evaluations, patience, tolerance, signal });
  return finalistsOf(evolution, evolution.champion.held);
}
