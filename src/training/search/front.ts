import type { Dataset } from '../../data/dataset.js';
import { orient } from '../../evolution/engine/batch.js';
import type { Population } from '../../evolution/engine/population.js';
import { frontNumbers } from '../../evolution/ranking/fronts.js';
import type { Order } from '../../evolution/ranking/order.js';
import { sortedBy } from '../../evolution/ranking/sort.js';
import { measurer, metricNamed } from '../../metrics/metric.js';
import type { Family } from '../../models/family.js';
import type { ModelKind, ModelParameters } from '../../models/kinds.js';
import { createModel, type Model, type ModelColumns } from '../model/model.js';
import { directionOf, type Objective } from './objectives.js';

/** A model that no other beats in every objective. */
export interface FrontModel<Kind extends ModelKind = ModelKind> {
  /** Ready to predict or to save. */
  model: Model<Kind>;
  /** Each objective on the training rows, re-scored in f64. */
  fitness: Partial<Record<Objective, number>>;
}

/** The models of `front` that still belong there in f64 and under `order`, the first metric's best first. */
export async function rescoreFront(
  front: Population<Float32Array>,
  family: Family<ModelParameters>,
  dataset: Dataset,
  objectives: readonly Objective[],
  order: Order,
  names: ModelColumns,
): Promise<FrontModel[]> {
  const measures = objectives.map((objective) =>
    objective === 'size' ? undefined : measurer(metricNamed(objective), dataset),
  );
  const costs: number[] = [];
  const members: FrontModel[] = [];
  for (let index = 0; index < front.size; index++) {
    const genes = front.genesOf(index);
    const model = createModel({ ...family.decode(genes), ...names });
    const scores = await model.predictAsync(dataset.values);
    const fitness: FrontModel['fitness'] = {};
    objectives.forEach((objective, column) => {
      const value = measures[column]?.(scores) ?? family.size(genes, 0);
      fitness[objective] = value;
      costs.push(orient(value, directionOf(objective)));
    });
    members.push({ model, fitness });
  }
  const table = {
    costs: Float64Array.from(costs),
    size: front.size,
    objectives: objectives.length,
  };
  const depths = frontNumbers(table, 0);
  const rivals = order(table);
  return Array.from(sortedBy(table, [0]))
    .filter((index) => depths[index] === 0 && rivals[index] === 0)
    .map((index) => members[index]);
}
