// What a run does where its options are silent.
import * as v from 'valibot';
import type { ScoringProblem } from '../../backends/backend.js';
import { crossover, mutate, tournament } from '../../evolution/breeding/notation.js';
import { type SearchDefaults, USUAL_MIGRATION } from '../../evolution/config/plan.js';
import { type Metric, metricNamed } from '../../metrics/metric.js';
import type { Family } from '../../models/family.js';
import { familyOf, type ModelParameters } from '../../models/kinds.js';
import { wholeNumber } from '../../support/schema.js';
import { holdsCode } from '../checkpoint/code.js';
import type { Objective } from '../objectives.js';

/** The defaults of one run, as plain data. A checkpoint keeps them, so a later release resumes by them. */
export interface Defaults {
  readonly search: Partial<SearchDefaults>;
  /** The settings of its kind of model. */
  readonly model: object;
  /** The rows that its generations score, if they are a sample. */
  readonly sample?: number;
}

const entries = v.record(v.string(), v.unknown());
export const defaultsSchema = v.object({
  search: entries,
  model: entries,
  sample: v.optional(wholeNumber(1)),
});

export const USUAL_LIMITS = { generations: 200, patience: 30 };

const USUAL: SearchDefaults = {
  population: 256,
  strategy: 'differential',
  selection: tournament(3),
  pipeline: mutate(crossover('selection', { likelihood: 0.9 }), { likelihood: 0.4 }),
  start: 'quasi-random',
  migration: USUAL_MIGRATION,
};

/**
 * For a front, whose many models each need their share. Also for distance, which is cheap to score:
 * more individuals end in a local optimum less often.
 */
const LARGER_POPULATION = 512;

/** For a search that starts around a good model, and is held near it. */
const NEAR_POPULATION = 64;

export function searchDefaults(
  family: Family<ModelParameters>,
  objectives: readonly Objective[],
): SearchDefaults {
  const larger = objectives.length > 1 || metricNamed(objectives[0] as Metric).euclidean;
  return {
    ...USUAL,
    ...(larger && { population: LARGER_POPULATION }),
    ...family.search,
    ...(objectives.includes('size') && family.resizing && { pipeline: family.resizing }),
  };
}

/** This release's defaults. A step that is code cannot be kept, and follows from the model's settings. */
export function defaultsFor(
  { model, dataset }: ScoringProblem,
  objectives: readonly Objective[],
  auto = false,
): Defaults {
  const family = familyOf(model, dataset.inputs);
  const search = Object.entries({
    ...searchDefaults(family, objectives),
    ...(auto &&
      objectives.length === 1 &&
      family.regulariser?.around && { population: NEAR_POPULATION }),
  });
  return {
    search: Object.fromEntries(search.filter(([, value]) => !holdsCode(value))),
    model: { ...family.defaults, ...(auto && family.regulariser?.defaults) },
  };
}
