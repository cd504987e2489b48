import { toLabels } from '../../data/classes.js';
import { selectRows } from '../../data/dataset.js';
import { kindOf } from '../../models/kinds.js';
import { indices } from '../../support/arrays.js';
import { labelOf } from '../../training/model/term-lines.js';
import type { Mistake } from '../report.js';
import type { Evidence } from './evidence.js';

const REASONS = 3;

/** The largest errors, or for two classes the highest negatives and the lowest positives. */
export function largestErrorsOf({ model, all, criteria }: Evidence, count: number): Mistake[] {
  if (count === 0) return [];
  const { dataset, scores, places } = all;
  const { expected } = dataset;
  const worst = (rows: Uint32Array, error: (row: number) => number, most: number): number[] => [
    ...rows.sort((a, b) => error(b) - error(a)).subarray(0, most),
  ];
  const rows = indices(dataset.rows);
  let chosen: number[];
  if (criteria.classes) {
    const labels = toLabels(expected, 'A mistake');
    const [negatives, positives] = [0, 1].map((label) =>
      rows.filter((row) => labels[row] === label),
    );
    const missed = worst(positives, (row) => -scores[row], Math.floor(count / 2));
    chosen = [...worst(negatives, (row) => scores[row], count - missed.length), ...missed];
  } else chosen = worst(rows, (row) => Math.abs(scores[row] - expected[row]), count);

  const { values, inputs } = selectRows(dataset, chosen);
  const explained = kindOf(model).code ? [] : model.explain(values);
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

function storable(value: number): number | string {
  if (Number.isFinite(value)) return value;
  return Number.isNaN(value) ? 'missing' : String(value);
}
