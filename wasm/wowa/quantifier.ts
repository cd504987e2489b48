// Builds each quad's quantifier, by the formulas of shaders/wowa/quantifier.wgsl.

import {
  add,
  choose,
  div,
  highHalves,
  interleaveHigh,
  interleaveLow,
  lowHalves,
  mul,
  QUADS,
  splat,
  sub,
} from '../lanes';
import {
  entryOf,
  FIRST_ENTRY,
  FIRST_PIECE,
  FRACTION_MASK,
  fractionBits,
  KNOTS,
  LAST_INTERVAL,
  LAST_PIECE,
  MASS,
  ONE,
  quantifierBytes,
  RANK_WEIGHT,
  SHARE,
  shareOf,
  UNIT,
} from './record';

const TORRA = 0;
const LINEAR = 2;
/** Stands in for a width or a sum of 0. The host keeps other weights well above it. */
const TINY: f32 = 1e-35;
/** A piece this narrow is within the rounding of the knot's place, so it is taken as straight. */
const NARROWEST: f32 = 5e-8;

/** Builds a record for each quad of a group, from `count` genomes. The last one fills spare lanes. */
export function buildQuantifiers(
  genomes: usize,
  count: i32,
  inputs: i32,
  interpolation: i32,
  to: usize,
): void {
  for (let quad = 0; quad < <i32>QUADS; quad++) {
    const quantifier = to + <usize>quad * quantifierBytes(inputs);
    const individuals = i32x4.min_s(
      i32x4.add(i32x4.splat(4 * quad), i32x4(0, 1, 2, 3)),
      i32x4.splat(count - 1),
    );
    const starts = i32x4.add(
      i32x4.splat(<i32>genomes),
      i32x4.mul(individuals, i32x4.splat(8 * inputs)),
    );
    const rankSum = gatherGenes(starts, 0, inputs, quantifier + RANK_WEIGHT);
    const inputSum = gatherGenes(starts, inputs, inputs, quantifier + SHARE);
    buildIntervals(quantifier, inputs, interpolation, fixedPointScale(rankSum));
    buildMasses(quantifier, inputs, inputSum);
    storeConstants(quantifier, inputs);
  }
}

function gatherGenes(starts: v128, first: i32, count: i32, field: usize): v128 {
  let sum = splat(0);
  for (let index = 0; index < count; index++) {
    const offset = 4 * (first + index);
    let genes = v128.load32_zero(i32x4.extract_lane(starts, 0) + offset);
    genes = v128.load32_lane(i32x4.extract_lane(starts, 1) + offset, genes, 1);
    genes = v128.load32_lane(i32x4.extract_lane(starts, 2) + offset, genes, 2);
    genes = v128.load32_lane(i32x4.extract_lane(starts, 3) + offset, genes, 3);
    v128.store(entryOf(field, index), genes);
    sum = add(sum, genes);
  }
  return sum;
}

/** The power of two that takes this sum of weights to between 2^30 and 2^31. */
function fixedPointScale(sum: v128): v128 {
  const exponents = v128.and(mul(sum, splat(1.001)), i32x4.splat(0x7f800000));
  return i32x4.sub(i32x4.splat((2 * 127 + 30) << 23), exponents);
}

function toFixedPoint(weight: v128, scale: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(mul(weight, scale)));
}

/** Rounds the running total, in f64, so that the masses sum to exactly `inputs` and a 0 stays 0. */
function buildMasses(quantifier: usize, inputs: i32, sum: v128): void {
  let lowSum = f64x2.splat(0);
  let highSum = lowSum;
  for (let input = 0; input < inputs; input++) {
    const gene = shareOf(quantifier, input);
    lowSum = f64x2.add(lowSum, f64x2.promote_low_f32x4(gene));
    highSum = f64x2.add(highSum, f64x2.promote_low_f32x4(highHalves(gene, gene)));
  }
  const whole = f64x2.splat(<f64>((<u32>inputs) << fractionBits(inputs)));
  const lowScale = f64x2.div(whole, lowSum);
  const highScale = f64x2.div(whole, highSum);
  const toShare = div(splat(<f32>inputs), sum);
  // Adding 2^52 rounds to a whole number, and leaves it in the low word.
  const shifter = f64x2.splat(4503599627370496);
  let low = f64x2.splat(0);
  let high = low;
  let reached = low;
  for (let input = 0; input < inputs; input++) {
    const gene = shareOf(quantifier, input);
    low = f64x2.add(low, f64x2.promote_low_f32x4(gene));
    high = f64x2.add(high, f64x2.promote_low_f32x4(highHalves(gene, gene)));
    const total = v128.shuffle<i32>(
      f64x2.add(f64x2.mul(low, lowScale), shifter),
      f64x2.add(f64x2.mul(high, highScale), shifter),
      0,
      2,
      4,
      6,
    );
    v128.store(entryOf(quantifier, input), i32x4.sub(total, reached), MASS);
    v128.store(entryOf(quantifier, input), mul(gene, toShare), SHARE);
    reached = total;
  }
}

function storeConstants(quantifier: usize, inputs: i32): void {
  const one = (<u32>1) << fractionBits(inputs);
  v128.store(quantifier, i32x4.splat(one - 1), FRACTION_MASK);
  v128.store(quantifier, splat(<f32>1 / <f32>one), UNIT);
  v128.store(quantifier, splat(1), ONE);
  v128.store(quantifier, i32x4.splat(inputs - 1), LAST_INTERVAL);
  v128.store(quantifier, i32x4.splat(<i32>entryOf(quantifier, 0)), FIRST_ENTRY);
}

