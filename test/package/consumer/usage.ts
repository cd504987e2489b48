// Only type-checked. Each expected error shows that a type has not decayed to `any`.
import { createEvaluator, crossValidate, listDevices, modelFromJson, train, wowa } from 'wowa-gpu';
import {
  compareBackends,
  optimise,
  type OptimiseOptions,
  type OptimiseResult,
  type StopReason,
} from 'wowa-gpu';
import { permutationGenome, tournament } from 'wowa-gpu/evolution';

const rows = {
  data: [
    [0.1, 0.9],
    [0.4, 0.2],
  ],
  expected: [1, 0],
};

const { model } = await train({ ...rows, metric: 'auc', signal: AbortSignal.timeout(1000) });
const evaluator = await createEvaluator({ ...rows, backend: 'gpu' });

export const score: number = wowa([1, 0], [1, 1], [3, 4], { interpolation: 'linear' });
export const scores: Float64Array = modelFromJson(model.toJSON()).predict(rows.data);
export const fitness: Float64Array = await evaluator.evaluate(Float32Array.of(1, 0, 1, 1));
export const heldOut: number | undefined = (await crossValidate(rows)).heldOut.auc;
export const adapters: string[] = (await listDevices()).adapters.map(({ name }) => name);
export const selector = tournament(3);

const options: OptimiseOptions = { wgsl: '', genes: 2, min: 0, max: 1 };
export const found: OptimiseResult = await optimise({
  ...options,
  genes: options.genes + 1,
  onGeneration: ({ best }) => best,
});
export const ended: ['gpu', StopReason, number] = [found.backend, found.stopped, found.fitness];
const route = { genome: permutationGenome(['a', 'b']), data: { costs: Float32Array.of(1) } };
const { front } = await optimise({
  ...route,
  direction: ['minimise', 'maximise'],
  fitness: (order, { costs }) => [order[0].length, costs[0]],
  terminate: (search) => search.evaluations > 9,
});
export const tradeOff: [string, number] = [front[0].genes[0], front[0].fitness[1]];
export const twinned: number = (await optimise({ ...options, fitness: ([x]) => x })).fitness;
export const worst: string[] = (
  await compareBackends({ ...route, wgsl: '', fitness: (order) => order.length })
).worst[0].genes;
export const sample: number = (await compareBackends(rows)).sample;

// @ts-expect-error: not in the data
await optimise({ ...route, fitness: (_, { prices }) => prices[0] });
// @ts-expect-error: not a metric
await train({ ...rows, metric: 'f1' });
// @ts-expect-error: not a tournament's size
tournament('three');
