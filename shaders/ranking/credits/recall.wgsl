// Counts the positives that are flagged with no more than the ALLOWED weight of negatives.

fn credit(start: Point, end: Point) -> Partial {
  return Partial(select(0u, end.positives - start.positives, end.negatives <= ALLOWED), 0u);
}
