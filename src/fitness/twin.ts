// A fitness and its constraints in JavaScript.
import { allViolations } from '../evolution/fitness.js';
import { decodeAt, type Genes } from '../evolution/genomes/genome.js';
import { counted, describeValue, InputError } from '../support/errors.js';
import { option, phrase } from '../support/phrases.js';
import type { FitnessData } from './data.js';
import type { Definition } from './definition.js';

/** Gives every objective of one individual, then the next. */
export function twinOf(definition: Definition): (genomes: Genes) => Promise<Float64Array> {
  const { name = 'The WGSL', fitness, constraints } = definition;
  if (!fitness) {
    throw new InputError(
      phrase`WGSL runs on the gpu backend. The cpu backend needs the same function in JavaScript,
        as ${option('fitness')}.`,
    );
  }
  if (!constraints && definition.constrainedInWgsl) {
    throw new InputError(
      `${name} declares fn constraints, so the cpu backend needs "constraints" in JavaScript too.`,
    );
  }
  let { objectives } = definition;
  return async (genomes) => {
    const results = await callEach(fitness, genomes, definition);
    if (results.length === 0) return new Float64Array();
    const count = (objectives ??= Math.max(1, valuesOf(results[0]).length));
    const flat = new Float64Array(results.length * count);
    results.forEach((result, index) => {
      const values = valuesOf(result);
      // A forgotten `return` must not pass for NaN.
      if (values.length === count && values.every((value) => typeof value === 'number')) {
        return flat.set(values, index * count);
      }
      const wanted = count === 1 ? 'a number' : `${count} numbers, one for each objective`;
      const found =
        values.length > 1 && values.length !== count
          ? counted(values.length, 'value')
          : describeValue(values.find((value) => typeof value !== 'number') ?? result);
      throw new InputError(`The JavaScript fitness must return ${wanted}, not ${found}.`);
    });
    return flat;
  };
}

/** How far each individual is from the constraints in JavaScript, if there are any. */
export async function violationsByTwin(
  genomes: Genes,
  definition: Definition,
): Promise<Float64Array | undefined> {
  const { constraints } = definition;
  return constraints && allViolations(await callEach(constraints, genomes, definition));
}

function valuesOf(result: unknown): unknown[] {
  if (ArrayBuffer.isView(result)) return Array.from(result as Float64Array);
  return Array.isArray(result) ? result : [result];
}

function callEach(
  measure: (genes: unknown, data: FitnessData) => unknown,
  genomes: Genes,
  { genome, data }: Definition,
): unknown[] | Promise<unknown[]> {
  const results: unknown[] = [];
  for (let at = 0; at < genomes.length; at += genome.length) {
    results.push(measure(decodeAt(genome, genomes, at), data));
  }
  const isPending = (result: unknown): boolean =>
    typeof result === 'object' && result !== null && 'then' in result;
  return results.some(isPending) ? Promise.all(results) : results;
}
