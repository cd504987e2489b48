// Counts each negative below a positive twice, and each that ties with it once.

fn credit(start: Point, end: Point) -> Partial {
  return multiply(end.positives - start.positives, 2u * NEGATIVES - start.negatives - end.negatives);
}
