import type { ScoringProblem } from '../../backends/backend.js';
import type { Dataset } from '../../data/dataset.js';
import type { EvolutionPlan } from '../../evolution/engine/engine.js';
import { type Limits, searchShare } from '../../evolution/engine/limits.js';
import type { Family, LeastSquares } from '../../models/family.js';
import { familyOf, type ModelParameters } from '../../models/kinds.js';
import { sum } from '../../support/arrays.js';
import { withDefaults } from '../../support/defaults.js';
import { type FittedTerms, prepareInputs } from '../inputs.js';
import { type Constraint, constraintFor } from '../learner/constraint.js';
import { learn } from '../learner/learn.js';
import { type Penalty, penaltyFor } from '../learner/penalty.js';
import type { ModelColumns } from '../model/model.js';
import { metricsAmong, type Objective, objectivesOf } from '../objectives.js';
import type { TrainSettings } from '../options.js';
import { planEvolution } from './plan.js';
import { sampled } from './sampling.js';

/** All that follows from the rows and the options before a search starts, the same on any machine. */
export interface Setup {
  readonly settings: TrainSettings;
  /** With the raw inputs, which a model takes. */
  readonly rawRows: Dataset;
  /** With the values of the terms, which the backends score. */
  readonly problem: ScoringProblem;
  /** Those of its rows that the generations score, unless they score all. */
  readonly sample?: Dataset;
  readonly family: Family<ModelParameters>;
  readonly objectives: readonly Objective[];
  readonly plan: EvolutionPlan<Float32Array>;
  readonly learned: FittedTerms;
  /** With `auto`. */
  readonly penalty?: Penalty;
  /** With `increasing`. */
  readonly constraint?: Constraint;
  /** For a formula whose only metric is distance. */
  readonly leastSquares?: LeastSquares;
  /** The share of the best fitness that a gain has to exceed in order to count. */
  readonly tolerance: number;
  /** When the generations end. Of a budget, they leave a share to any work that follows them. */
  readonly limits: Required<Limits>;
  /** Individuals on all islands together. */
  readonly population: number;
  readonly names: ModelColumns;
}

/** A gain below this share of the best fitness is within the rounding of f32. */
const ROUNDING = 1e-7;

export function setUp(
  problem: ScoringProblem,
  settings: TrainSettings,
  inputs: FittedTerms = prepareInputs(problem, settings),
): Setup {
  const learned = learn(problem, inputs, settings);
  const { preparation, dataset } = learned;
  const model = withDefaults(problem.model, settings.defaults?.model ?? {});
  const family = familyOf(model, dataset.inputs, dataset);
  const objectives = objectivesOf(problem, settings.metric);
  const constraint = constraintFor(family, learned.terms, inputs.monotone);
  const rising = constraint !== undefined;
  const numeric = metricsAmong(objectives).every(({ euclidean }) => euclidean);
  const leastSquares = numeric ? family.leastSquares?.(rising) : undefined;
  const scaling = leastSquares?.scales ? { rising } : undefined;
  const prepared = { ...problem, model, dataset, scaling };
  const penalty = settings.auto
    ? penaltyFor(prepared, family, objectives, learned.weights)
    : undefined;
  const plan = planEvolution(family, objectives, learned, settings, penalty);
  const { generations = Infinity, evaluations, patience = 0 } = settings;
  const size = settings.defaults?.sample ?? Infinity;
  const finishes = objectives.length === 1 && (settings.polish || size < Infinity);
  return {
    settings,
    rawRows: problem.dataset,
    problem: prepared,
    sample: size < dataset.rows ? sampled(prepared, size, settings.seed) : undefined,
    family,
    objectives,
    plan,
    learned,
    penalty,
    constraint,
    leastSquares,
    tolerance: Math.max(ROUNDING, penalty?.tolerance ?? 0),
    limits: { generations, patience, evaluations: searchShare({ evaluations, polish: finishes }) },
    population: sum(plan.islands.map(({ size }) => size)),
    names: {
      columns: inputs.columns,
      target: settings.target,
      positive: settings.positive,
      ...(settings.queryColumn !== undefined && { queryColumn: settings.queryColumn }),
      preparation,
      na: settings.na?.length ? settings.na : undefined,
      reading: settings.reading?.length ? settings.reading : undefined,
    },
  };
}

export function onCpu(setup: Setup): Setup {
  return { ...setup, settings: { ...setup.settings, backend: 'cpu' } };
}

/** Turns each fitness, in place, into the one that the search sees. */
export function regularised(
  { penalty, constraint }: Setup,
  genomes: Float32Array,
  fitness: Float64Array,
): Float64Array {
  penalty?.add(genomes, fitness);
  constraint?.enforce(genomes, fitness);
  return fitness;
}
