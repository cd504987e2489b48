import { randomStream } from '../../src/support/random.js';

/** Rows in which a and b matter together, the third input turns, and the fourth is a category. */
export function flexibleRows(rows) {
  const random = randomStream(rows, 'flexible');
  const data = Array.from({ length: rows }, () => [
    random(),
    random(),
    3 * random(),
    Math.floor(4 * random()),
  ]);
  const expected = data.map(([a, b, c, shop]) => {
    const logOdds = 16 * (a - 0.5) * (b - 0.5) - 2 * Math.abs(c - 1.5) + [1, 3, 0, 2][shop];
    return Number(random() < 1 / (1 + Math.exp(-logOdds)));
  });
  return { data, expected };
}
