// The PHP package's README leaves some details open. Here they are as follows:
// - `crossoverRate` percent of each generation are children. The rest are selected survivors, which
//   always include the best.
// - `mutationRate` percent then have one weight drawn anew. The best is never mutated.
// - Roulette weighs a member by its lead over the worst, and a tournament has two entrants.
// - The quasi-random start begins with equal weights, and with each weight alone at 1. It then
//   covers the possible weights evenly, by a low-discrepancy sequence.
// - Each fold gets its share of each class.

import * as v from 'valibot';
import { openEvaluator } from '../backends/open.js';
import { type Dataset, type Rows, selectRows, toDataset } from '../data/dataset.js';
import { splitAt } from '../data/splitters/splitter.js';
import { stratifiedFolds } from '../data/splitters/stratified.js';
import { evolve } from '../evolution/evolve.js';
import type { Genome } from '../evolution/genomes/genome.js';
import { labelsFor, measurer, metricNamed } from '../metrics/metric.js';
import { scoreRows } from '../models/scorer.js';
import { wowaFamily } from '../models/wowa/family.js';
import { wowaScorer } from '../models/wowa/operator.js';
import { InputError } from '../support/errors.js';
import { randomStream, type Seed } from '../support/random.js';
import { check, satisfying, seedSchema, signalSchema, wholeNumber } from '../support/schema.js';
import { evaluatorEntries, type EvaluatorOptions } from '../training/scoring/evaluator.js';
import { directionOf } from '../training/objectives.js';
import { classicPipeline } from './breeding.js';
import { TrainerParameters } from './parameters.js';
import { type Criterion, type Solution, SolutionAUC, SolutionDistance } from './solutions.js';

/** What the PHP trainer has no setting for. */
export interface TrainerOptions extends Pick<EvaluatorOptions, 'backend' | 'threads'> {
  /** The same seed on the same backend gives the same weights. Default: a fresh one for each run. */
  seed?: Seed;
  /** Ends the run, which then rejects. */
  signal?: AbortSignal;
}

type BuiltIn = SolutionDistance | SolutionAUC;

const MODEL = { kind: 'wowa', interpolation: 'torra' } as const;

const argumentsSchema = v.object({
  parameters: satisfying('a TrainerParameters', (value) => value instanceof TrainerParameters),
  solutionType: satisfying(
    'SolutionDistance, SolutionAUC or a function',
    (value) =>
      typeof value === 'function' ||
      value instanceof SolutionDistance ||
      value instanceof SolutionAUC,
  ),
});

const optionsSchema = v.strictObject({
  backend: evaluatorEntries.backend,
  threads: evaluatorEntries.threads,
  seed: seedSchema,
  signal: signalSchema,
});

type TrainerSettings = v.InferOutput<typeof optionsSchema>;

/** The trainer of the PHP package wowa-training, as one configuration of the engine. */
export class Trainer {
  readonly #parameters: TrainerParameters;
  readonly #goal: BuiltIn['metric'] | Criterion;
  readonly #inputs: number | undefined;
  readonly #options: TrainerOptions;

  constructor(
    parameters: TrainerParameters,
    solutionType: BuiltIn | (new () => BuiltIn) | Criterion = SolutionDistance,
    options: TrainerOptions = {},
  ) {
    check(argumentsSchema, { parameters, solutionType }, 'argument');
    check(optionsSchema, options);
    const isClass = [SolutionDistance, SolutionAUC].some(
      (type) => solutionType === type || Object(solutionType).prototype instanceof type,
    );
    const goal = isClass ? new (solutionType as new () => BuiltIn)() : solutionType;
    // Calling any other class as a criterion would fail only once the search is under way.
    if (typeof goal === 'function' && /^class\b/.test(Function.prototype.toString.call(goal))) {
      throw new InputError(
        'A solution class has to extend SolutionDistance or SolutionAUC. For a measure of your own, give a function of the scores and the targets.',
      );
    }
    this.#parameters = parameters;
    this.#goal = typeof goal === 'function' ? (goal as Criterion) : goal.metric;
    this.#inputs = typeof goal === 'function' ? undefined : goal.inputs;
    this.#options = options;
  }

