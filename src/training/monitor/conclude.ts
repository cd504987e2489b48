// From the counts of today's rows to what has changed. The chance of a false alarm is shared out among
// all tests, by Bonferroni's rule, which holds however the inputs are correlated.
import { type Matrix, selectRows } from '../../data/dataset.js';
import { allowedBy, hasGap } from '../../data/preparation/preparation.js';
import { termsOf } from '../../data/preparation/terms.js';
import { kindOf } from '../../models/kinds.js';
import { clamp, firstAtLeast, indices, sum } from '../../support/arrays.js';
import { quote } from '../../support/errors.js';
import type { Model } from '../model/model.js';
import { contributionsOf, distanceBetween } from './contributions.js';
import { type Fault, faultOf, type Observed } from './faults.js';
import type { Bins, Histogram } from './histogram.js';
import { type Profile, seenValues } from './profile.js';
import type { InputShift, Monitoring, Shift } from './result.js';
import { binLabels, faultMessage, verdictOf } from './sentences.js';
import { movementOf } from './shift.js';
import { chanceOfExcess, type Share } from './significance.js';
import type { Tally } from './tally.js';
import { faultWithoutProfile } from './unprofiled.js';

/** The share of unchanged files that may raise an alarm in each way. Together they are under 2%. */
const LEVELS = { shifts: 0.008, faults: 0.006, score: 0.002, flagged: 0.002 };
/** With fewer training rows for each term, a model's scores on them are unlike those on any others. */
const ROWS_A_TERM = 20;
/** The flagged share has changed once it is this many times as large or as small, and this far off. */
const [FLAGGED_RATIO, FLAGGED_GAP] = [2, 0.005];

export interface Gathered {
  readonly rows: number;
  readonly inputs: readonly { tally: Tally; bins: Bins; sample: Float64Array }[];
  readonly score: Tally;
  readonly flagged: number;
  /** A random sample of the rows. */
  readonly sample: Matrix;
}

export function monitoringOf(model: Model, today: Gathered): Monitoring {
  const { profile, threshold } = model;
  const effects = effectsOf(model, today.sample);
  // Without effects, the root of the index stands in for an input's move in deviations.
  const weights = kindOf(model).weights?.(model).p;
  const inputs = inputShifts(model, today)
    .map((shift, input) => ({
      shift: effects ? { ...shift, effect: effects[input] } : shift,
      harm: effects?.[input] ?? (weights?.[input] ?? 1) * Math.sqrt(shift.psi ?? 0),
    }))
    .sort((a, b) => +b.shift.changed - +a.shift.changed || b.harm - a.harm)
    .map(({ shift }) => shift);
  const isFair = profile !== undefined && profile.rows >= ROWS_A_TERM * termsOf(model).length;
  const score = shiftOf(today.score, today.rows, profile?.score, {
    level: isFair ? LEVELS.score : -1,
    knowsGaps: false,
  });
  const now: Share = [today.flagged, today.rows - today.score.missing];
  const flagged =
    threshold === undefined ? undefined : flaggedShift(now, threshold, profile, isFair);
  const found = {
    changed: [...inputs, score, flagged].some((shift) => shift?.changed),
    rows: { ...(profile && { training: profile.figures?.rows ?? profile.rows }), now: today.rows },
    inputs,
    score,
    ...(flagged && { flagged }),
  };
  return { verdict: verdictOf(found), ...found };
}

