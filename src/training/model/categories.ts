// How a trained model reads the cells of its categories.
import type { Rows } from '../../data/dataset.js';
import { placeOf } from '../../data/preparation/curve.js';
import { cellText, type Column } from '../../data/table/table.js';
import { numbered } from '../../data/table/words.js';
import { type CategoryReading, numberedRows, type WordRows } from '../../data/word-rows.js';
import { counted, quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import type { Preparation } from '../../data/preparation/preparation.js';
import type { ColumnReading } from '../../data/table/reading.js';

const EXAMPLES = 3;

interface Reader {
  readonly columns: readonly string[];
  readonly preparation?: Preparation;
  readonly na?: readonly string[];
  readonly reading?: readonly ColumnReading[];
}

export interface ModelCategory extends CategoryReading {
  /** The numbers of the values that training saw, in rising order. */
  readonly seen: readonly number[];
  readonly other: number;
}

export function categoriesOf({ columns, preparation, na = [], reading }: Reader): ModelCategory[] {
  return (preparation?.inputs ?? []).flatMap(({ category, codes }, input) => {
    if (!category || !codes) return [];
    const own = reading?.find(({ column }) => column === columns[input]);
    let other = -1;
    while (placeOf(codes.from, other) >= 0) other--;
    const markers = [...na, ...(own?.na ?? [])];
    return { input, markers, words: own?.words, seen: codes.from, other };
  });
}

/** The rows with the model's numbers in place of its categories' words. */
export function rowsFor(model: Reader, data: WordRows): Rows {
  return numberedRows(data, categoriesOf(model));
}

/** A table's column in the model's numbers, with a notice of the values that training never saw. */
export function readCategory(
  column: Column,
  { words, seen, other }: ModelCategory,
  onNotice?: OnNotice,
): Column {
  const read = numbered(column, words, other);
  const examples = new Set<string>();
  let count = 0;
  read.values.forEach((value, row) => {
    if (Number.isNaN(value) || placeOf(seen, value) >= 0) return;
    count++;
    if (examples.size < EXAMPLES) examples.add(quote(cellText(column, row)));
  });
  if (count > 0) {
    const text =
      `In ${counted(count, 'row')}, ${quote(column.name)} has a value that training never saw, ` +
      `such as ${[...examples].join(', ')}. Such a value gets the neutral worth.`;
    notify(onNotice, 'unseen-values', text, column.name);
  }
  return read;
}
