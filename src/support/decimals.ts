/** The number of fewest digits that is above `low` and at most `high`. Of several, the most central. */
export function shortestBetween(low: number, high: number): number {
  if (low < 0 && high >= 0) return 0;
  const middle = low / 2 + high / 2;
  for (let digits = 1; digits <= 17; digits++) {
    const nearest = Number(middle.toPrecision(digits));
    if (nearest > low && nearest <= high) return nearest;
    // The middle may have been rounded to the end that is left out.
    if (Number(high.toPrecision(digits)) === high) break;
  }
  return high;
}

/** Never 0% or 100% for a share that is not. */
export function percentOf(share: number): string {
  const rounded = Number((100 * share).toPrecision(3));
  return rounded === 100 && share < 1 ? '>99.9%' : `${rounded}%`;
}
