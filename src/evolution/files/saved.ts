import { fitnessOf } from '../engine/batch.js';
import type { Evolution } from '../engine/engine.js';
import type { Genes } from '../genomes/genome.js';
import { isRecord } from '../support/tagged.js';

/** The members of every island, as plain data. A search can start `from` it. */
export interface SavedPopulation {
  /** What the genes stand for, such as a model's inputs. */
  readonly label?: string;
  /** Genes an individual. */
  readonly length: number;
  /** Fitness values an individual. */
  readonly objectives: number;
  /** `fitness` has `objectives` values an individual. A search that starts here scores all anew. */
  readonly islands: readonly { readonly genes: Genes; readonly fitness: Float64Array }[];
}

export function savePopulation<G extends Genes>(
  evolution: Evolution<G>,
  label?: string,
): SavedPopulation {
  const { genome } = evolution.plan;
  const objectives = evolution.plan.directions.length;
  const islands = evolution.islands.map(({ population, directions }) => {
    const { genes, costs, scored } = population.snapshot();
    const fitness = costs.map((cost, at) =>
      scored[Math.floor(at / objectives)] === 0
        ? NaN
        : fitnessOf(cost, directions[at % objectives]),
    );
    return { genes, fitness };
  });
  return { label, length: genome.length, objectives, islands };
}

export function isSavedPopulation(value: unknown): value is SavedPopulation {
  if (!isRecord(value) || !Array.isArray(value.islands) || value.islands.length === 0) return false;
  return value.islands.every(
    (island) =>
      ArrayBuffer.isView(island?.genes) && island.genes.length % Number(value.length) === 0,
  );
}
