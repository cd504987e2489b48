// WOWA for narrow data. The table holds, for each subset of inputs, Q of each quad of the group.

import {
  add,
  highHalves,
  interleaveHigh,
  interleaveLow,
  lowHalves,
  mul,
  QUADS,
  splat,
  sub,
  VECTOR_BYTES,
} from '../lanes';
import { mendEnds, nearEnds, quantify } from './quantify';
import { fractionBits, massOf, quantifierBytes, shareOf } from './record';

export const TABLE_ROW_BYTES: usize = QUADS * VECTOR_BYTES;

/** A subset's mass and its share. */
const SUM_BYTES: usize = 32;
const SUBSET_BYTES: usize = 8;
/** So many subsets' rows of the table stay in the first-level cache while each quad fills its part. */
const BLOCK = 128;

/** Room for one quad's sums over every subset of the lower inputs, and of the upper inputs. */
export function subsetSumBytes(inputs: i32): usize {
  return (2 * SUM_BYTES) << ((inputs + 1) >> 1);
}

export function buildTable(
  quantifiers: usize,
  inputs: i32,
  subsets: usize,
  count: i32,
  sums: usize,
  table: usize,
): void {
  const lower = (inputs + 1) >> 1;
  for (let quad: usize = 0; quad < QUADS; quad++) {
    const quantifier = quantifiers + quad * quantifierBytes(inputs);
    const own = sums + quad * subsetSumBytes(inputs);
    sumSubsets(quantifier, 0, lower, own);
    sumSubsets(quantifier, lower, inputs - lower, own + (SUM_BYTES << lower));
  }
  for (let first = 0; first < count; first += BLOCK) {
    for (let quad: usize = 0; quad < QUADS; quad++) {
      fillBlock(
        quantifiers + quad * quantifierBytes(inputs),
        fractionBits(inputs),
        subsets + SUBSET_BYTES * first,
        subsets + SUBSET_BYTES * min(first + BLOCK, count),
        sums + quad * subsetSumBytes(inputs),
        table + first * TABLE_ROW_BYTES + quad * VECTOR_BYTES,
      );
    }
  }
}

function sumSubsets(quantifier: usize, first: i32, count: i32, to: usize): void {
  v128.store(to, splat(0));
  v128.store(to, splat(0), 16);
  for (let bit = 0; bit < count; bit++) {
    const mass = massOf(quantifier, first + bit);
    const share = shareOf(quantifier, first + bit);
    const step = SUM_BYTES << bit;
    for (let without = to; without < to + step; without += SUM_BYTES) {
      v128.store(without + step, i32x4.add(v128.load(without), mass));
      v128.store(without + step, add(v128.load(without, 16), share), 16);
    }
  }
}

/** Subsets are byte offsets into the sums: the lower inputs', the upper inputs', and the same for the rest. */
function fillBlock(
  quantifier: usize,
  bits: i32,
  subsets: usize,
  end: usize,
  sums: usize,
  to: usize,
): void {
  for (; subsets < end; subsets += SUBSET_BYTES, to += TABLE_ROW_BYTES) {
    const low = sums + load<u16>(subsets);
    const high = sums + load<u16>(subsets, 2);
    const mass = i32x4.add(v128.load(low), v128.load(high));
    const interval = i32x4.shr_u(mass, bits);
    let height = quantify(quantifier, mass, interval);
    if (nearEnds(quantifier, interval)) {
      const inside = add(v128.load(low, 16), v128.load(high, 16));
      const outside = add(
        v128.load(sums + load<u16>(subsets, 4), 16),
        v128.load(sums + load<u16>(subsets, 6), 16),
      );
      height = mendEnds(quantifier, height, inside, outside);
    }
    v128.store(to, height);
  }
}

