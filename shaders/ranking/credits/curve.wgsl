// A ranking metric is a sum over the straight lines of the ROC curve. Its file defines
// credit(start, end), which has to be 0 where no positive is flagged.

// The weight of each class that a threshold flags.
struct Point {
  positives: u32,
  negatives: u32,
}

// Credits the line's positives with a share from 0 to 1 each, in fixed point.
fn creditShare(start: Point, end: Point, share: f32) -> Partial {
  return multiply(end.positives - start.positives, u32(saturate(share) * f32(FULL_SHARE)));
}
