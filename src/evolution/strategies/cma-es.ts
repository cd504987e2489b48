import { InputError } from '../../support/errors.js';
import { Box } from '../cma/box.js';
import type { Covariance } from '../cma/distribution.js';
import { type Course, recall, remember } from '../cma/memory.js';
import { isBetter, leaderOf, meritOf } from '../ranking/merit.js';
import { portfolioOf, type Shares, usualCount } from '../cma/portfolio.js';
import { type Incumbent, probe } from '../cma/probes.js';
import { rankedFrom } from '../ranking/ranks.js';
import { Run } from '../cma/run.js';
import type { Island, Outlook, Steps, Strategy } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import { type Bounds, drawAt, type Genes, readNumbers } from '../genomes/genome.js';

/** Settings of CMA-ES. */
export interface CmaOptions {
  /** The first standard deviation of a run, as a share of each gene's range. Default 0.2. */
  step?: number;
  /** Whether it learns how genes vary together, or only a scale for each. Default: `full` up to 128 genes. */
  covariance?: Covariance;
  /** The factor by which each restart enlarges a population, up to 4,096. Default 2. */
  growth?: number;
  /** Shares a large population among several runs, and changes of one gene at a time. Default false. */
  portfolio?: boolean;
}

const USUAL_STEP = 0.2;
/** The smaller runs of a portfolio start with down to this share of the step, and so stay in their valley. */
const NARROWEST_START = 0.05;
/** Restarts grow a population no further than this, nor past so many genes in all. */
const LARGEST_GROWN = 4096;
const MOST_GROWN_GENES = 2 ** 24;
/** So many of the best starting members show where the first run begins. */
const MOST_FOUNDERS = 64;

export function cmaOutlook(_: CmaOptions, island: Island): Outlook {
  const { count = firstCount(island), settledAt = 0 } = recall(island) ?? {};
  return { demand: count, settledAt };
}

/** CMA-ES with restarts. The members are the samples of the last generation. */
export function cmaEs(bounds: Bounds, options: CmaOptions): Strategy {
  return (island) => {
    const search = new CmaIsland(island, bounds, options);
    return () => search.generation();
  };
}

class CmaIsland {
  readonly #box: Box;
  readonly #samples: Population;
  /** Only room to work in: between generations, all of a run is in the island's memory. */
  #runs: Run[] = [];

  constructor(
    readonly island: Island,
    readonly bounds: Bounds,
    readonly options: CmaOptions,
  ) {
    this.#box = new Box(bounds);
    this.#samples = island.createPopulation();
  }

  *generation(): Steps<Genes> {
    const { island } = this;
    const { population, random } = island;
    const samples = this.#samples;
    const course = recall(island) ?? this.#begin();
    const { probes } = this.#prepareRuns(course.count);
    if (!this.#runs.every((run, at) => run.load(course.runs[at] ?? []))) {
      throw new InputError('The snapshot is of a search with other settings of cma-es.');
    }
    samples.size = 0;
    samples.reserve(course.count);
    const rankings = this.#runs.map((run) => this.#box.sample(run.distribution, samples, random));
    const sampled = samples.size;
    const merge = probe(course.incumbent, this.bounds, samples, probes, random);
    const newcomer = leaderOf(population);
    if (isBetter(meritOf(population, newcomer), course.latest)) {
      samples.overwrite(0, population, newcomer);
      this.#runs[0].distribution.adopt(this.#box.locate(population.genesOf(newcomer)));
    }
    yield samples;

    const leader = leaderOf(samples);
    course.latest = meritOf(samples, leader);
    if (isBetter(course.latest, course.incumbent.merit)) {
      course.incumbent = incumbentOf(samples, leader, merge());
      course.unvisited = leader >= sampled;
    } else course.incumbent = { ...course.incumbent, merged: [] };
    let first = 0;
    const ended = this.#runs.map((run, at) => {
      const over = run.learn(samples, first, rankings[at](), course.incumbent.merit);
      first += run.distribution.count;
      return over;
    });
    this.#restart(course, ended);
    remember(island, { ...course, runs: this.#runs.map((run) => run.save()) });
    population.swap(samples);
  }

  /** The first run starts amid the best members, and no wider than they are. Any others start at one each. */
  #begin(): Course {
    const { population } = this.island;
    const count = firstCount(this.island);
    this.#prepareRuns(count);
    const ranked = rankedFrom(population, 0, population.size);
    const founders = Array.from(
      ranked.subarray(0, Math.min(MOST_FOUNDERS, Math.ceil(ranked.length / 2))),
      (index) => this.#box.locate(population.genesOf(index)),
    );
    const mean = founders[0].map(
      (_, gene) => founders.reduce((total, point) => total + point[gene], 0) / founders.length,
    );
    let squares = 0;
    for (const point of founders)
      point.forEach((value, gene) => (squares += (value - mean[gene]) ** 2));
    const spread = 2 * Math.sqrt(squares / founders.length / mean.length) || USUAL_STEP;
    const step = this.options.step ?? Math.min(spread, USUAL_STEP);
    this.#runs.forEach((run, at) => {
      run.start(at === 0 ? mean : founders[(at - 1) % founders.length], this.#stepOf(at, step));
    });
    const incumbent = incumbentOf(population, ranked[0], []);
    const runs = this.#runs.map((run) => run.save());
    return { count, settledAt: 0, unvisited: false, latest: incumbent.merit, incumbent, runs };
  }

  #restart(course: Course, ended: readonly boolean[]): void {
    const { genome, generation, random } = this.island;
    const { growth = 2, step = USUAL_STEP } = this.options;
    if (ended[0]) {
      const largest = Math.min(LARGEST_GROWN, Math.floor(MOST_GROWN_GENES / genome.length));
      // A portfolio's other runs would be cut short by a new share-out.
      const grown = ended.length > 1 ? 0 : Math.min(Math.round(growth * course.count), largest);
      course.count = Math.max(course.count, grown);
      course.settledAt = generation;
      this.#prepareRuns(course.count);
    }
    this.#runs.forEach((run, at) => {
      if (ended[at] === false) return;
      const genes = genome.allocate(1);
      const visits = at > 0 && course.unvisited;
      if (visits) genes.set(course.incumbent.genes);
      else drawAt(genome, genes, 0, random);
      run.start(this.#box.locate(genes), visits ? NARROWEST_START * step : this.#stepOf(at, step));
      course.unvisited &&= !visits;
    });
  }

  #stepOf(run: number, step: number): number {
    return run === 0 ? step : step * NARROWEST_START ** (this.island.random() ** 2);
  }

  #prepareRuns(count: number): Shares {
    const { length } = this.island.genome;
    const { portfolio, covariance } = this.options;
    const shares = portfolio ? portfolioOf(count, length) : { runs: [count], probes: 0 };
    this.#runs = shares.runs.map((size, at) =>
      this.#runs[at]?.distribution.count === size
        ? this.#runs[at]
        : new Run(length, size, covariance),
    );
    return shares;
  }
}

/** An island that starts from one or two individuals is too small to rank. */
function firstCount({ size, genome }: Island): number {
  return size >= 4 ? size : usualCount(genome.length);
}

function incumbentOf(members: Population, index: number, merged: number[]): Incumbent {
  const { length } = members.genome;
  return {
    merit: meritOf(members, index),
    genes: readNumbers(members.genes, index * length, length),
    merged,
  };
}
