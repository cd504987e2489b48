// Values that only name something, such as a row's group or its query.
import { describeValue, InputError } from '../support/errors.js';

/** Finite numbers as they are, or all as text if any is. `key` is for the message. */
export function checkNames(given: ArrayLike<unknown>, key: string): Float64Array | string[] {
  let hasText = false;
  for (let row = 0; row < given.length; row++) {
    if (typeof given[row] === 'string' && given[row] !== '') hasText = true;
    else if (!Number.isFinite(given[row])) {
      throw new InputError(
        `${key}[${row}] is ${describeValue(given[row])}, not a finite number or a name.`,
      );
    }
  }
  return hasText ? Array.from(given, String) : Float64Array.from(given, Number);
}

/** Counts the distinct values from 0, in the order in which they first appear. */
export function numberedByAppearance(values: ArrayLike<unknown>): {
  numbers: Uint32Array;
  distinct: number;
} {
  const seen = new Map<unknown, number>();
  const numbers = new Uint32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const known = seen.get(values[row]);
    numbers[row] = known ?? seen.size;
    if (known === undefined) seen.set(values[row], seen.size);
  }
  return { numbers, distinct: seen.size };
}
