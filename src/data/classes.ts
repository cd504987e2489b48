import { InputError } from '../support/errors.js';

/** Whether the targets take exactly two values. */
export function hasTwoClasses(expected: ArrayLike<number>): boolean {
  return firstDistinct(expected).length === 2;
}

/** 1 for each row with the larger of the two target values, else 0. `purpose` is for the message. */
export function toLabels(expected: ArrayLike<number>, purpose: string): Uint8Array {
  const distinct = firstDistinct(expected);
  if (distinct.length < 2) {
    throw new InputError(`${purpose} needs two classes, but every target is ${distinct[0]}.`);
  }
  if (distinct.length > 2) {
    throw new InputError(
      `${purpose} needs two classes, but the targets include ${distinct.join(', ')}. ` +
        'For a numeric target, use the metric distance.',
    );
  }
  const positive = Math.max(...distinct);
  const labels = new Uint8Array(expected.length);
  for (let row = 0; row < labels.length; row++) labels[row] = +(expected[row] === positive);
  return labels;
}

function firstDistinct(values: ArrayLike<number>): number[] {
  let second = 1;
  while (second < values.length && values[second] === values[0]) second++;
  if (second >= values.length) return values.length > 0 ? [values[0]] : [];
  const [one, other] = [values[0], values[second]];
  for (let row = second + 1; row < values.length; row++) {
    // A sum, because a branch on the class would be mispredicted at every other row.
    if (+(values[row] === one) + +(values[row] === other) === 0) return [one, other, values[row]];
  }
  return [one, other];
}