/** Turns `count` subsets, a bit for each input, into the form that `buildTable` reads. */
export function locateSubsets(bitSets: usize, count: i32, inputs: i32, to: usize): void {
  const lower = (inputs + 1) >> 1;
  for (let half = 0; half < 2 * count; half++) {
    const subset = load<i32>(bitSets + 4 * (half >> 1)) ^ (half & 1 ? (1 << inputs) - 1 : 0);
    store<u16>(to + 4 * half, (subset & ((1 << lower) - 1)) * SUM_BYTES);
    store<u16>(to + 4 * half, ((subset >> lower) + (1 << lower)) * SUM_BYTES, 2);
  }
}

/** `indexBytes` is the size of an entry of `chains`: 2 or 4. `tile` is room for four rows of scores. */
export function scoreChains(
  table: usize,
  values: usize,
  chains: usize,
  indexBytes: i32,
  depth: i32,
  rows: i32,
  tile: usize,
  scores: usize,
  pitch: usize,
): void {
  if (indexBytes === 2) scoreChainsOf<u16>(table, values, chains, depth, rows, tile, scores, pitch);
  else scoreChainsOf<u32>(table, values, chains, depth, rows, tile, scores, pitch);
}

/** A score is each of a row's distinct values times the rise of Q across it. */
function scoreChainsOf<Index>(
  table: usize,
  values: usize,
  chains: usize,
  depth: i32,
  rows: i32,
  tile: usize,
  scores: usize,
  pitch: usize,
): void {
  for (let row = 0; row < rows; row++) {
    let score0 = splat(0);
    let score1 = score0;
    let score2 = score0;
    let score3 = score0;
    // Before the table lies a row of zeros, for the empty set.
    let reached = table - TABLE_ROW_BYTES;
    let level = <usize>(row * depth);
    let subset: usize;
    // Subset 0 is the full set, which ends the row.
    do {
      subset = <usize>load<Index>(chains + sizeof<Index>() * level);
      const value = v128.load32_splat(values + 4 * level++);
      const heights = table + subset * TABLE_ROW_BYTES;
      score0 = add(score0, mul(value, sub(v128.load(heights), v128.load(reached))));
      score1 = add(score1, mul(value, sub(v128.load(heights, 16), v128.load(reached, 16))));
      score2 = add(score2, mul(value, sub(v128.load(heights, 32), v128.load(reached, 32))));
      score3 = add(score3, mul(value, sub(v128.load(heights, 48), v128.load(reached, 48))));
      reached = heights;
    } while (subset !== 0);
    const own = tile + (row & 3) * TABLE_ROW_BYTES;
    v128.store(own, score0);
    v128.store(own, score1, 16);
    v128.store(own, score2, 32);
    v128.store(own, score3, 48);
    if ((row & 3) < 3 && row + 1 < rows) continue;
    const to = scores + 4 * (row & ~3);
    transpose(tile, to, pitch);
    transpose(tile + 16, to + 4 * pitch, pitch);
    transpose(tile + 32, to + 8 * pitch, pitch);
    transpose(tile + 48, to + 12 * pitch, pitch);
  }
}

/** Writes one quad's scores of the tile's four rows to its four individuals. */
function transpose(tile: usize, to: usize, pitch: usize): void {
  const row0 = v128.load(tile);
  const row1 = v128.load(tile, TABLE_ROW_BYTES);
  const row2 = v128.load(tile, 2 * TABLE_ROW_BYTES);
  const row3 = v128.load(tile, 3 * TABLE_ROW_BYTES);
  v128.store(to, lowHalves(interleaveLow(row0, row1), interleaveLow(row2, row3)));
  v128.store(to + pitch, highHalves(interleaveLow(row0, row1), interleaveLow(row2, row3)));
  v128.store(to + 2 * pitch, lowHalves(interleaveHigh(row0, row1), interleaveHigh(row2, row3)));
  v128.store(to + 3 * pitch, highHalves(interleaveHigh(row0, row1), interleaveHigh(row2, row3)));
}
