import * as v from 'valibot';
import type { Evaluator, ScoringProblem } from '../../backends/backend.js';
import { type BackendSettings, openEvaluator } from '../../backends/open.js';
import type { Direction } from '../../evolution/engine/batch.js';
import {
  checkTargets,
  type Metric,
  METRIC_CHOICES,
  metricNamed,
  metricSchema,
} from '../../metrics/metric.js';
import { familyOf } from '../../models/kinds.js';
import { oneOf } from '../../support/schema.js';

/** A metric, or the model's size, which is minimised. That is the inputs in use for WOWA, the nodes of a tree, and the conditions of rules. */
export type Objective = Metric | 'size';

const objectiveSchema = v.lazy((input) => (isSize(input) ? oneOf(['size']) : metricSchema));

const objectiveList = v.pipe(
  v.array(objectiveSchema),
  v.check((list) => new Set(list).size === list.length, 'names an objective twice'),
  v.check((list) => list.some(isMetric), `needs one of ${METRIC_CHOICES}`),
);

export const objectivesSchema = v.lazy((input) => {
  if (Array.isArray(input)) return objectiveList;
  if (!isSize(input)) return metricSchema;
  return v.custom<Metric>(() => false, 'cannot be size alone: add a metric, such as auc');
});

/** An objective's name in its one spelling. Any other text stays as it is. */
export function respelt(name: string): string {
  const parsed = v.safeParse(objectiveSchema, name);
  return parsed.success ? parsed.output : name;
}

function isSize(input: unknown): boolean {
  return typeof input === 'string' && input.toLowerCase() === 'size';
}

function isMetric(objective: Objective): objective is Metric {
  return objective !== 'size';
}

/** The metric that picks the one model to return. */
export function leadingMetric(
  asked: Metric | readonly Objective[] | undefined,
): Metric | undefined {
  return typeof asked === 'object' ? asked.find(isMetric) : asked;
}

/** The problem's own metric, and then the other objectives that were asked for. */
export function objectivesOf(
  { metric, dataset }: ScoringProblem,
  asked: Metric | readonly Objective[] | undefined,
): Objective[] {
  const others = typeof asked === 'object' ? asked.filter((other) => other !== metric.name) : [];
  for (const other of others.filter(isMetric)) checkTargets(metricNamed(other), dataset);
  return [metric.name, ...others];
}

export function directionOf(objective: Objective): Direction {
  return isMetric(objective) ? metricNamed(objective).direction : 'minimise';
}

/** An evaluator that gives every objective of one individual, then the next. */
export async function openObjectives(
  problem: ScoringProblem,
  objectives: readonly Objective[],
  settings: BackendSettings,
): Promise<Evaluator> {
  const leading = await openEvaluator(problem, settings);
  if (objectives.length === 1) return leading;
  const evaluators = new Map<Objective, Evaluator>([[problem.metric.name, leading]]);
  const dispose = (): void => evaluators.forEach((evaluator) => evaluator.dispose());
  try {
    for (const metric of objectives.slice(1).filter(isMetric)) {
      const { backend } = leading;
      evaluators.set(
        metric,
        await openEvaluator({ ...problem, metric: metricNamed(metric) }, { ...settings, backend }),
      );
    }
  } catch (error) {
    dispose();
    throw error;
  }
  const family = familyOf(problem.model, problem.dataset.inputs);
  const { length } = family.genome;
  const sized = (problem.scaling && family.leastSquares?.(problem.scaling.rising)) ?? family;
  return {
    backend: leading.backend,
    adapter: leading.adapter,
    dispose,
    async evaluate(genomes) {
      const count = genomes.length / length;
      const fitness = new Float64Array(count * objectives.length);
      for (const [column, objective] of objectives.entries()) {
        const measured = await evaluators.get(objective)?.evaluate(genomes);
        for (let index = 0; index < count; index++) {
          fitness[index * objectives.length + column] =
            measured?.[index] ?? sized.size(genomes, index * length);
        }
      }
      return fitness;
    },
  };
}
