// The genomes that a WGSL function can take, in the types that it takes them in.
import { isWithinSpace } from '../evolution/config/from.js';
import { decodeAt, type GeneSpace, type Genes, type Genome } from '../evolution/genomes/genome.js';
import { realGenome } from '../evolution/genomes/vector.js';
import { FARTHEST, type WgslFunction } from '../models/custom/spec.js';
import { clamp } from '../support/arrays.js';
import { formatCount, InputError, refusal } from '../support/errors.js';
import { option, phrase } from '../support/phrases.js';

/** The longest array that WGSL's compilers let a function take. */
export const MOST_GENES = 65_535;

type GeneOptions = Partial<Pick<WgslFunction, 'genes' | 'min' | 'max'>> & { genome?: Genome };

/** The user's genome, or the real one that `genes`, `min` and `max` describe. */
export function chosenGenome({ genome, genes, min, max }: GeneOptions): Genome {
  const [given] = Object.entries({ genes, min, max }).filter(([, value]) => value !== undefined);
  if (genome && given) throw refusal(given[0], phrase`cannot stand beside ${option('genome')}`);
  if (genome) return checked(genome);
  if (!given) throw new InputError(phrase`Give ${option('genome')}, or "genes", "min" and "max".`);
  if (genes !== undefined && min !== undefined && max !== undefined) {
    return realGenome({ length: genes, min, max });
  }
  const missing = genes === undefined ? 'genes' : min === undefined ? 'min' : 'max';
  throw refusal(missing, 'is missing');
}

function checked(genome: Genome): Genome {
  const { space, permutes, length } = genome;
  const refuse = (reason: string): InputError => refusal('genome', reason);
  if (space ? space.shortest !== undefined : !permutes) {
    throw refuse(
      'must have a fixed number of real, integer, bit or list genes, or be a permutation. ' +
        'WGSL cannot take programs, rule sets or genes of varying length: use evolve for those',
    );
  }
  if (length > MOST_GENES) {
    throw refuse(`has ${formatCount(length)} genes, and WGSL takes ${formatCount(MOST_GENES)}`);
  }
  const isFar = (bounds: ArrayLike<number>): boolean =>
    Array.from(bounds).some((bound) => Math.abs(bound) > FARTHEST);
  if (space && (isFar(space.min) || isFar(space.max))) {
    throw refuse(`has a bound beyond ±${FARTHEST}, which is too far for an f32`);
  }
  return genome;
}

export function geneTypeOf({ space }: Genome): 'f32' | 'i32' {
  return space?.kind === 'real' ? 'f32' : 'i32';
}

/** The genome that a search uses. Its real genes are f32, so it keeps just what was scored. */
export function searchedGenome(genome: Genome): Genome {
  const { space, length } = genome;
  if (space?.kind !== 'real') return genome;
  const nearest = {
    ...space,
    min: Float32Array.from(space.min),
    max: Float32Array.from(space.max),
  };
  const inner = innerSpace(space);
  const hasGap = Array.from(space.min).some(
    (min, gene) => inner.min[gene] < min || inner.max[gene] > space.max[gene],
  );
  return {
    ...genome,
    space: inner,
    allocate: (count) => new Float32Array(count * length),
    // A start that lies on a bound may round past it.
    isLegal: (genes, at) =>
      genome.isLegal?.(genes, at) ?? isWithinSpace({ space: nearest }, genes, at),
    onlyClamps: !genome.repair,
    repair(genes, at) {
      genome.repair?.(genes, at);
      clampTo(inner, genes, at);
    },
    ...(hasGap && {
      decode: (genes: Genes, at: number) =>
        decodeAt(genome, clampTo(space, Float64Array.from(genes.subarray(at, at + length)), 0), 0),
    }),
  };
}

/**
 * The f32 bounds that lie within the user's. Where no f32 does, as for a gene that is fixed at 0.1,
 * the nearest is scored, and the user's own bound is returned for it.
 */
function innerSpace(space: GeneSpace): GeneSpace {
  const min = Float64Array.from(space.min, roundedUp);
  const max = Float64Array.from(space.max, (bound) => 0 - roundedUp(-bound));
  min.forEach((low, gene) => {
    if (low > max[gene]) min[gene] = max[gene] = Math.fround(space.min[gene]);
  });
  return { ...space, min, max };
}

function roundedUp(value: number): number {
  const single = Float32Array.of(value);
  if (single[0] < value) new Int32Array(single.buffer)[0] += value > 0 ? 1 : -1;
  return single[0];
}

function clampTo({ min, max }: GeneSpace, genes: Genes, at: number): Genes {
  for (let gene = 0; gene < min.length; gene++) {
    genes[at + gene] = clamp(genes[at + gene], min[gene], max[gene]);
  }
  return genes;
}
