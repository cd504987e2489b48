// A fitness on one backend.
import { describeAdapter, findAdapter } from '../backends/gpu/adapter.js';
import type { Genes } from '../evolution/genomes/genome.js';
import { InputError } from '../support/errors.js';
import { option, phrase } from '../support/phrases.js';
import type { Replaceable } from '../training/search/recovery.js';
import type { Definition } from './definition.js';
import { geneTypeOf } from './genome.js';
import { twinOf, violationsByTwin } from './twin.js';

/** Every objective of one individual, then the next. */
export type FitnessValues = Float64Array & {
  /** With constraints: how far each individual is from meeting them. 0 is feasible. */
  violations?: Float64Array;
};

/** It takes genes in the array of the definition's genome, and one call at a time. */
export type FitnessBackend = Replaceable<Genes, FitnessValues>;

export async function openBackend(
  definition: Definition,
  backend = definition.backend,
): Promise<FitnessBackend> {
  const { wgsl, fitness } = definition;
  if (backend === 'cpu' || (backend === 'auto' && wgsl === undefined)) return onCpu(definition);
  if (wgsl === undefined) throw new InputError(phrase`The gpu backend needs ${option('wgsl')}.`);
  if (backend === 'gpu' || !fitness) return onGpu(await findAdapter(), wgsl, definition);
  // Opened first, so that a twin which lacks something is refused on every machine.
  const twin = onCpu(definition);
  const found = await findAdapter().catch(() => undefined);
  return found && !describeAdapter(found).software ? onGpu(found, wgsl, definition) : twin;
}

function onCpu(definition: Definition): FitnessBackend {
  const twin = twinOf(definition);
  return {
    backend: 'cpu',
    adapter: null,
    evaluate: async (genomes) =>
      withViolations(await twin(genomes), await violationsByTwin(genomes, definition)),
    dispose() {},
  };
}

async function onGpu(
  found: GPUAdapter,
  wgsl: string,
  definition: Definition,
): Promise<FitnessBackend> {
  const { openDeviceFitness } = await import('../backends/gpu/user-wgsl/fitness-scorer.js');
  const { name, genome, deviceData: data } = definition;
  const { adapter, objectives, constraints, evaluate, dispose } = await openDeviceFitness(found, {
    wgsl,
    name,
    genes: genome.length,
    gene: geneTypeOf(genome),
    data,
    objectives: definition.objectives,
  });
  return {
    backend: 'gpu',
    adapter,
    async evaluate(genomes) {
      const wide = genomes instanceof Float32Array || genomes instanceof Int32Array;
      const values = await evaluate(wide ? genomes : new Int32Array(genomes));
      if (constraints > 0) return split(values, objectives, constraints);
      return withViolations(new Float64Array(values), await violationsByTwin(genomes, definition));
    },
    dispose,
  };
}

/** As in JavaScript, a constraint that is NaN is missed by as much as can be. */
function split(values: Float32Array, objectives: number, constraints: number): FitnessValues {
  const violations = new Float64Array(values.length / (objectives + constraints));
  const fitness = new Float64Array(violations.length * objectives);
  for (let index = 0, from = 0, to = 0; index < violations.length; index++) {
    for (let objective = 0; objective < objectives; objective++) fitness[to++] = values[from++];
    for (let constraint = 0; constraint < constraints; constraint++) {
      const value = values[from++];
      violations[index] += Number.isNaN(value) ? Infinity : Math.max(0, value);
    }
  }
  return withViolations(fitness, violations);
}

function withViolations(fitness: Float64Array, violations?: Float64Array): FitnessValues {
  return violations ? Object.assign(fitness, { violations }) : fitness;
}
