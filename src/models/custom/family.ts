import type { GeneSpace, Genome } from '../../evolution/genomes/genome.js';
import { realGenome } from '../../evolution/genomes/vector.js';
import { clamp } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { admitAll, admitStart, type FaultFinder, misfit } from '../admit.js';
import type { Family } from '../family.js';
import { decimalOf } from '../numbers.js';
import type { CustomParameters, CustomSpec, WgslFunction } from './spec.js';

/** Real genes within bounds, in the f32 that WGSL takes. */
function wgslGenome({
  genes: length,
  min,
  max,
}: WgslFunction): Genome<Float32Array, number[]> & { space: GeneSpace } {
  const single = (bound: WgslFunction['min']): number | number[] =>
    typeof bound === 'number' ? Math.fround(bound) : bound.map(Math.fround);
  const real: Genome = realGenome({ length, min: single(min), max: single(max) });
  const space = real.space as GeneSpace;
  return {
    ...(real as Genome<Float32Array, number[]>),
    space,
    allocate: (count) => new Float32Array(count * length),
    decode: (genes, at) => Array.from(genes.subarray(at, at + length), decimalOf),
    repair(genes, at) {
      for (let gene = 0; gene < length; gene++) {
        genes[at + gene] = clamp(genes[at + gene], space.min[gene], space.max[gene]);
      }
    },
  };
}

export function customFamily(spec: CustomSpec): Family<CustomParameters> {
  const { wgsl, genes: length, min, max } = spec;
  const genome = wgslGenome(spec);
  const { space } = genome;
  const faultOf: FaultFinder = (genes, at) => {
    for (let gene = 0; gene < length; gene++) {
      const value = genes[at + gene];
      if (value >= space.min[gene] && value <= space.max[gene]) continue;
      return `has ${decimalOf(value)} for gene ${gene}, which is outside its bounds`;
    }
    return undefined;
  };
  return {
    kind: 'custom',
    genome,
    admit: (genomes) => admitAll(genomes, length, faultOf),
    decode: (genes) => ({
      kind: 'custom',
      wgsl,
      genes: length,
      min,
      max,
      values: Array.from(genes, decimalOf),
    }),
    encode({ values }, places) {
      if (values.length !== length) throw misfit(`has ${values.length} genes`);
      // Only the user's code knows which gene belongs to which input.
      if (places.some((place, input) => place !== input))
        throw misfit('has its inputs in another order');
      return admitStart(Float32Array.from(values), faultOf);
    },
    scorer: () => () => {
      throw new InputError(
        'A model written in WGSL scores on the GPU, which cannot answer at once. ' +
          'Use predictAsync.',
      );
    },
    describe: ({ values }) =>
      values.map((value, gene) => `genes[${gene}] = ${Number(value.toPrecision(7))}`),
    size: (genes, at) => genes.subarray(at, at + length).filter(Boolean).length,
    search: { start: 'random' },
  };
}
