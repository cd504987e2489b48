import * as v from 'valibot';
import { check } from '../../support/schema.js';
import { pipelineSchema } from '../config/pipeline.js';
import type { Island } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import { paretoOrder } from '../ranking/order.js';
import * as best from '../selection/best.js';
import { Breeder } from './breeder.js';
import { tournament } from './notation.js';
import type { Pipeline } from './pipeline.js';

/** For a strategy of your own: a function that breeds `count` offspring, into a reused population. */
export function createBreeder(island: Island, pipeline: Pipeline): (count: number) => Population {
  const checked = check(v.object({ pipeline: pipelineSchema }), { pipeline });
  const breeder = new Breeder(island, {
    pipeline: checked.pipeline,
    selection: tournament(2),
    order: paretoOrder(),
    ranking: 'linear',
    pressure: 1.7,
  });
  return (count) => breeder.breed(count);
}

/** For a strategy of your own: drops all but the best `count` individuals, which must be scored. */
export function keepFittest(population: Population, count: number): void {
  best.keepFittest(population, count);
}
