import { InputError } from '../support/errors.js';
import { option, phrase } from '../support/phrases.js';

/** Why the individual at `at` is not legal, as the end of a sentence, or nothing if it is. */
export type FaultFinder = (genes: Float32Array, at: number) => string | undefined;

export function admitAll(
  genomes: Float32Array,
  length: number,
  faultOf: FaultFinder,
): Float32Array {
  for (let at = 0; at < genomes.length; at += length) {
    const fault = faultOf(genomes, at);
    if (fault) throw new InputError(`Genome ${at / length} ${fault}.`);
  }
  return genomes;
}

/** The genes of a model that a search starts from, if they are within that search's limits. */
export function admitStart(genes: Float32Array, faultOf: FaultFinder): Float32Array {
  const fault = faultOf(genes, 0);
  if (fault) throw misfit(fault);
  return genes;
}

export function misfit(fault: string): InputError {
  return new InputError(
    phrase`The model to start from does not fit ${option('model')}: it ${fault}.`,
  );
}
