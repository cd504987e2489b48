// The share of the allowed negatives that lie below each positive. Their weight is
// ALLOWED + ALLOWED_FRACTION, and tied rows are spread evenly along their line.

// The share that is left after these.
fn leftAfter(negatives: u32) -> f32 {
  let left = (f32(i32(ALLOWED) - i32(negatives)) + ALLOWED_FRACTION) / (f32(ALLOWED) + ALLOWED_FRACTION);
  return select(left, 1.0, negatives == 0u);
}

fn credit(start: Point, end: Point) -> Partial {
  let before = max(leftAfter(start.negatives), 0.0);
  let after = leftAfter(end.negatives);
  let cutShort = before * before / max(before - after, 1e-30f);
  return creditShare(start, end, select(before + after, cutShort, after < 0) / 2);
}
