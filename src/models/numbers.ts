// The numbers of trees and rules: f32 values that every backend treats alike, and that print short.
import { normal, type Random } from '../support/random.js';

/** About 2.8e14. The squared errors of 16 million such scores still fit an f32. */
export const LARGEST = 2 ** 48;
/** About 7.9e-31. No sum of such numbers is subnormal, which a GPU may flush and a CPU does not. */
export const SMALLEST = 2 ** -100;

/** Every decimal of this many digits survives a trip through f32. */
const DIGITS = 6;
/** So many tell any two f32 values apart. */
const F32_DIGITS = 9;
/** The powers of ten that are exact in f64. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** The finest mutation of a number, as a share of its scale. */
const FINEST_STEP = 1e-3;

/** The nearest f32 within ±LARGEST. */
export function limited(value: number): number {
  return Math.min(Math.max(Math.fround(value), -LARGEST), LARGEST);
}

/** As `limited`, and 0 below SMALLEST. */
export function bounded(value: number): number {
  const near = limited(value);
  return Math.abs(near) < SMALLEST ? 0 : near;
}

const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

/**
 * An f32 within about a unit in the last place of `value`, as a device might round it. Turn 0 goes
 * towards 0 and turn 1 away from it. In later turns the value itself decides, as if at random.
 */
export function strayed(value: number, turn: number): number {
  scratch[0] = value;
  let hash = turn;
  for (const word of [...scratchWords, turn])
    hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x2c1b3c6d);
  const share = turn < 2 ? 2 * turn - 1 : hash / 2 ** 31;
  return Math.fround(value * (1 + share * 2 ** -23));
}

export function isBounded(gene: number): boolean {
  const size = Math.abs(gene);
  return size === 0 || (size >= SMALLEST && size <= LARGEST);
}

/** The short decimal that rounds to this f32, such as 0.61 for 0.61000001, or else the f32 itself. */
export function decimalOf(gene: number): number {
  const short = nearestDecimal(gene, 0);
  return Math.fround(short) === gene ? short : gene;
}

/** `value` as a gene, without the digits that are worth less than a tenth of `step`. */
export function rounded(value: number, step: number): number {
  return bounded(nearestDecimal(value, step));
}

/** The simplest gene near `value` that `suits`: 0, 1 of its sign, or the one with the fewest digits. */
export function roundest(value: number, suits: (gene: number) => boolean): number {
  const decimals = Array.from({ length: F32_DIGITS - 1 }, (_, at) =>
    Number(value.toPrecision(at + 1)),
  );
  const genes = new Set([0, Math.sign(value), ...decimals].map(bounded));
  return [...genes].find((gene) => suits(gene)) ?? bounded(value);
}

/** The decimal with the fewest digits that rounds to this f32. */
export function shortestOf(gene: number): number {
  for (let digits = DIGITS; digits < F32_DIGITS; digits++) {
    const decimal = Number(gene.toPrecision(digits));
    if (Math.fround(decimal) === gene) return decimal;
  }
  return Number(gene.toPrecision(F32_DIGITS));
}

/** A mutation of `value`. Steps of every size up to `scale` are equally likely. */
export function nudged(value: number, scale: number, random: Random): number {
  const step = scale * FINEST_STEP ** random();
  return rounded(value + step * normal(random), step);
}

function nearestDecimal(value: number, step: number): number {
  if (value === 0) return 0;
  const places = Math.min(DIGITS - 1 - exponentOf(value), -exponentOf(step));
  const power = POWERS[Math.abs(places)];
  if (power === undefined) return Number(value.toPrecision(DIGITS));
  return places > 0 ? Math.round(value * power) / power : Math.round(value / power) * power;
}

function exponentOf(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)));
}
