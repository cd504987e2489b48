// The ways in which an input plainly breaks. Each has to be beyond chance, and too large to be drift.
import { sum } from '../../support/arrays.js';
import { binnerOf, type Histogram, OUTER_BINS } from './histogram.js';
import { chanceOfExcess, type Share, stabilityIndex } from './significance.js';
import type { Repeat } from './tally.js';

/** How an input has broken. */
export interface Fault {
  /** What is wrong with it. */
  readonly kind: 'empty' | 'constant' | 'unit' | 'new-code' | 'out-of-range' | 'new-categories';
  /** How many rows show it. For `constant` and `new-code`, there may be a few more. */
  readonly rows: number;
  /** For `constant` and `new-code`: the value. For `unit`: the factor by which the values have grown. */
  readonly value?: number;
}

/** One input in today's rows. */
export interface Observed {
  readonly rows: number;
  readonly missing: number;
  readonly counts: readonly number[];
  readonly repeats: readonly Repeat[];
  /** Its values in a random sample of the rows. */
  readonly sample: Float64Array;
}

/** A fault needs this share of the rows, and so many times the share that training had. */
const [LEAST_SHARE, LEAST_RATIO] = [0.01, 3];
/** Within the range, a repeated value is a code only from this share on. */
const LEAST_INNER_SHARE = 0.05;
/** With so many repeated values, an input has been rounded, and none of them is a code. */
const ROUNDED = 3;
/** The usual factors come first, and a later one has to fit better. */
const FACTORS = [100, 1000, 10, 1e6, 1e4, 1e5, 1e9, 60, 3600, 86_400, 255, 1024].flatMap((it) => [
  it,
  1 / it,
]);
/** A change of unit makes an index of at least this. */
const GROSS_INDEX = 1;
/** The tests below that share a column's level. */
const TESTS = 4;

/** `level` is the chance of a false alarm that this column may add. */
export function faultOf(
  histogram: Histogram,
  today: Observed,
  { level, isCategory, hasMoved }: { level: number; isCategory: boolean; hasMoved: boolean },
): Fault | undefined {
  const { counts, ties, missing, designEffect } = histogram;
  const [trained, present] = [sum(counts), sum(today.counts)];
  const isSure = (now: Share, before: Share, tries = 1): boolean =>
    chanceOfExcess(now, before, designEffect) * tries * TESTS <= level;
  const hasGrown = (now: number, before: number, least = LEAST_SHARE, tries = 1): boolean =>
    now / present >= Math.max(least, (LEAST_RATIO * before) / trained) &&
    isSure([now, present], [before, trained], tries);

  const gaps: [Share, Share] = [
    [today.missing, today.rows],
    [missing, missing + trained],
  ];
  if (hasTakenOver(...gaps) && isSure(...gaps)) return { kind: 'empty', rows: today.missing };

  const first = histogram.values.length;
  const isOuter = (bin: number): boolean =>
    bin >= first && (bin < first + OUTER_BINS || bin >= counts.length - OUTER_BINS);
  const [top] = today.repeats;
  const stuck: [Share, Share] = [
    [top.rows, present],
    [ties[top.bin], trained],
  ];
  // A value that is new is better told as that, further down.
  const isNew = isCategory
    ? top.bin === counts.length - 1
    : histogram.range && isOuter(top.bin) && top.rows < present;
  if (!isNew && hasTakenOver(...stuck) && isSure(...stuck, counts.length)) {
    return { kind: 'constant', rows: top.rows, value: top.value };
  }

  if (isCategory) {
    const [now, before] = [today.counts, counts].map((each) => each[each.length - 1]);
    return hasGrown(now, before) ? { kind: 'new-categories', rows: now } : undefined;
  }
  if (!histogram.range) return undefined;

  const farOf = (each: readonly number[]): number => each[first] + each[each.length - 1];
  const isFar = hasGrown(farOf(today.counts), farOf(counts));
  const factor = hasMoved || isFar ? factorOf(histogram, today.sample) : undefined;
  if (factor) return { kind: 'unit', rows: present, value: factor };

  const codes = today.repeats.filter(
    ({ rows, bin }) =>
      rows > 1 &&
      bin >= first &&
      hasGrown(rows, ties[bin], isOuter(bin) ? LEAST_SHARE : LEAST_INNER_SHARE, counts.length),
  );
  // Where the bin was mostly one value already, that value has only become more common.
  const code = codes.find(({ bin }) => isOuter(bin) || ties[bin] < counts[bin] / 2);
  if (code && codes.length < ROUNDED && !(isFar && code.rows < farOf(today.counts) / 2)) {
    return { kind: 'new-code', rows: code.rows, value: code.value };
  }
  return isFar ? { kind: 'out-of-range', rows: farOf(today.counts) } : undefined;
}

/** In all rows, or in at least half of those that were otherwise, and a quarter of all. */
function hasTakenOver([count, rows]: Share, [before, trained]: Share): boolean {
  const was = before / trained;
  return count === rows || count / rows - was >= Math.max(0.25, (1 - was) / 2);
}

/** The factor that, taken out of today's values, makes them like those of training again. */
function factorOf(histogram: Histogram, sample: Float64Array): number | undefined {
  const binner = binnerOf(histogram);
  // Zeros, gaps and special codes are the same in any unit, and would hide the rest.
  const fixed = histogram.values.length;
  const scaled = sample.filter((it) => it !== 0 && !Number.isNaN(it) && binner.binOf(it) >= fixed);
  const before = histogram.counts.map((count, bin) => (bin < fixed ? 0 : count));
  const zero = binner.binOf(0);
  if (zero >= fixed && histogram.ties[zero] > 1 && sample.includes(0)) {
    before[zero] -= histogram.ties[zero];
  }
  const indexAt = (factor: number): number => {
    const now = before.map(() => 0);
    for (const value of scaled) now[binner.binOf(value / factor)]++;
    return stabilityIndex(before, now);
  };
  const asItIs = indexAt(1);
  const noise = histogram.cuts.length * (1 / sum(before) + 1 / scaled.length);
  let best: { factor?: number; index: number } = { index: Infinity };
  for (const factor of FACTORS) {
    const index = indexAt(factor);
    if (index < best.index - noise / 2) best = { factor, index };
  }
  const fits = best.index <= Math.min(asItIs / 3, 0.2 + 3 * noise);
  return asItIs >= GROSS_INDEX && fits ? best.factor : undefined;
}