function buildIntervals(quantifier: usize, inputs: i32, interpolation: i32, scale: v128): void {
  // The running totals borrow the place of the masses, which are built afterwards.
  let cumulative = i32x4.splat(0);
  for (let rank = 0; rank < inputs; rank++) {
    cumulative = i32x4.add(
      cumulative,
      toFixedPoint(v128.load(entryOf(quantifier, rank), RANK_WEIGHT), scale),
    );
    v128.store(entryOf(quantifier, rank), f32x4.convert_i32x4_s(cumulative), MASS);
  }
  const total = f32x4.convert_i32x4_s(cumulative);
  let start = splat(0);
  for (let rank = 0; rank < inputs; rank++) {
    const entry = entryOf(quantifier, rank);
    const end = div(v128.load(entry, MASS), total);
    const before = v128.load(entryOf(quantifier, max(rank - 1, 0)), RANK_WEIGHT);
    const weight = v128.load(entry, RANK_WEIGHT);
    const after = v128.load(entryOf(quantifier, min(rank + 1, inputs - 1)), RANK_WEIGHT);
    const half = splat(0.5);
    let leftWidth = half;
    let rightWidth = half;
    let leftSlope = half;
    let rightSlope = half;
    if (interpolation !== LINEAR && (rank === 0 || rank === inputs - 1)) {
      const inward = relativeHarmonic(weight, rank === 0 ? after : before);
      const inner =
        interpolation === TORRA ? div(inward, add(splat(1), inward)) : mul(inward, half);
      leftSlope = rank === 0 ? sub(splat(1), inner) : inner;
      rightSlope = rank === 0 ? inner : sub(splat(1), inner);
      if (interpolation === TORRA) {
        leftWidth = rightSlope;
        rightWidth = leftSlope;
      }
    } else if (interpolation !== LINEAR) {
      const alpha = safeRatio(f32x4.abs(sub(before, weight)), add(before, weight));
      const beta = safeRatio(f32x4.abs(sub(weight, after)), add(weight, after));
      const within = v128.and(
        f32x4.le(f32x4.pmin(before, after), weight),
        f32x4.le(weight, f32x4.pmax(before, after)),
      );
      const between = v128.and(within, f32x4.ne(before, after));
      leftWidth = choose(between, safeRatio(beta, add(alpha, beta)), half);
      rightWidth = choose(between, safeRatio(alpha, add(alpha, beta)), half);
      leftSlope = mul(relativeHarmonic(weight, before), leftWidth);
      rightSlope = mul(relativeHarmonic(weight, after), rightWidth);
    }
    // A and B of src/models/wowa/quantifier.ts, and Q's slope at the knot.
    const rise = sub(end, start);
    const a = mul(leftSlope, rise);
    const b = mul(rightSlope, rise);
    const slope = sub(sub(add(rise, rise), a), b);
    let leftCurve = curvature(sub(mul(slope, leftWidth), a), leftWidth);
    let rightCurve = curvature(sub(b, mul(slope, rightWidth)), rightWidth);
    // Rounded as `quantify` rounds it, so that the piece comes back to `start`.
    let leftRise = mul(leftWidth, sub(slope, mul(leftWidth, leftCurve)));
    // An outer piece can curve so sharply that a rounded position must not stray onto it.
    if (rank === 0) {
      storeOuterPiece(quantifier + FIRST_PIECE, a, slope, leftWidth);
      leftRise = mul(add(a, mul(slope, leftWidth)), half);
      leftCurve = splat(0);
    }
    const height = add(start, leftRise);
    if (rank === inputs - 1) {
      storeOuterPiece(quantifier + LAST_PIECE, b, slope, rightWidth);
      rightCurve = splat(0);
      // For a mass that rounds to the whole, yet leaves more than the last piece's width.
      storeInterval(entryOf(quantifier, inputs), height, rightCurve, rightCurve, rightCurve);
    }
    storeInterval(entry, height, slope, leftCurve, rightCurve);
    v128.store(entry, leftWidth, KNOTS);
    start = end;
  }
}

function safeRatio(part: v128, whole: v128): v128 {
  return div(part, f32x4.pmax(whole, splat(TINY)));
}

function relativeHarmonic(weight: v128, neighbour: v128): v128 {
  return safeRatio(add(neighbour, neighbour), add(weight, neighbour));
}

function storeInterval(
  entry: usize,
  height: v128,
  slope: v128,
  leftCurve: v128,
  rightCurve: v128,
): void {
  v128.store(entry, lowHalves(interleaveLow(height, slope), interleaveLow(leftCurve, rightCurve)));
  v128.store(
    entry,
    highHalves(interleaveLow(height, slope), interleaveLow(leftCurve, rightCurve)),
    16,
  );
  v128.store(
    entry,
    lowHalves(interleaveHigh(height, slope), interleaveHigh(leftCurve, rightCurve)),
    32,
  );
  v128.store(
    entry,
    highHalves(interleaveHigh(height, slope), interleaveHigh(leftCurve, rightCurve)),
    48,
  );
}

function curvature(bend: v128, width: v128): v128 {
  return v128.and(f32x4.gt(width, splat(NARROWEST)), div(bend, mul(width, add(width, width))));
}

function storeOuterPiece(piece: usize, outerRise: v128, slope: v128, width: v128): void {
  v128.store(piece, safeRatio(splat(1), width));
  v128.store(piece, outerRise, 16);
  v128.store(piece, mul(sub(mul(slope, width), outerRise), splat(0.5)), 32);
}
