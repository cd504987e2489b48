import { orient } from '../../evolution/engine/batch.js';
import { Population, type PopulationState } from '../../evolution/engine/population.js';
import { frontNumbers } from '../../evolution/ranking/fronts.js';
import { sortedBy } from '../../evolution/ranking/sort.js';
import { measurer, metricNamed } from '../../metrics/metric.js';
import { createModel } from '../model/model.js';
import { directionOf } from '../objectives.js';
import type { FrontModel } from '../train-result.js';
import type { Setup } from './setup.js';

/** The saved members that still belong on the front in f64, the first metric's best first. */
export async function frontOf(
  setup: Setup,
  saved: PopulationState<Float32Array>,
): Promise<FrontModel[]> {
  const { objectives, plan, names, family, rawRows: dataset } = setup;
  const restored = new Population(plan.genome, objectives.length);
  restored.restore(saved);
  const front = withLines(setup, restored);
  const measures = objectives.map((objective) =>
    objective === 'size' ? undefined : measurer(metricNamed(objective), dataset),
  );
  const costs: number[] = [];
  const members: FrontModel[] = [];
  for (let index = 0; index < front.size; index++) {
    const genes = front.genesOf(index);
    const model = createModel({ ...family.decode(genes), ...names });
    const scores = await model.predictAsync(dataset.values, dataset);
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
  const rivals = plan.order(table);
  return Array.from(sortedBy(table, [0]))
    .filter((index) => depths[index] === 0 && rivals[index] === 0)
    .map((index) => members[index]);
}

/** Each formula with the line that it was judged by. Two can then become one. */
function withLines(
  { family, leastSquares, problem, learned }: Setup,
  front: Population<Float32Array>,
): Population<Float32Array> {
  if (!leastSquares?.scales) return front;
  const distinct = new Map<string, Float32Array>();
  for (let index = 0; index < front.size; index++) {
    const genes = leastSquares.written(front.genesOf(index), problem.dataset);
    distinct.set(family.describe(family.decode(genes), learned.names).join(), genes);
  }
  const written = new Population(front.genome, front.objectives);
  for (const genes of distinct.values()) written.genesOf(written.add()).set(genes);
  return written;
}
