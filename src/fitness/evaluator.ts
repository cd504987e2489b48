import * as v from 'valibot';
import type { Adapter } from '../backends/backend.js';
import { encodeAll } from '../evolution/config/from.js';
import type { Directions } from '../evolution/fitness.js';
import type { Genes, Genome } from '../evolution/genomes/genome.js';
import { counted, InputError } from '../support/errors.js';
import { check } from '../support/schema.js';
import { openRecovering } from '../training/search/recovery.js';
import { type FitnessBackend, type FitnessValues } from './backends.js';
import { openChecked } from './check.js';
import type { FitnessData } from './data.js';
import {
  defineFitness,
  type Definition,
  fitnessEntries,
  type FitnessOptions,
} from './definition.js';
import { geneTypeOf } from './genome.js';

/** Scores whole populations with a fitness of your own. It replaces a device that is lost. */
export interface FitnessEvaluator<Value = number[]> {
  /** The backend in use. */
  readonly backend: 'gpu' | 'cpu';
  /** The adapter in use, or null on the cpu backend. */
  readonly adapter: Adapter | null;
  /**
   * Takes what `askGenes` or `ask` gives, and gives what `tell` takes, so it also fits
   * `batchFitness`. Real genes are rounded to f32. Leave `genes` alone until it resolves.
   */
  readonly evaluate: (genes: Genes | readonly Value[]) => Promise<FitnessValues>;
  /** Frees the device. */
  readonly dispose: () => void;
}

/** Opens the evaluator of {@link optimise} by itself, for a search that you drive. */
export async function createFitness<Value = number[], Data extends FitnessData = FitnessData>(
  options: FitnessOptions<Value, Directions, Data>,
): Promise<FitnessEvaluator<Value>> {
  return openFitness(defineFitness(check(v.strictObject(fitnessEntries()), options)));
}

/** `confirm` checks a GPU again, once a search has its best individual. */
export async function openFitness(
  definition: Definition,
): Promise<FitnessEvaluator<unknown> & { confirm(best: unknown): Promise<void> }> {
  let disposed = false;
  let turn: Promise<unknown> = Promise.resolve();

  function checkOpen(): void {
    if (disposed) throw new Error('The evaluator was disposed.');
  }

  const recovering = await openRecovering(async (backend): Promise<FitnessBackend> => {
    const opened = await openChecked(definition, backend as Definition['backend']);
    // A device that `dispose` destroyed is not one to replace.
    return { ...opened, evaluate: (genes) => opened.evaluate(genes).finally(checkOpen) };
  }, definition);

  async function evaluate(genes: unknown): Promise<FitnessValues> {
    try {
      checkOpen();
      return await recovering.evaluate(storedGenes(genes, definition.genome));
    } finally {
      if (disposed) recovering.dispose();
    }
  }

  return {
    get backend() {
      return recovering.use.backend as 'gpu' | 'cpu';
    },
    get adapter() {
      return recovering.use.adapter;
    },
    evaluate(genes) {
      const result = turn.then(() => evaluate(genes));
      turn = result.catch(() => {});
      return result;
    },
    confirm: (best) => recovering.confirm(storedGenes([best], definition.genome)),
    dispose() {
      disposed = true;
      recovering.dispose();
    },
  };
}

/** The genes in an array that both backends read alike. */
function storedGenes(given: unknown, genome: Genome): Genes {
  if (Array.isArray(given)) return encodeAll(given, genome, 'genes');
  const real = geneTypeOf(genome) === 'f32';
  const types = real ? [Float64Array, Float32Array] : [Int32Array, Uint8Array];
  if (!types.some((type) => given instanceof type)) {
    const names = types.map(({ name }) => name).join(' or ');
    throw new InputError(`These genes must come as one ${names}, or as a list of individuals.`);
  }
  const genes = given as Genes;
  if (genes.length % genome.length !== 0) {
    throw new InputError(
      `An individual has ${counted(genome.length, 'gene')}, so ${genes.length} are not a whole number of them.`,
    );
  }
  return genes instanceof Float64Array ? new Float32Array(genes) : genes;
}
