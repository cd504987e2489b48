import { toLabels } from '../../data/classes.js';
import { type SortedScores, sortScores } from '../../metrics/sorted-scores.js';
import { cornersOf, type Threshold } from '../../metrics/thresholds.js';
import { sum } from '../../support/arrays.js';
import { forEachContender } from '../../training/validation/contest.js';
import type { RocCurves, Point } from '../report.js';
import type { Evidence } from './evidence.js';

/** Corners that are nearer than this on every chart are not both kept. */
const STEP = 1 / 100;
/** The decades of false-positive rates that a chart may stretch over its width. */
const DECADES = 4;

export function curvesOf({ judged, validation, criteria }: Evidence): RocCurves {
  const { expected, weights, rows } = judged.dataset;
  const labels = toLabels(expected, 'A curve');
  const pooled = judged.model.probabilities !== undefined;
  const placeOf = new Uint32Array(validation?.scores.model.length ?? 0);
  if (validation) judged.places.forEach((place, at) => (placeOf[place] = at));
  const folds = validation?.folds.map((fold) => fold.rows.map((row) => placeOf[row]));
  const inFold = (scores: Float64Array, some: readonly number[]): Point[] => {
    const pick = (values: ArrayLike<number>): number[] => some.map((row) => values[row]);
    const own = weights && new Float64Array(pick(weights));
    return rocOf(sortScores(new Float64Array(pick(scores)), new Uint8Array(pick(labels)), own));
  };
  const roc = forEachContender(criteria, (contender) => {
    const { scores, probabilities } = judged[contender];
    // A baseline is not pooled, since that can put its curve far below its figure.
    const common = contender === 'model' ? probabilities : undefined;
    const curve =
      !folds || common
        ? rocOf(sortScores((folds && common) ?? scores, labels, weights))
        : thinned(averaged(folds.map((some) => inFold(scores, some))), (point) => point);
    return curve.map(([rate, recall]): Point => [rounded(rate), rounded(recall)]);
  });
  const positives = weights ? sum(weights.filter((_, row) => labels[row] === 1)) : sum(labels);
  return { pooled, prevalence: positives / (weights ? sum(weights) : rows), roc };
}

/** The thresholds that shape the charts: a few hundred at most, from flagging no row to flagging all. */
export function thinnedCorners(sorted: SortedScores): Threshold[] {
  return thinned(cornersOf(sorted), pointOf);
}

function rocOf(sorted: SortedScores): Point[] {
  return thinnedCorners(sorted).map(pointOf);
}

function pointOf({ falsePositiveRate, recall }: Threshold): Point {
  return [falsePositiveRate, recall];
}

function thinned<Corner>(corners: readonly Corner[], place: (corner: Corner) => Point): Corner[] {
  const travel = (corner: Corner): number => {
    const [rate, recall] = place(corner);
    return recall + rate + Math.log10(rate + 10 ** -DECADES) / DECADES;
  };
  const kept: Corner[] = [];
  for (const corner of corners) {
    const from = kept.at(-2);
    if (from && travel(corner) - travel(from) <= STEP) kept.pop();
    kept.push(corner);
  }
  return kept;
}

/** The folds' mean recall at each false-positive rate. Its area is their mean AUC. */
function averaged(curves: readonly Point[][]): Point[] {
  const rates = [...new Set(curves.flat().map(([rate]) => rate))].sort((a, b) => a - b);
  const mean = (rate: number, top: boolean): Point => [
    rate,
    sum(curves.map((curve) => recallAt(curve, rate, top))) / curves.length,
  ];
  return rates.flatMap((rate) => [mean(rate, false), mean(rate, true)]);
}

/** Where a curve rises straight up at `rate`, it has a bottom and a `top` there. */
function recallAt(curve: readonly Point[], rate: number, top: boolean): number {
  const next = curve.findIndex(([own]) => (top ? own > rate : own >= rate));
  if (next <= 0) return next === 0 ? 0 : 1;
  const [[fromRate, from], [toRate, to]] = [curve[next - 1], curve[next]];
  return from + ((to - from) * (rate - fromRate)) / (toRate - fromRate);
}

function rounded(rate: number): number {
  return Number(rate.toPrecision(5));
}
