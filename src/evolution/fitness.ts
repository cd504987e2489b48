import * as v from 'valibot';
import { InputError } from '../support/errors.js';
import { callback } from '../support/schema.js';
import type { Direction } from './engine/batch.js';
import type { Genes } from './genomes/genome.js';
import { refusal } from './support/refusal.js';
import type { Evaluate } from './engine/run.js';

/** Which way is better: for the one objective, or for each of several. */
export type Directions = Direction | readonly Direction[];

/** One number, or one for each objective. NaN ranks worst. */
export type Fitness<D extends Directions> = D extends Direction ? number : readonly number[];

export type FitnessList<D extends Directions> = ArrayLike<Fitness<D>> | Float32Array | Float64Array;

/** The two ways to say how good individuals are. Give one. */
export interface Scoring<G extends Genes, Value, D extends Directions> {
  /** Scores a copy of one individual. The promises of one generation are awaited together. */
  fitness?: (individual: Value) => Fitness<D> | Promise<Fitness<D>>;
  /** Scores many at once, from their genes one individual after another, as a GPU would. */
  batchFitness?: (genes: G) => FitnessList<D> | Promise<FitnessList<D>>;
}

export const scoringEntries = {
  fitness: v.optional(callback()),
  batchFitness: v.optional(callback()),
};

export function scorerOf<G extends Genes, Value, D extends Directions>(
  { fitness, batchFitness }: Scoring<G, Value, D>,
  objectives: number,
  decodeAll: (genes: G) => Value[],
): Evaluate<G> | undefined {
  if (fitness && batchFitness) throw refusal('batchFitness', 'cannot stand beside "fitness"');
  if (batchFitness) return async (genes) => flatten(await batchFitness(genes), objectives);
  if (!fitness) return undefined;
  return async (genes) => {
    const results = decodeAll(genes).map((individual) => fitness(individual));
    const pending = results.some(
      (result) => typeof result === 'object' && result !== null && 'then' in result,
    );
    return flatten(
      pending ? await Promise.all(results as Promise<unknown>[]) : results,
      objectives,
    );
  };
}

/** Every objective of one individual, then the next. A typed array is taken to be so already. */
export function flatten(results: ArrayLike<unknown>, objectives: number): ArrayLike<number> {
  if (ArrayBuffer.isView(results)) return results as ArrayLike<number>;
  if (!Array.isArray(results)) throw new InputError('The fitness values must come as an array.');
  const flat = new Float64Array(results.length * objectives);
  for (let index = 0; index < results.length; index++) {
    const result = results[index];
    for (let objective = 0; objective < objectives; objective++) {
      const value = objectives === 1 ? result : result?.length === objectives && result[objective];
      // A forgotten `return` must not pass for NaN.
      if (typeof value !== 'number') throw misshapen(result, objectives);
      flat[index * objectives + objective] = value;
    }
  }
  return flat;
}

function misshapen(result: unknown, objectives: number): InputError {
  const wanted = objectives === 1 ? 'a number' : `an array of ${objectives} numbers`;
  const found = Array.isArray(result) ? `an array of ${result.length}` : typeof result;
  return new InputError(`With this "direction", a fitness must be ${wanted}, not ${found}.`);
}
