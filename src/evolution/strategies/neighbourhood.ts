import { sum } from '../../support/arrays.js';
import { ceilingOf, floorOf } from '../support/rounding.js';

export const LOCAL_TOPOLOGIES = ['cross', 'star', 'inclined-star', 'radius', 'count'] as const;

/** The grid that an island's members sit on, and who is whose neighbour. */
export interface GridOptions {
  /** Default: 1 up to 98 members, 2 up to 998, and so on. */
  dimensions?: number;
  /** In place of `dimensions`: the length of each side. Default: equal sides. */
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

/** How far along the population each member of a deme lies: 0 for the centre, then the others. */
export function demeShifts(
  size: number,
  sides: readonly number[],
  offsets: number[][],
): Uint32Array {
  const strides = [1];
  for (const side of sides) strides.push((strides[strides.length - 1] * side) % size);
  const shifts = offsets.map((offset) => sum(offset.map((step, side) => step * strides[side])));
  // On a small island, offsets can wrap onto the centre or onto each other.
  return Uint32Array.from(new Set([0, ...shifts.map((shift) => ((shift % size) + size) % size)]));
}
