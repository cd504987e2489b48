import { clamp } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { Box } from '../cma/box.js';
import type { Covariance } from '../cma/distribution.js';
import { isBetter, type Merit, meritOf, Run } from '../cma/run.js';
import { addSamples, rankedFrom } from '../cma/samples.js';
import type { Island, Outlook, Steps, Strategy } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import { type Bounds, drawAt, type Genes } from '../genomes/genome.js';
import { paretoOrder } from '../ranking/order.js';
import { lowest } from '../selection/best.js';

/** Settings of CMA-ES. */
export interface CmaOptions {
  /** The first standard deviation of a run, as a share of each gene's range. Default 0.2. */
  step?: number;
  /** Whether it learns how genes vary together, or only a scale for each. Default: `full` up to 128 genes. */
  covariance?: Covariance;
  /** The factor by which each restart enlarges a population, up to 4,096. Default 2. */
  growth?: number;
}

const USUAL_STEP = 0.2;
/** The share of a range, at each bound, in which the box bends. */
const MARGIN = 0.03;
/** Restarts grow a population no further than this, nor past so many genes in all. */
const LARGEST_GROWN = 4096;
const MOST_GROWN_GENES = 2 ** 24;

/** What an island remembers beside its runs. */
interface Course {
  /** The samples of a generation. */
  count: number;
  settledAt: number;
  /** The best that the island has seen. */
  record: Merit;
  /** The best of its last samples. A member that is better has come from elsewhere. */
  latest: Merit;
}

/** The samples of a generation that take the fewest evaluations on a problem with one valley. */
export function usualCount(genes: number): number {
  return 4 + Math.floor(3 * Math.log(genes));
}

export function cmaOutlook(_: CmaOptions, island: Island): Outlook {
  const { count = firstCount(island), settledAt = 0 } = courseOf(island) ?? {};
  return { demand: count, settledAt };
}

/** CMA-ES with restarts. The members are the samples of the last generation. */
export function cmaEs(bounds: Bounds, options: CmaOptions): Strategy {
  const box = new Box(bounds, MARGIN);
  return (island) => {
    const search = new CmaIsland(island, box, options);
    return () => search.generation();
  };
}

class CmaIsland {
  readonly #samples: Population;
  /** Only room to work in: between generations, all of a run is in the island's memory. */
  #run: Run | undefined;

  constructor(
    readonly island: Island,
    readonly box: Box,
    readonly options: CmaOptions,
  ) {
    this.#samples = island.createPopulation();
  }

  *generation(): Steps<Genes> {
    const { island, box } = this;
    const { population, random } = island;
    const samples = this.#samples;
    const [leader] = lowest(paretoOrder()(population), population.size, 1);
    const course = courseOf(island) ?? this.#begin(leader);
    const run = this.#runOf(course.count);
    if (!run.load(island.memory.run ?? [])) {
      throw new InputError('The snapshot is of a search with other settings of cma-es.');
    }
    samples.size = 0;
    addSamples(samples, run.distribution, box, random);
    if (isBetter(meritOf(population, leader), course.latest)) {
      samples.overwrite(0, population, leader);
      run.distribution.adopt(box.locate(population.genesOf(leader), run.distribution.mean));
    }
    yield samples;
    const ranked = rankedFrom(samples, 0, samples.size);
    course.latest = meritOf(samples, ranked[0]);
    if (isBetter(course.latest, course.record)) course.record = course.latest;
    if (run.learn(samples, 0, ranked, course.record)) this.#restart(course);
    else island.memory.run = run.save();
    island.memory.course = [course.count, course.settledAt, ...course.record, ...course.latest];
    population.swap(samples);
  }

  /** The first run starts at the best member, and is no wider than the members are. */
  #begin(leader: number): Course {
    const { island, box } = this;
    const { population } = island;
    const mean = box.locate(population.genesOf(leader));
    const witnesses = Math.min(population.size, 64);
    let squares = 0;
    for (let index = 0; index < witnesses; index++) {
      const point = box.locate(population.genesOf(index));
      point.forEach((value, gene) => (squares += (value - mean[gene]) ** 2));
    }
    const spread = Math.sqrt(squares / witnesses / mean.length) || USUAL_STEP;
    const count = firstCount(island);
    this.#start(count, mean, this.options.step ?? Math.min(spread, USUAL_STEP));
    const record = meritOf(population, leader);
    return { count, settledAt: 0, record, latest: record };
  }

  #restart(course: Course): void {
    const { genome, generation, random } = this.island;
    const { growth = 2, step = USUAL_STEP } = this.options;
    const largest = Math.min(LARGEST_GROWN, Math.floor(MOST_GROWN_GENES / genome.length));
    course.count = Math.max(course.count, clamp(Math.round(growth * course.count), 0, largest));
    course.settledAt = generation;
    const genes = genome.allocate(1);
    drawAt(genome, genes, 0, random);
    this.#start(course.count, this.box.locate(genes), step);
  }

  #start(count: number, mean: Float64Array, step: number): void {
    const run = this.#runOf(count);
    run.start(mean, step);
    this.island.memory.run = run.save();
  }

  #runOf(count: number): Run {
    if (this.#run?.distribution.count === count) return this.#run;
    return (this.#run = new Run(this.island.genome.length, count, this.options.covariance));
  }
}

/** An island that starts from one or two individuals is too small to rank. */
function firstCount({ size, genome }: Island): number {
  return size >= 4 ? size : usualCount(genome.length);
}

function courseOf({ memory: { course } }: Island): Course | undefined {
  if (!course) return undefined;
  const [count, settledAt, ...merits] = course;
  return { count, settledAt, record: [merits[0], merits[1]], latest: [merits[2], merits[3]] };
}
