// The positives that are still missed where their share falls to that of the flagged negatives.

// The share missed less the share flagged, times the weights of both classes.
fn excess(point: Point) -> f32 {
  return f32(POSITIVES - point.positives) * f32(NEGATIVES) - f32(point.negatives) * f32(POSITIVES);
}

fn credit(start: Point, end: Point) -> Partial {
  let before = excess(start);
  let after = excess(end);
  return creditShare(start, end, select(-after / max(before - after, 1.0), 1.0, before <= 0));
}
