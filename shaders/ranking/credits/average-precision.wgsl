// The precision at each positive, with tied scores forming one threshold.

fn credit(start: Point, end: Point) -> Partial {
  let found = f32(max(end.positives, 1u));
  let share = found / (found + NEGATIVE_WORTH * f32(end.negatives));
  // WGSL does not promise that x / x is 1, and a perfect ranking has to reach it.
  return creditShare(start, end, select(share, 1.0, end.negatives == 0u));
}
