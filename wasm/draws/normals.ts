// Standard normal numbers, by Box and Muller's transform of four streams of xoshiro128+ (Blackman and Vigna, 2021).
import { add, choose, div, mul, splat, sub, VECTOR_BYTES } from '../lanes';
import { ROW } from './block';

/** The same `block` of the same seed always gets the same numbers, so they need not be kept. */
export function fillNormals(z: usize, genes: usize, high: u32, low: u32, block: u32): void {
  let s0 = seedOf(high, low, 4 * block);
  let s1 = seedOf(high, low, 4 * block + 1);
  let s2 = seedOf(high, low, 4 * block + 2);
  let s3 = seedOf(high, low, 4 * block + 3);
  for (let at = z, end = z + genes * ROW; at < end; at += VECTOR_BYTES) {
    v128.store(at, i32x4.add(s0, s3));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
  }
  transformPairs(z, z + genes * ROW);
}

function transformPairs(first: usize, end: usize): void {
  for (let at = first; at < end; at += 2 * VECTOR_BYTES) {
    const radius = f32x4.sqrt(mul(splat(-2), logarithm(uniform(v128.load(at)))));
    // Two bits pick a quarter of the circle, and the others an angle from its middle.
    const bits = v128.load(at, 16);
    const angle = mul(sub(uniform(i32x4.shl(bits, 2)), splat(0.5)), splat(Mathf.PI / 2));
    const square = mul(angle, angle);
    const sine = mul(angle, cubic(square, 1, -1.0 / 6, 1.0 / 120, -1.0 / 5040));
    const cosine = cubic(square, 1, -0.5, 1.0 / 24, -1.0 / 728);
    const along = v128.xor(mul(radius, cosine), v128.and(bits, i32x4.splat(1 << 31)));
    const across = mul(radius, sine);
    const turned = i32x4.shr_s(i32x4.shl(bits, 1), 31);
    v128.store(at, choose(turned, across, along));
    v128.store(at, choose(turned, along, across), 16);
  }
}

/** Strictly between 0 and 1, from the highest 23 bits. */
function uniform(bits: v128): v128 {
  const fromOne = v128.or(i32x4.shr_u(bits, 9), i32x4.splat(0x3f800000));
  return sub(fromOne, splat(0.99999994));
}

/** ln m = 2 artanh((m − 1) / (m + 1)), where m is x without its power of two, and lies near 1. */
function logarithm(x: v128): v128 {
  const ROOT_OF_HALF = 0x3f3504f3;
  const power = i32x4.shr_s(i32x4.sub(x, i32x4.splat(ROOT_OF_HALF)), 23);
  const m = i32x4.sub(x, i32x4.shl(power, 23));
  const ratio = div(sub(m, splat(1)), add(m, splat(1)));
  const series = mul(ratio, cubic(mul(ratio, ratio), 2, 2.0 / 3, 2.0 / 5, 2.0 / 7));
  return add(series, mul(f32x4.convert_i32x4_s(power), splat(Mathf.LN2)));
}

function cubic(x: v128, a: f32, b: f32, c: f32, d: f32): v128 {
  return add(splat(a), mul(x, add(splat(b), mul(x, add(splat(c), mul(x, splat(d)))))));
}

function seedOf(high: u32, low: u32, word: u32): v128 {
  const GOLDEN = wide(0x9e3779b9, 0x7f4a7c15);
  const first = wide(high, low) + 2 * <u64>word * GOLDEN;
  return i64x2.replace_lane(i64x2.splat(splitMix(first)), 1, splitMix(first + GOLDEN));
}

/** The output of SplitMix64 (Steele, Lea and Flood, 2014). */
function splitMix(state: u64): u64 {
  const once = (state ^ (state >>> 30)) * wide(0xbf58476d, 0x1ce4e5b9);
  const twice = (once ^ (once >>> 27)) * wide(0x94d049bb, 0x133111eb);
  return twice ^ (twice >>> 31);
}

function wide(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | low;
}
