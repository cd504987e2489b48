import { toLabels } from '../../data/classes.js';
import { type Dataset, selectRows } from '../../data/dataset.js';
import { kindOf } from '../../models/kinds.js';
import type { Explanation } from '../../models/reasons/explain.js';
import { indices } from '../../support/arrays.js';
import type { Model } from '../../training/model/model.js';
import { labelOf } from '../../training/model/term-lines.js';
import type { Mistake } from '../report.js';
import type { Evidence } from './evidence.js';

const REASONS = 3;

/** The largest errors, or for two classes or for queries the highest negatives and the lowest positives. */
export function largestErrorsOf({ model, all, criteria }: Evidence, count: number): Mistake[] {
  if (count === 0) return [];
  const { dataset, scores, places } = all;
  const { expected, queries } = dataset;
  const worst = (rows: Uint32Array, error: (row: number) => number, most: number): number[] => [
    ...rows.sort((a, b) => error(b) - error(a)).subarray(0, most),
  ];
  const rows = indices(dataset.rows);
  let chosen: number[];
  if (criteria.classes || queries) {
    const labels = queries
      ? expected.map((grade) => Number(grade > 0))
      : toLabels(expected, 'A mistake');
    const [negatives, positives] = [0, 1].map((label) =>
      rows.filter((row) => labels[row] === label),
    );
    const missed = worst(positives, (row) => -scores[row], Math.floor(count / 2));
    chosen = [...worst(negatives, (row) => scores[row], count - missed.length), ...missed];
  } else chosen = worst(rows, (row) => Math.abs(scores[row] - expected[row]), count);

  const { values, inputs } = selectRows(dataset, chosen);
  const explained = kindOf(model).code ? [] : reasonsFor(model, dataset, chosen);
  return chosen.map((row, at) => ({
    row: places[row] + 1,
    target: expected[row],
    score: scores[row],
    reasons: (explained[at]?.parts ?? [])
      .map((part, input) => {
        const value = values[at * inputs + input];
        const isLabel = model.preparation?.inputs[input].category && !Number.isNaN(value);
        const shown = isLabel ? labelOf(model, input, value) : storable(value);
        return { name: model.columns[input], value: shown, part };
      })
      .filter(({ part }) => part !== 0)
      .sort((a, b) => Math.abs(b.part) - Math.abs(a.part))
      .slice(0, REASONS),
  }));
}

function reasonsFor(model: Model, dataset: Dataset, chosen: readonly number[]): Explanation[] {
  const { queries } = dataset;
  if (!queries) return model.explain(selectRows(dataset, chosen).values);
  // A row is scaled among the others of its query.
  const wanted = new Set(chosen.map((row) => queries[row]));
  const members = indices(dataset.rows).filter((row) => wanted.has(queries[row]));
  const rows = selectRows(dataset, members);
  const reasons = model.explain(rows.values, rows);
  return chosen.map((row) => reasons[members.indexOf(row)]);
}

function storable(value: number): number | string {
  if (Number.isFinite(value)) return value;
  return Number.isNaN(value) ? 'missing' : String(value);
}
