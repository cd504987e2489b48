import type { Problem } from '../../backends/backend.js';
import type { EvolutionPlan } from '../../evolution/engine/engine.js';
import type { Family } from '../../models/family.js';
import { familyOf, type ModelParameters } from '../../models/kinds.js';
import { sum } from '../../support/arrays.js';
import { withDefaults } from '../../support/defaults.js';
import { type Guard, guardFor } from '../auto/guard.js';
import { fitInputs, type FittedInputs } from '../inputs.js';
import type { ModelColumns } from '../model/model.js';
import { type Objective, objectivesOf } from './objectives.js';
import type { TrainSettings } from '../options.js';
import { planEvolution } from './plan.js';
import { sampled } from './sampling.js';

/** All that follows from the rows and the options before a search starts, the same on any machine. */
export interface Setup {
  readonly settings: TrainSettings;
  /** With the raw inputs, which a model takes. */
  readonly problem: Problem;
  /** With the inputs as the backends score them. */
  readonly prepared: Problem;
  /** What the generations score: `prepared` itself, or a sample of its rows. */
  readonly searched: Problem;
  readonly family: Family<ModelParameters>;
  readonly objectives: readonly Objective[];
  readonly plan: EvolutionPlan<Float32Array>;
  readonly fitted: FittedInputs;
  /** With `auto` or `increasing`. Every fitness that the search sees is charged by it. */
  readonly guard?: Guard;
  /** The share of the best fitness that a gain has to exceed in order to count. */
  readonly tolerance: number;
  /** Individuals on all islands together. */
  readonly population: number;
  readonly names: ModelColumns;
}

/** A gain below this share of the best fitness is within the rounding of f32. */
const ROUNDING = 1e-7;

export function setUp(
  problem: Problem,
  settings: TrainSettings,
  fitted: FittedInputs = fitInputs(problem, settings),
): Setup {
  const { columns, preparation, dataset } = fitted;
  const model = withDefaults(problem.model, settings.defaults?.model ?? {});
  const prepared = { ...problem, model, dataset };
  const family = familyOf(model, dataset.inputs, dataset);
  const objectives = objectivesOf(problem, settings.metric);
  const guard = guardFor(prepared, family, objectives, fitted, settings);
  const plan = planEvolution(family, objectives, columns, settings, guard);
  return {
    settings,
    problem,
    prepared,
    searched: sampled(prepared, settings.defaults?.sample, settings.seed),
    family,
    objectives,
    plan,
    fitted,
    guard,
    tolerance: Math.max(ROUNDING, guard?.tolerance ?? 0),
    population: sum(plan.islands.map(({ size }) => size)),
    names: {
      columns,
      target: settings.target,
      positive: settings.positive,
      preparation,
      na: settings.na?.length ? settings.na : undefined,
    },
  };
}