/** In the order of the model's columns. */
export function inputShifts(model: Model, { rows, inputs }: Gathered): InputShift[] {
  const { columns, profile, preparation, reading } = model;
  return inputs.map(({ tally, bins, sample }, input) => {
    const column = columns[input];
    const histogram = profile?.inputs[input];
    const isCategory = seenValues(model, input) !== undefined;
    const words = reading?.find((entry) => entry.column === column)?.words;
    const nameOf = (value: number): string =>
      words?.[value] === undefined ? String(value) : quote(words[value]);
    const shift = shiftOf(tally, rows, histogram, {
      level: LEVELS.shifts / columns.length,
      knowsGaps: preparation?.missing !== 'drop',
      isCategory,
      nameOf,
    });
    const { missing, counts, repeats } = tally;
    const observed: Observed = { rows, missing, counts, repeats, sample };
    let fault: Fault | undefined;
    let isSure = true;
    if (histogram) {
      const level = LEVELS.faults / columns.length;
      fault = faultOf(histogram, observed, { level, isCategory, hasMoved: shift.changed });
      // The rows that training dropped are not in the profile, so only an input without any value is sure.
      if (fault?.kind === 'empty' && preparation?.missing === 'drop') isSure = missing === rows;
    } else {
      ({ fault, isSure = false } = faultWithoutProfile(model, input, bins, observed) ?? {});
      if (bins.range) shift.range = { training: bins.range, ...shift.range };
    }
    if (!fault) return { column, ...shift };
    const message = faultMessage(column, fault, rows, bins, nameOf);
    return { column, ...shift, changed: shift.changed || isSure, fault: { ...fault, message } };
  });
}

interface ShiftSettings {
  /** The chance of a false alarm that it may add. */
  level: number;
  /** Whether the profile counts the missing cells of training. */
  knowsGaps: boolean;
  isCategory?: boolean;
  nameOf?: (value: number) => string;
}

function shiftOf(
  { missing, counts, min, max }: Tally,
  rows: number,
  histogram: Histogram | undefined,
  { level, knowsGaps, isCategory = false, nameOf = String }: ShiftSettings,
): Shift {
  const range = isCategory || min > max ? undefined : ([min, max] as const);
  if (!histogram)
    return { changed: false, missing: { now: missing / rows }, range: { now: range } };
  const today = { counts, missing: knowsGaps ? missing : 0 };
  const { changed, psi, before, now } = movementOf(histogram, today, level);
  const [trained, compared] = [sum(before), sum(now)];
  return {
    changed,
    psi,
    missing: { ...(knowsGaps && { training: histogram.missing / trained }), now: missing / rows },
    range: { training: histogram.range, now: range },
    bins: binLabels(histogram, isCategory, nameOf)
      .map((label, bin) => ({
        label,
        training: before[bin] / trained,
        now: now[bin] / compared || 0,
      }))
      .filter((bin) => bin.training + bin.now > 0),
  };
}

function flaggedShift(
  now: Share,
  threshold: number,
  profile: Profile | undefined,
  isFair: boolean,
): Monitoring['flagged'] {
  const share = now[0] / now[1] || 0;
  if (!profile) return { changed: false, now: share };
  const { rows, levels, score } = profile;
  // A threshold that was set after training lies between two levels, and is judged by the one that is closer to today.
  const above = firstAtLeast(levels.scores, threshold);
  const known = levels.own?.[0] === threshold ? levels.own[1] : undefined;
  const least = known ?? levels.reached[above] ?? 0;
  const most = known ?? levels.reached[above - 1] ?? rows;
  const before: Share = [clamp(share * rows, least, most), rows];
  const [small, large] = [now, before].sort((a, b) => a[0] / a[1] - b[0] / b[1]);
  const [low, high] = [small[0] / small[1], large[0] / large[1]];
  const changed =
    isFair &&
    high >= Math.max(FLAGGED_RATIO * low, low + FLAGGED_GAP) &&
    2 * chanceOfExcess(large, small, score.designEffect) <= LEVELS.flagged;
  return { changed, training: (least + most) / 2 / rows, now: share };
}

function effectsOf(model: Model, sample: Matrix): number[] | undefined {
  const before = model.profile?.contributions;
  if (!before) return undefined;
  // Another way with gaps may have been asked for than the model has.
  const { gaps } = allowedBy(model.preparation);
  const usable = indices(sample.rows).filter((row) => gaps || !hasGap(sample, row));
  const rows = selectRows({ ...sample, expected: new Float64Array(sample.rows) }, usable);
  const now = usable.length > 0 ? contributionsOf(model, rows) : undefined;
  return now?.map((contribution, input) => distanceBetween(before[input], contribution));
}
