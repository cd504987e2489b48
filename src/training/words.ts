// Training takes a category as numbers, so the words of rows that are arrays are numbered first.
import { asCategory, holdsBooleans } from '../data/table/categories.js';
import { matchName } from '../data/table/names.js';
import type { ColumnReading } from '../data/table/reading.js';
import { arrayRows, columnIn, holdsWords, numberedRows } from '../data/word-rows.js';
import { columnNames } from './model/model.js';
import type { TrainSettings } from './options.js';

type Worded = Pick<
  TrainSettings,
  'data' | 'columns' | 'flexible' | 'categories' | 'reading' | 'na' | 'queries'
>;

/** The settings with rows of numbers. Each input that has words is in `reading` and in `categories`. */
export function withNumberedWords<Settings extends Worded>(settings: Settings): Settings {
  const { categories = [], na = [] } = settings;
  const flexible = settings.flexible && !settings.queries;
  const rows = flexible || categories.length > 0 ? arrayRows(settings.data) : undefined;
  const columns = rows ? columnNames(settings.columns, rows[0].length) : (settings.columns ?? []);
  const named = categories.flatMap((name) => matchName(columns, name));
  const reading = new Map<string, ColumnReading>(settings.reading?.map((it) => [it.column, it]));
  const found = columns.flatMap((name, input) => {
    const own = reading.get(name);
    const markers = [...na, ...(own?.na ?? [])];
    if (own?.words) return { input, markers, words: own.words };
    if (!rows || !(flexible || named.includes(input)) || !holdsWords(rows, input)) return [];
    const column = columnIn(rows, input, name, markers);
    if (!named.includes(input) && column.kind !== 'text' && !holdsBooleans(column)) return [];
    const words = asCategory(column).category?.words;
    if (words) reading.set(name, { column: name, ...own, words });
    return { input, markers, words };
  });
  if (found.length === 0) return settings;
  const added = found.filter(({ input }) => !named.includes(input));
  return {
    ...settings,
    data: numberedRows(settings.data, found),
    categories: [...categories, ...added.map(({ input }) => columns[input])],
    ...(reading.size > 0 && { reading: [...reading.values()] }),
  };
}