  /** Learns the weights that merge each row of `data` into its `expected` value. */
  async run(data: Rows, expected: ArrayLike<number>): Promise<Solution> {
    const dataset = this.#read(data, expected);
    return this.#fit(dataset, check(optionsSchema, this.#options));
  }

  /** Trains `k` times, and measures each solution's AUC on the rows that it did not see. */
  async runKFold(
    data: Rows,
    expected: ArrayLike<number>,
    k: number,
  ): Promise<{ auc: number; solution: Solution }[]> {
    check(v.object({ k: wholeNumber(2) }), { k }, 'argument');
    const dataset = this.#read(data, expected);
    labelsFor(metricNamed('auc'), dataset.expected);
    const settings = check(optionsSchema, this.#options);
    const dealt = stratifiedFolds(dataset, k, randomStream(settings.seed, 'folds'));
    const folds = [];
    for (let fold = 0; fold < k; fold++) {
      const split = splitAt(dealt, fold);
      const seed = `${settings.seed}/fold/${fold}`;
      const solution = await this.#fit(selectRows(dataset, split.training), { ...settings, seed });
      const heldOut = selectRows(dataset, split.heldOut);
      const scores = scoresOf(solution.weights_w, solution.weights_p, heldOut);
      folds.push({ auc: measurer(metricNamed('auc'), heldOut)(scores), solution });
    }
    return folds;
  }

  #read(data: Rows, expected: ArrayLike<number>): Dataset {
    const dataset = toDataset(data, expected);
    if ((this.#inputs ?? dataset.inputs) !== dataset.inputs) {
      throw new InputError(
        `The solution type is for ${this.#inputs} inputs, but the data has ${dataset.inputs}.`,
      );
    }
    if (this.#goal === 'auc') checkBinary(dataset);
    return dataset;
  }

  async #fit(dataset: Dataset, settings: TrainerSettings): Promise<Solution> {
    const { logger, populationSize, maxGeneration, selectionMethod } = this.#parameters;
    const goal = this.#goal;
    const family = wowaFamily(MODEL, dataset.inputs);
    const workload = { population: populationSize, generations: maxGeneration };
    const weightsOf = (genes: number[]): { w: number[]; p: number[] } =>
      family.decode(Float32Array.from(genes));
    const custom = typeof goal === 'function';
    const evaluator = custom
      ? undefined
      : await openEvaluator(
          { dataset, model: MODEL, metric: metricNamed(goal) },
          { ...settings, ...workload },
        );
    try {
      const { best } = await evolve<Float32Array>({
        genome: family.genome as Genome<Float32Array, number[]>,
        ...(custom
          ? {
              direction: 'minimise',
              fitness(genes) {
                const { w, p } = weightsOf(genes);
                return goal(scoresOf(w, p, dataset), dataset.expected);
              },
            }
          : { direction: directionOf(goal), batchFitness: evaluator?.evaluate.bind(evaluator) }),
        ...(selectionMethod === 'roulette'
          ? { selection: 'roulette', ranking: 'proportional' }
          : { selection: { type: 'tournament', size: 2 } }),
        pipeline: classicPipeline(this.#parameters),
        elites: 1,
        start: this.#parameters.initialisation,
        population: populationSize,
        generations: maxGeneration,
        seed: settings.seed,
        signal: settings.signal,
        onGeneration: (progress) => {
          logger?.info(
            `Generation ${progress.generation}: best ${custom ? 'criterion' : goal} ${progress.best}`,
          );
        },
      });
      settings.signal?.throwIfAborted();
      const { w, p } = weightsOf(best.genes);
      const distance = measurer(metricNamed('distance'), dataset)(scoresOf(w, p, dataset));
      return { weights_w: w, weights_p: p, distance };
    } finally {
      evaluator?.dispose();
    }
  }
}

function scoresOf(w: number[], p: number[], dataset: Dataset): Float64Array {
  return scoreRows(wowaScorer(w, p, MODEL.interpolation), dataset);
}

function checkBinary({ expected }: Dataset): void {
  const row = expected.findIndex((target) => target !== 0 && target !== 1);
  if (row >= 0)
    throw new InputError(
      `SolutionAUC takes only 0 and 1 as targets, but expected[${row}] is ${expected[row]}.`,
    );
  labelsFor(metricNamed('auc'), expected);
}
