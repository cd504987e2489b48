import {
  assessTable,
  type Column,
  InputError,
  type Model,
  type Predictions,
  predictTable,
  type Table,
  type TargetOptions,
} from 'wowa-gpu';
import { cellOf, someRows } from './tables.js';

/** Columns such as a file's name, which tell the user what a row is. */
const MOST_KEYS = 2;

export type RowOptions = TargetOptions & { query?: string };

export type RowFilter = 'all' | 'flagged' | 'mistakes' | 'falseAlarms' | 'misses';
export type RowOrder = 'query' | 'highest' | 'lowest' | 'file' | 'error' | 'worst';

export interface RowQuery {
  filter: RowFilter;
  order: RowOrder;
  threshold?: number;
}

export interface RowsView {
  /** What `place` counts. */
  unit: Table['unit'];
  keys: string[];
  target?: 'classes' | 'numbers' | 'grades';
  /** Whether scores only compare within a query. */
  byQuery: boolean;
  calibrated: boolean;
}

export interface ScoredRow {
  /** Counted from 0. */
  row: number;
  /** Where it is in the file. */
  place: number;
  keys: string[];
  score: number;
  probability?: number;
  /** For two classes, 1 or 0. NaN where it is not known. */
  target: number;
}

export interface RowPage {
  /** How many rows pass the filter. */
  total: number;
  first: number;
  rows: ScoredRow[];
}

export interface Reasons extends ScoredRow {
  base: number;
  parts: { column: string; cell?: string; part: number }[];
}

const FILTERS: Record<RowFilter, (flagged: boolean, target: number) => boolean> = {
  all: () => true,
  flagged: (flagged) => flagged,
  mistakes: (flagged, target) => target === Number(!flagged),
  falseAlarms: (flagged, target) => flagged && target === 0,
  misses: (flagged, target) => !flagged && target === 1,
};

/** Every row of a table with its score. The page only ever gets the few rows that are in sight. */
export class ScoredRows {
  readonly view: RowsView;
  readonly #orders = new Map<RowOrder, Uint32Array>();
  #listed: { query: string; rows: Uint32Array } | undefined;

  private constructor(
    readonly model: Model,
    readonly table: Table,
    readonly options: RowOptions,
    readonly predictions: Predictions,
    readonly targets: KnownTargets | undefined,
  ) {
    this.view = {
      unit: table.unit,
      keys: this.#keys.map(({ name }) => name),
      target: targets?.kind,
      byQuery: this.#queries !== undefined,
      calibrated: predictions.probabilities !== undefined,
    };
  }

  static async of(model: Model, table: Table, options: RowOptions): Promise<ScoredRows> {
    const { missing, na, query } = options;
    const predictions = await predictTable(model, table, { missing, na, query });
    return new ScoredRows(
      model,
      table,
      options,
      predictions,
      await targetsOf(model, table, options),
    );
  }

