import { clamp } from '../../support/arrays.js';
import { below, type Random } from '../../support/random.js';
import { type Genes, type GeneSpace, usedLength } from '../genomes/genome.js';
import { copyGenes } from '../engine/population.js';
import { ceilingOf, floorOf } from '../support/rounding.js';
import type { CrossoverOptions, SpliceOptions } from './pipeline.js';

/** Turns the two parents that start at `first` and `second` into two children. */
export type Cross = (genes: Genes, first: number, second: number, random: Random) => void;

/** The same, over the `length` genes that both parents have. */
type CrossCommon = (...parents: [...Parameters<Cross>, length: number]) => void;

export function vectorCross(space: GeneSpace, options: CrossoverOptions): Cross {
  const cross = commonCross(space, options);
  return (genes, first, second, random) => {
    const length = Math.min(usedLength(space, genes, first), usedLength(space, genes, second));
    cross(genes, first, second, random, length);
  };
}

function commonCross(space: GeneSpace, options: CrossoverOptions): CrossCommon {
  const { method, chunk = 1, alwaysCut = false, rate = 0.5, reach = 0.25, eta = 20 } = options;
  if (method === 'line' || method === 'intermediate') return blend(space, reach, method);
  if (method === 'simulated-binary') return simulatedBinary(space, eta);
  if (method === 'uniform') {
    return (genes, first, second, random, length) => {
      for (let from = 0; from < length; from += chunk) {
        if (random() < rate) exchange(genes, first, second, from, Math.min(from + chunk, length));
      }
    };
  }
  return (genes, first, second, random, length) => {
    const chunks = Math.ceil(length / chunk);
    if (chunks < 2) return;
    const one = method === 'one-point' ? 0 : below(chunks, random);
    const other = alwaysCut ? belowExcept(chunks, one, random) : below(chunks, random);
    exchange(genes, first, second, Math.min(one, other) * chunk, Math.max(one, other) * chunk);
  };
}

/** A whole number below `count` other than `excluded`. */
export function belowExcept(count: number, excluded: number, random: Random): number {
  const drawn = below(count - 1, random);
  return drawn < excluded ? drawn : drawn + 1;
}

/** Swaps the genes from `from` up to `to` between two individuals. */
export function exchange(genes: Genes, a: number, b: number, from: number, to: number): void {
  for (let gene = from; gene < to; gene++) {
    const moved = genes[a + gene];
    genes[a + gene] = genes[b + gene];
    genes[b + gene] = moved;
  }
}

/** The legal value of `gene` that is nearest to `value`. */
export function confine({ kind, min, max }: GeneSpace, gene: number, value: number): number {
  return clamp(kind === 'real' ? value : Math.round(value), min[gene], max[gene]);
}

/** Each child moves toward the other parent: by one share along a `line`, else by one a gene. */
function blend(space: GeneSpace, reach: number, method: 'line' | 'intermediate'): CrossCommon {
  return (genes, first, second, random, length) => {
    let forth = 0;
    let back = 0;
    for (let gene = 0; gene < length; gene++) {
      if (gene === 0 || method === 'intermediate') {
        forth = random() * (1 + 2 * reach) - reach;
        back = random() * (1 + 2 * reach) - reach;
      }
      const gap = genes[second + gene] - genes[first + gene];
      genes[first + gene] = confine(space, gene, genes[first + gene] + forth * gap);
      genes[second + gene] = confine(space, gene, genes[second + gene] - back * gap);
    }
  };
}

/** Deb and Agrawal's SBX, on half of the genes. Each of those goes to either child. */
function simulatedBinary(space: GeneSpace, eta: number): CrossCommon {
  return (genes, first, second, random, length) => {
    for (let gene = 0; gene < length; gene++) {
      const half = (genes[second + gene] - genes[first + gene]) / 2;
      if (half === 0 || random() < 0.5) continue;
      const middle = genes[first + gene] + half;
      const draw = random();
      const spread = (draw <= 0.5 ? 2 * draw : 0.5 / (1 - draw)) ** (1 / (eta + 1));
      const step = random() < 0.5 ? spread * half : -spread * half;
      genes[first + gene] = confine(space, gene, middle - step);
      genes[second + gene] = confine(space, gene, middle + step);
    }
  };
}

/** Cuts a stretch out of each vector of varying length, and puts it into the other. */
export function spliceCross(space: GeneSpace, options: SpliceOptions): Cross {
  const { points = 2, minShare = 0, maxShare = 1, minLength = 0, tries = 1 } = options;
  const longest = space.min.length;
  const shortest = Math.max(minLength, space.shortest ?? 0);
  const parents = new Float64Array(2 * longest);
  const lengths = [0, 0];
  const counts = [0, 0];
  const starts = [0, 0];

  const drawCut = (side: number, random: Random): boolean => {
    const fewest = Math.max(0, ceilingOf(minShare * lengths[side]));
    const most = floorOf(maxShare * lengths[side]);
    counts[side] = fewest + below(most - fewest + 1, random);
    const rest = lengths[side] - counts[side];
    starts[side] = points === 1 ? rest : below(rest + 1, random);
    return fewest <= most;
  };
  const childLength = (side: number): number => lengths[side] - counts[side] + counts[1 - side];
  const fits = (side: number): boolean =>
    childLength(side) >= shortest && childLength(side) <= longest;
  const assemble = (side: number, genes: Genes, at: number): void => {
    const other = 1 - side;
    const cut = at + starts[side];
    const tail = starts[side] + counts[side];
    copyGenes(parents, other * longest + starts[other], genes, cut, counts[other]);
    copyGenes(parents, side * longest + tail, genes, cut + counts[other], lengths[side] - tail);
    genes.fill(0, at + childLength(side), at + longest);
    genes[at + longest] = childLength(side);
  };

  return (genes, first, second, random) => {
    lengths[0] = usedLength(space, genes, first);
    lengths[1] = usedLength(space, genes, second);
    for (let attempt = 0; attempt < tries; attempt++) {
      if (!(drawCut(0, random) && drawCut(1, random) && fits(0) && fits(1))) continue;
      copyGenes(genes, first, parents, 0, longest);
      copyGenes(genes, second, parents, longest, longest);
      assemble(0, genes, first);
      assemble(1, genes, second);
      return;
    }
  };
}
