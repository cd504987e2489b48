// The exact ROC curve of one individual, whichever class the anchors are. Weights are u64, so that
// sums are exact in any order and a light row still counts beside one that is 1e15 times heavier.
//
// The anchors cut the scores into slots: 2k lies just under anchor k, and 2k + 1 ties with it.
// Point i of the curve flags the rows from slot i up. So point 0 flags all, and the last one none.

import { sortAnchors, weighAnchors } from './anchors';
import {
  anchorsOf,
  bandsBytes,
  rowsOf,
  scoresOf,
  splitIntoBands,
  totalOf,
  weightsOf,
} from './bands';
import { addTo, copiesBytes, tallyBand } from './tally';

// The curve in hand.
export let lastPoint: i32 = 0;
/** The weight under each anchor. */
let anchorsBelow: usize = 0;
let anchorsTotal: i64 = 0;
/** The weight of the other rows in each slot, and in the end that from each slot up. */
let slots: usize = 0;

export function curveBytes(rows: i32, anchors: i32): usize {
  return (
    bandsBytes<u64>(rows, anchors) + 8 * (anchors + 1) + 16 * (anchors + 1) + copiesBytes(rows)
  );
}

/** The weight of the anchors that a point flags. */
export function anchorsAt(point: i32): f64 {
  return <f64>(anchorsTotal - load<i64>(anchorsBelow + 8 * (point >> 1)));
}

/** The weight of the other rows that a point flags. */
export function othersAt(point: i32): f64 {
  return <f64>load<i64>(slots + 8 * point);
}

export function traceCurve(
  scores: usize,
  weights: usize,
  rows: i32,
  anchors: i32,
  workspace: usize,
): void {
  anchorsBelow = workspace + bandsBytes<u64>(rows, anchors);
  slots = anchorsBelow + 8 * (anchors + 1);
  const copies = slots + 16 * (anchors + 1);
  const bands = splitIntoBands<u64>(scores, weights, rows, anchors, workspace);
  // A band's lowest slot is the highest one of the band before.
  let lowest = slots;
  let weightBelow = anchorsBelow;
  store<u64>(lowest, 0);
  store<u64>(weightBelow, 0);
  for (let band = 0; band < bands; band++) {
    if (anchorsOf(band) === 0) {
      addTo(lowest, totalOf<u64>(band));
      continue;
    }
    const own = weightsOf<u64>(band);
    sortAnchors(scoresOf(band), rowsOf(band), anchorsOf(band), workspace);
    const last = weighAnchors<u64>(own, anchorsOf(band), weightBelow, load<u64>(weightBelow));
    memory.fill(lowest + 8, 0, 4 * last);
    tallyBand(scoresOf(band), own, rowsOf(band), anchorsOf(band), lowest, copies);
    lowest += 4 * last;
    weightBelow += 2 * last;
  }
  anchorsTotal = load<i64>(weightBelow);
  lastPoint = <i32>((lowest - slots) >> 3) + 1;
  sumDownwards(slots, lowest);
}

function sumDownwards(first: usize, highest: usize): void {
  let weight = load<u64>(highest);
  store<u64>(highest, 0, 8);
  for (let slot = highest - 16; slot >= first; slot -= 16) {
    weight += load<u64>(slot, 8);
    store<u64>(slot, weight, 8);
    weight += load<u64>(slot);
    store<u64>(slot, weight);
  }
}
