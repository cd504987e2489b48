import type { Random } from '../support/random.js';
import { hasTwoClasses, toLabels } from './classes.js';
import { type Dataset, selectRows, type Targets } from './dataset.js';

/**
 * About `count` of the rows, in their order, or all of them if there are no more. Each of two classes
 * gets half the room, so a rare one stays whole. A row's weight grows by as much as its class was
 * thinned, so every metric keeps its meaning. A heavy row is the likelier to be kept. With the same
 * stream, a larger sample holds a smaller one.
 */
export function thinRows(dataset: Dataset, count: number, random: Random): Dataset {
  if (dataset.rows <= count) return dataset;
  const { chosen, weights } = thinnedRows(dataset, count, random);
  return { ...selectRows(dataset, chosen), weights };
}

/** The numbers of the rows that {@link thinRows} keeps, and their weights. */
export function thinnedRows(
  { expected, weights }: Targets,
  count: number,
  random: Random,
): { chosen: number[]; weights: Float64Array } {
  const rows = expected.length;
  const classes = hasTwoClasses(expected) ? toLabels(expected, '') : new Uint8Array(rows);
  const sizes = new Float64Array(2);
  const totals = new Float64Array(2);
  for (let row = 0; row < rows; row++) {
    sizes[classes[row]]++;
    totals[classes[row]] += weights ? weights[row] : 1;
  }
  // The weight that one kept row of each class stands for.
  const strides = sizes.map((size, at) => {
    const room = Math.max(count / 2, count - sizes[1 - at]);
    return size <= room ? 0 : totals[at] / room;
  });
  const chosen: number[] = [];
  const raised: number[] = [];
  for (let row = 0; row < rows; row++) {
    const weight = weights ? weights[row] : 1;
    const stride = strides[classes[row]];
    if (random() * stride >= weight) continue;
    chosen.push(row);
    raised.push(Math.max(weight, stride));
  }
  return { chosen, weights: Float64Array.from(raised) };
}
