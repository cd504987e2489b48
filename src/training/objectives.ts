import * as v from 'valibot';
import type { ScoringProblem } from '../backends/backend.js';
import type { Direction } from '../evolution/engine/batch.js';
import {
  checkTargets,
  type Metric,
  METRIC_CHOICES,
  type MetricDefinition,
  metricNamed,
  metricSchema,
} from '../metrics/metric.js';
import { oneOf } from '../support/schema.js';

/** A metric, or the model's size, which is minimised. That is the terms in use for WOWA, the nodes of a tree, and the conditions of rules. */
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

export function metricsAmong(objectives: readonly Objective[]): MetricDefinition[] {
  return objectives.filter(isMetric).map(metricNamed);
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
  for (const other of metricsAmong(others)) checkTargets(other, dataset);
  return [metric.name, ...others];
}

export function directionOf(objective: Objective): Direction {
  return isMetric(objective) ? metricNamed(objective).direction : 'minimise';
}
