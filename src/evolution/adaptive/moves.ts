// The changes among which the strategy `adaptive` chooses, for each kind of genome.
import { below, type Random } from '../../support/random.js';
import { confine } from '../breeding/crossings.js';
import type { Mutate } from '../breeding/mutations.js';
import { PERMUTATION_CROSSINGS, PERMUTATION_MUTATIONS, reverse } from '../breeding/permutations.js';
import { copyGenes } from '../engine/population.js';
import type { Genes, GeneSpace, Genome } from '../genomes/genome.js';

export interface Moves {
  /** They need only the child. The first is the smallest. */
  readonly alone: readonly Mutate[];
  /** They find a copy of a donor right after the child, and may spoil it. */
  readonly borrowing: readonly Mutate[];
}

/** Brings the gene at `item` next to the one at `anchor`, in the individual that starts at `at`. */
type Join = (genes: Genes, at: number, anchor: number, item: number, random: Random) => void;

export function movesOf(genome: Genome): Moves {
  const { length, space, permutes } = genome;
  let moves: Moves = { alone: [], borrowing: [] };
  if (permutes && length > 3) moves = orderMoves(length);
  if (space?.min.length === length && length > 1) moves = vectorMoves(space);
  return {
    alone: [...moves.alone, (genes, at, random) => genome.mutate(genes, at, random)],
    borrowing: [
      ...moves.borrowing,
      (genes, at, random) => genome.cross(genes, at, at + length, random),
    ],
  };
}

/** From 1 to `most`, with every order of magnitude equally likely. */
export function anyScale(most: number, random: Random): number {
  return Math.floor((most + 1) ** random());
}

/** What counts in an order may be who is next to whom, who comes first, or who stands where. */
function orderMoves(length: number): Moves {
  const mapped = PERMUTATION_CROSSINGS['partially-mapped'](length);
  const placeOf = new Int32Array(length);

  /** Carries along a stretch of which `item` is one end. */
  const carry: Join = (genes, at, anchor, item, random) => {
    if (anchor === item) return;
    const [low, high] = item > anchor ? [anchor + 1, at + length - 1] : [at, anchor - 1];
    const reach = (anyScale(length >> 2, random) - 1) * (random() < 0.5 ? 1 : -1);
    const far = Math.max(low, Math.min(high, item + reach));
    const [first, last] = [Math.min(item, far), Math.max(item, far)];
    const span = last - first;
    const before = random() < 0.5;
    const start = (item > anchor ? anchor + 1 : anchor - span) - Number(before);
    // Two reversals put it there, turned round. A third turns it back, where that is needed.
    reverse(genes, Math.min(first, start), Math.max(last, start + span));
    if (item > anchor) reverse(genes, start + span + 1, last);
    else reverse(genes, first, start - 1);
    if ((item === last) === before) reverse(genes, start, start + span);
  };

  const turn: Join = (genes, _, anchor, item) =>
    anchor < item ? reverse(genes, anchor + 1, item) : reverse(genes, item, anchor - 1);

  /** Joins two items that are neighbours in the donor and not in the child (Tao and Michalewicz, 1998). */
  const asInDonor =
    (join: Join): Mutate =>
    (genes, at, random) => {
      for (let place = at; place < at + length; place++) placeOf[genes[place]] = place;
      const start = below(length, random);
      const side = below(2, random);
      for (let pair = start; pair < start + length; pair++) {
        const anchor = placeOf[genes[at + length + ((pair + side) % length)]];
        const item = placeOf[genes[at + length + ((pair + 1 - side) % length)]];
        const gap = Math.abs(anchor - item);
        if (gap > 1 && gap < length - 1) return join(genes, at, anchor, item, random);
      }
    };

  return {
    alone: [
      PERMUTATION_MUTATIONS.swap(length),
      PERMUTATION_MUTATIONS.insertion(length),
      (genes, at, random) =>
        carry(genes, at, at + below(length, random), at + below(length, random), random),
    ],
    borrowing: [
      (genes, at, random) => mapped(genes, at, at + length, random),
      asInDonor(carry),
      asInDonor(turn),
    ],
  };
}

function vectorMoves(space: GeneSpace): Moves {
  const { min, max, kind } = space;
  const { length } = min;
  const drawStep = (gene: number, random: Random): number => {
    const range = max[gene] - min[gene];
    if (kind === 'choice') return 1 + below(range, random);
    const size = kind === 'integer' ? anyScale(range, random) : range * 1e-6 ** random();
    return random() < 0.5 ? size : -size;
  };
  const step = (genes: Genes, at: number, gene: number, by: number): void => {
    const value = genes[at + gene];
    const blocked = value + by < min[gene] || value + by > max[gene];
    genes[at + gene] =
      kind === 'choice'
        ? (value + by) % (max[gene] + 1)
        : confine(space, gene, blocked ? value - by : value + by);
  };
  const one: Mutate = (genes, at, random) => {
    const gene = below(length, random);
    step(genes, at, gene, drawStep(gene, random));
  };
  /** One gene gains what another loses, which keeps to a budget that they share. */
  const trade: Mutate = (genes, at, random) => {
    const gene = below(length, random);
    const other = (gene + anyScale(length - 1, random)) % length;
    const by = drawStep(gene, random);
    step(genes, at, gene, by);
    step(genes, at, other, kind === 'choice' ? drawStep(other, random) : -by);
  };
  const several: Mutate = (genes, at, random) => {
    for (let left = 1 + anyScale(length >> 2, random); left > 0; left--) one(genes, at, random);
  };
  const stretch: Mutate = (genes, at, random) => {
    const count = anyScale(length - 1, random);
    const from = at + below(length - count + 1, random);
    copyGenes(genes, from + length, genes, from, count);
  };
  return { alone: [one, trade, several], borrowing: [stretch] };
}