  page(query: RowQuery, from: number, count: number): RowPage {
    const listed = this.#list(query);
    const first = Math.max(0, Math.min(from, listed.length - count));
    const rows = Array.from(listed.subarray(first, first + count), (row) => this.#describe(row));
    return { total: listed.length, first, rows };
  }

  async explain(row: number): Promise<Reasons> {
    const { model, table, options } = this;
    const asked = { missing: options.missing, na: options.na, query: options.query, explain: true };
    const queries = this.#queries;
    // A row is scaled among the others of its query.
    const rows = queries
      ? [...queries.values.keys()].filter(
          (other) => cellOf(queries, other) === cellOf(queries, row),
        )
      : [row];
    // The carried columns have their cells as they were typed.
    const columns = table.columns.map((it) => (it.name === queries?.name ? queries : it));
    const { reasons } = await predictTable(model, someRows({ ...table, columns }, rows), asked);
    const parts = (reasons?.parts ?? []).map(({ column, values }) => {
      const source = columnCalled(table.columns, column);
      return { column, cell: source && cellOf(source, row), part: values[rows.indexOf(row)] };
    });
    return { ...this.#describe(row), base: reasons?.base ?? NaN, parts };
  }

  get #queries(): Column | undefined {
    const name = this.options.query ?? this.model.queryColumn;
    return name === undefined ? undefined : columnCalled(this.predictions.carried, name);
  }

  get #keys(): Column[] {
    const named = this.predictions.carried.filter(
      ({ kind }) => kind === 'text' || kind === 'identifier',
    );
    return [...new Set([this.#queries ?? [], named].flat())].slice(0, MOST_KEYS);
  }

  #describe(row: number): ScoredRow {
    const { scores, probabilities } = this.predictions;
    return {
      row,
      place: this.table.places[row],
      keys: this.#keys.map((column) => cellOf(column, row)),
      score: scores[row],
      probability: probabilities?.[row],
      target: this.targets?.values[row] ?? NaN,
    };
  }

  #list({ filter, order, threshold = Infinity }: RowQuery): Uint32Array {
    if (filter === 'all' && order !== 'worst') return this.#sorted(order);
    const query = [filter, order, threshold].join();
    if (this.#listed?.query === query) return this.#listed.rows;
    const { scores } = this.predictions;
    const [passes, targets] = [FILTERS[filter], this.targets?.values];
    const rows = this.#sorted(order === 'worst' ? 'file' : order).filter((row) =>
      passes(scores[row] >= threshold, targets?.[row] ?? NaN),
    );
    if (order === 'worst')
      sortBy(
        rows,
        scores.map((score, row) => (score - threshold) * (2 * (targets?.[row] ?? NaN) - 1)),
      );
    this.#listed = { query, rows };
    return rows;
  }

  #sorted(order: Exclude<RowOrder, 'worst'>): Uint32Array {
    const known = this.#orders.get(order);
    if (known) return known;
    const { scores } = this.predictions;
    const keyOf = {
      query: (score: number) => -score,
      highest: (score: number) => -score,
      lowest: (score: number) => score,
      file: () => 0,
      error: (score: number, row: number) => -Math.abs(score - (this.targets?.values[row] ?? NaN)),
    }[order];
    const rows = new Uint32Array(scores.length).map((_, row) => row);
    sortBy(rows, scores.map(keyOf));
    if (order === 'query' && this.#queries) groupBy(rows, this.#queries);
    this.#orders.set(order, rows);
    return rows;
  }
}

/** Rows without a key come last, and equal ones stay in the order of the file. */
function sortBy(rows: Uint32Array, keys: Float64Array): void {
  const known = keys.map((key) => (Number.isNaN(key) ? Number.MAX_VALUE : key));
  rows.sort((a, b) => known[a] - known[b] || a - b);
}

/** Brings the rows of each query together, with the queries as in the file. Within each, the order stays. */
function groupBy(rows: Uint32Array, queries: Column): void {
  const firsts = new Map<string, number>();
  const places = queries.values.map((_, row) => {
    const name = cellOf(queries, row);
    if (!firsts.has(name)) firsts.set(name, row);
    return firsts.get(name) ?? row;
  });
  rows.sort((a, b) => places[a] - places[b]);
}

interface KnownTargets {
  kind: RowsView['target'];
  values: Float64Array;
}

/** New rows often have no target, and are still worth listing. */
async function targetsOf(
  model: Model,
  table: Table,
  options: RowOptions,
): Promise<KnownTargets | undefined> {
  try {
    const { expected, tableRows, threshold, queries } = await assessTable(model, table, options);
    const highest = expected.reduce((a, b) => Math.max(a, b));
    const values = new Float64Array(table.rows).fill(NaN);
    expected.forEach(
      (value, at) => (values[tableRows[at]] = threshold ? Number(value === highest) : value),
    );
    if (queries) return { kind: 'grades', values };
    // Rows of one class choose no threshold.
    const areLabels = expected.every((value) => value === 0 || value === 1);
    return { kind: threshold || areLabels ? 'classes' : 'numbers', values };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function columnCalled(columns: readonly Column[], wanted: string): Column | undefined {
  return (
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => looseName(name) === looseName(wanted))
  );
}

function looseName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}
