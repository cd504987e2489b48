// Keeps a search to the models that are sure to keep the promise of `increasing`.
import type { Monotonicity } from '../../data/preparation/curve.js';
import { shapeOf, type Term } from '../../data/preparation/terms.js';
import { refusal } from '../../support/errors.js';
import type { Family } from '../../models/family.js';

export interface Constraint {
  /** Whether the individual at `at` keeps it. */
  holds(genes: Float32Array, at: number): boolean;
  /** Makes the fitness of each individual that breaks it NaN, which ranks last. */
  enforce(genomes: Float32Array, fitness: Float64Array): void;
}

/** Nothing, unless `monotone` has a column that is to rise. */
export function constraintFor(
  { isMonotone, genome: { length } }: Family<unknown>,
  terms: readonly Term[],
  monotone: readonly Monotonicity[],
): Constraint | undefined {
  if (!monotone.includes(1)) return undefined;
  if (!isMonotone) {
    throw refusal(
      'increasing',
      'cannot be kept for a model in WGSL, whose code decides what a rise does',
    );
  }
  const rising = terms.map((term) => {
    const promised = term.columns.filter((column) => monotone[column] > 0);
    if (promised.some((column) => shapeOf(term).monotonicity(term, column) <= 0))
      throw new Error('A term can fall with a column that is to be increasing.');
    return promised.length > 0;
  });
  const bounds = terms.map((term) => shapeOf(term).bounds(term));
  const holds: Constraint['holds'] = (genes, at) => isMonotone(genes, at, rising, bounds);
  return {
    holds,
    enforce(genomes, fitness) {
      const objectives = (fitness.length * length) / genomes.length;
      for (let at = 0, cell = 0; at < genomes.length; at += length, cell += objectives) {
        if (!holds(genomes, at)) fitness.fill(NaN, cell, cell + objectives);
      }
    },
  };
}
