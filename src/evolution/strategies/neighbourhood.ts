// Among equally near cells, the topology `count` takes the first in the order of their coordinates.

import { sum } from '../../support/arrays.js';
import { counted, formatCount } from '../../support/errors.js';
import { ceilingOf, floorOf } from '../support/rounding.js';

export const LOCAL_TOPOLOGIES = ['cross', 'star', 'inclined-star', 'radius', 'count'] as const;

/** The grid that an island's members sit on, and who is whose neighbour. */
export interface GridOptions {
  /** Default: 1 up to 98 members, 2 up to 998, and so on. */
  dimensions?: number;
  /** In place of `dimensions`: the length of each side, such as `[2, 20]` for a ladder of 40. */
  sides?: readonly number[];
  /** Default `cross`, which in one dimension is a ring. */
  topology?: (typeof LOCAL_TOPOLOGIES)[number];
  /** Looks only forward along each side. */
  half?: boolean;
  /** How far a neighbourhood reaches, or for `count` how many it holds. Default 1. */
  distance?: number;
}

export const MOST_NEIGHBOURS = 100_000;

export function gridSides(size: number, { sides, dimensions }: GridOptions): readonly number[] {
  if (sides) return sides;
  const length = dimensions ?? Math.max(1, floorOf(Math.log10(size + 1)));
  return Array.from({ length }, () => ceilingOf(size ** (1 / length)));
}

/** The offsets of a cell's neighbours, or nothing when there are too many. */
export function neighbourOffsets(dimensions: number, grid: GridOptions): number[][] | undefined {
  const { topology = 'cross', half = false, distance = 1 } = grid;
  const squared = (offset: number[]): number => sum(offset.map((step) => step * step));
  const within = (rule: (offset: number[]) => boolean): number[][] | undefined =>
    offsetsWhere(dimensions, half, rule);
  switch (topology) {
    case 'cross':
      return within(
        (offset) => offset.filter(Boolean).length <= 1 && squared(offset) <= distance ** 2,
      );
    case 'star':
      return within((offset) => offset.every((step) => Math.abs(step) <= distance));
    case 'inclined-star':
      return within((offset) => sum(offset.map(Math.abs)) <= distance * dimensions);
    case 'radius':
      return within((offset) => squared(offset) <= distance ** 2);
    case 'count':
      for (let limit = 1; ; limit = Math.ceil(limit * 1.5)) {
        const near = within((offset) => squared(offset) <= limit);
        if (near && near.length < distance) continue;
        return near?.sort((a, b) => squared(a) - squared(b)).slice(0, distance);
      }
  }
}

/** The non-zero offsets that pass `rule`, in lexicographic order. A smaller step must pass too. */
function offsetsWhere(
  dimensions: number,
  half: boolean,
  rule: (offset: number[]) => boolean,
): number[][] | undefined {
  let offsets: number[][] = [[]];
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const longer: number[][] = [];
    for (const offset of offsets) {
      let reach = 0;
      while (reach <= MOST_NEIGHBOURS && rule([...offset, reach + 1])) reach++;
      for (let step = half ? 0 : 0 - reach; step <= reach; step++) longer.push([...offset, step]);
      if (longer.length > MOST_NEIGHBOURS + 1) return undefined;
    }
    offsets = longer;
  }
  return offsets.filter((offset) => offset.some(Boolean));
}

/** Why `size` members cannot sit on these sides. They may leave only the last row part empty. */
export function misfitOf(size: number, sides: readonly number[]): string | undefined {
  const cells = sides.reduce((product, side) => product * side);
  const row = cells / sides[sides.length - 1];
  if (size <= cells && size > cells - row) return undefined;
  return `gives ${formatCount(cells)} places, but the island has ${counted(size, 'member')}`;
}

/** A step from a centre: along the helix, and across each rung that has one of these strides. */
interface Move {
  readonly shift: number;
  readonly rungs: readonly number[];
}

/** The neighbourhoods on a grid of `size` members. */
export class Demes {
  readonly #size: number;
  readonly #moves: Move[];
  readonly #members: Uint32Array;

  /** On a `ladder`, a side of 2 is a rung: either way along it leads to the partner. */
  constructor(size: number, sides: readonly number[], offsets: number[][], ladder: boolean) {
    const strides = [1];
    for (const side of sides) strides.push((strides[strides.length - 1] * side) % size);
    const isRung = (side: number): boolean => ladder && sides[side] === 2 && strides[side] > 0;
    const moves = [[], ...offsets].map((offset): Move => {
      const shift = sum(offset.map((step, side) => (isRung(side) ? 0 : step * strides[side])));
      return {
        shift: ((shift % size) + size) % size,
        rungs: offset.flatMap((step, side) => (isRung(side) && step % 2 ? strides[side] : [])),
      };
    });
    // On a small island, offsets can wrap onto the centre or onto each other.
    const distinct = new Map(moves.map((move) => [`${move.shift}/${move.rungs.join()}`, move]));
    this.#size = size;
    this.#moves = [...distinct.values()];
    this.#members = new Uint32Array(distinct.size);
  }

  /** The members of each, the centre included. */
  get length(): number {
    return this.#moves.length;
  }

  /** The centre, and then its neighbours. The next call reuses the array. */
  around(centre: number): Uint32Array {
    for (let member = 0; member < this.#moves.length; member++) {
      const { shift, rungs } = this.#moves[member];
      let cell = centre;
      for (const stride of rungs) cell += Math.floor(centre / stride) % 2 === 0 ? stride : -stride;
      this.#members[member] = (cell + shift) % this.#size;
    }
    return this.#members;
  }
}
