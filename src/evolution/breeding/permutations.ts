// Operators on individuals that hold each of the numbers from 0 to `length` − 1 once.
import { below, type Random } from '../../support/random.js';
import { copyGenes } from '../engine/population.js';
import type { Genes } from '../genomes/genome.js';
import { belowExcept, type Cross } from './crossings.js';
import type { Mutate } from './mutations.js';

/** Turns the parent at `at` into a child, with the stretch `from` up to `to` and the other parent. */
type Inherit = (genes: Genes, at: number, other: Int32Array, from: number, to: number) => void;

export const PERMUTATION_CROSSINGS = {
  /** Davis's OX. A child keeps its stretch, and from there on has the rest in the other's order. */
  order(length: number): Cross {
    const kept = new Uint8Array(length);
    return overStretch(length, (genes, at, other, from, to) => {
      kept.fill(0);
      for (let place = from; place < to; place++) kept[genes[at + place]] = 1;
      let free = to === length ? 0 : to;
      for (let read = to; read < to + length; read++) {
        const item = other[read < length ? read : read - length];
        if (kept[item] === 1) continue;
        genes[at + free] = item;
        if (++free === length) free = 0;
      }
    });
  },

  /** Goldberg and Lingle's PMX. A child takes the other's stretch, by swaps that move little else. */
  'partially-mapped'(length: number): Cross {
    const placeOf = new Int32Array(length);
    return overStretch(length, (genes, at, other, from, to) => {
      for (let place = 0; place < length; place++) placeOf[genes[at + place]] = place;
      for (let place = from; place < to; place++) {
        const displaced = genes[at + place];
        const vacant = placeOf[other[place]];
        genes[at + vacant] = displaced;
        placeOf[displaced] = vacant;
        genes[at + place] = other[place];
      }
    });
  },
};

export const PERMUTATION_MUTATIONS = {
  /** Reverses a stretch, which changes only two edges of a tour. */
  inversion: (length: number): Mutate =>
    atTwoPlaces(length, (genes, one, other) =>
      reverse(genes, Math.min(one, other), Math.max(one, other)),
    ),

  swap: (length: number): Mutate => atTwoPlaces(length, swap),

  /** Moves one item, and shifts those in between. */
  insertion: (length: number): Mutate =>
    atTwoPlaces(length, (genes, from, to) => {
      const step = Math.sign(to - from);
      for (let place = from; place !== to; place += step) swap(genes, place, place + step);
    }),
};

function overStretch(length: number, inherit: Inherit): Cross {
  const mother = new Int32Array(length);
  const father = new Int32Array(length);
  return (genes, first, second, random) => {
    const one = below(length + 1, random);
    const other = belowExcept(length + 1, one, random);
    copyGenes(genes, first, mother, 0, length);
    copyGenes(genes, second, father, 0, length);
    inherit(genes, first, father, Math.min(one, other), Math.max(one, other));
    inherit(genes, second, mother, Math.min(one, other), Math.max(one, other));
  };
}

function atTwoPlaces(length: number, change: typeof swap): Mutate {
  return (genes: Genes, at: number, random: Random) => {
    if (length < 2) return;
    const one = below(length, random);
    change(genes, at + one, at + belowExcept(length, one, random));
  };
}

/** Turns round the genes from `first` to `last`, both included. */
export function reverse(genes: Genes, first: number, last: number): void {
  for (let low = first, high = last; low < high; low++) swap(genes, low, high--);
}

function swap(genes: Genes, one: number, other: number): void {
  const item = genes[one];
  genes[one] = genes[other];
  genes[other] = item;
}
