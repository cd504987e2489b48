// What decides the folds of each row: its group, its time or its fold label.
import * as v from 'valibot';
import { counted, describeValue, InputError } from '../../support/errors.js';
import { satisfying } from '../../support/schema.js';
import type { Dataset } from '../dataset.js';
import { checkNames, numberedByAppearance } from '../names.js';

/** How rows go into folds. Give at most one. Without any, each class is spread evenly over the folds. */
export interface SplitOptions {
  /** One for each row. The rows of a group are never on both sides of a fold. */
  groups?: ArrayLike<number | string>;
  /** One for each row. Each fold is tested on rows that are later than all that it trained on. */
  times?: ArrayLike<number | Date>;
  /** One for each row: the fold in which it is held out. A row labelled −1 is always trained on. */
  foldLabels?: ArrayLike<number | string>;
}

type SplitKey = keyof SplitOptions;

const list = <T>(): v.OptionalSchema<v.GenericSchema<ArrayLike<T>>, undefined> =>
  v.optional(
    satisfying<ArrayLike<T>>(
      'an array with one value for each row',
      (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value),
    ),
  );

export const splitEntries = {
  groups: list<number | string>(),
  times: list<number | Date>(),
  foldLabels: list<number | string>(),
};

/** The rows with whichever key was given, as numbers. */
export function withSplitKeys(dataset: Dataset, options: SplitOptions): Dataset {
  const [key, other] = (Object.keys(splitEntries) as SplitKey[]).filter((name) => options[name]);
  if (other) {
    throw new InputError(`The options "${key}" and "${other}" each decide the folds. Give one.`);
  }
  const given = key && options[key];
  if (!given) return dataset;
  if (given.length !== dataset.rows) {
    throw new InputError(
      `"${key}" has ${counted(given.length, 'value')}, for ${counted(dataset.rows, 'row')}.`,
    );
  }
  return { ...dataset, [key]: key === 'times' ? toTimes(given) : toNames(given, key) };
}

function toTimes(given: ArrayLike<unknown>): Float64Array {
  return Float64Array.from(given, (value, row) => {
    const time = value instanceof Date ? value.getTime() : value;
    if (Number.isFinite(time)) return Number(time);
    throw new InputError(`times[${row}] is ${describeValue(time)}, not a finite number or a Date.`);
  });
}

/** Numbers stay as they are. If there is text, the names are counted from 1 as they appear. */
function toNames(given: ArrayLike<unknown>, key: SplitKey): Float64Array {
  const names = checkNames(given, key);
  if (names instanceof Float64Array) return names;
  // Fold numbers that were read as text keep their order, and −1 its meaning.
  if (key === 'foldLabels' && names.every((name) => /^(0|-?[1-9]\d{0,8})$/.test(name))) {
    return Float64Array.from(names, Number);
  }
  return Float64Array.from(numberedByAppearance(names).numbers, (number) => number + 1);
}
