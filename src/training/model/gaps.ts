// What becomes of a table's missing cells, so that a model that was trained without any can score them.
import { allowsGaps, meanOfPresent, type Missing } from '../../data/preparation/preparation.js';
import { countMissing } from '../../data/preparation/statistics.js';
import type { Column } from '../../data/table/table.js';
import type { CellOptions } from '../../data/table/target.js';
import { counted, quote } from '../../support/errors.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { phrase } from '../../support/phrases.js';
import { categoriesOf } from './categories.js';
import type { Model } from './model.js';

const FILLS: Record<Missing, string | undefined> = {
  error: undefined,
  drop: undefined,
  zero: '0',
  mean: 'the mean',
  learn: 'the value that the model has for a gap',
};

/** Settles the fills from the whole of these columns. The scorer takes any of their rows, or with `queries` all, and fills them in place. */
export function fillingScorer(
  model: Model,
  inputs: readonly Column[],
  { missing, onNotice }: CellOptions,
  queries?: ArrayLike<number | string>,
): (data: Float64Array) => Promise<Float64Array> {
  // In a query, a gap is a document that the run did not retrieve, which is the usual thing.
  const fill = queries && missing === 'learn' ? undefined : missing && FILLS[missing];
  // A category has no zero and no mean. A gap there has its own worth, or else that of an unknown value.
  const hasBlanks = FILLS[model.preparation?.missing ?? 'error'] !== undefined;
  const others = new Map(categoriesOf(model).map(({ input, other }) => [input, other]));
  const inCategory = hasBlanks ? FILLS.learn : 'the neutral worth';
  if (onNotice && fill)
    inputs.forEach((it) => noticeFills(it, (it.category && inCategory) ?? fill, onNotice));
  if (missing === model.preparation?.missing || !allowsGaps(missing))
    return (data) => model.predictAsync(data, { queries });

  const fillers = inputs.map(({ name, values }, input) => {
    const other = others.get(input);
    if (other !== undefined) return hasBlanks ? NaN : other;
    if (missing !== 'mean' || !values.includes(NaN)) return 0;
    const mean = meanOfPresent(values, name);
    const text = phrase`The model holds no mean of ${quote(name)}, so this file's was used: ${mean}.`;
    notify(onNotice, 'cells-filled', text, name);
    return mean;
  });
  return async (data) => {
    const width = inputs.length;
    const dropped: number[] = [];
    for (let row = 0, start = 0; start < data.length; row++, start += width) {
      let gaps = 0;
      for (let input = 0; input < width; input++) {
        if (!Number.isNaN(data[start + input])) continue;
        data[start + input] = fillers[input];
        gaps++;
      }
      const isDropped = gaps > 0 && missing === 'drop';
      if (isDropped) dropped.push(row);
      // Rows that stay empty are no part of their query's scale.
      if (queries && (isDropped || gaps === width)) data.fill(NaN, start, start + width);
    }
    const scores = await model.predictAsync(data, { queries });
    for (const row of dropped) scores[row] = NaN;
    return scores;
  };
}

/** A detector that has gone silent would otherwise pass for one that gives its usual score. */
function noticeFills({ name, values }: Column, fill: string, onNotice: OnNotice): void {
  const gaps = countMissing(values);
  if (gaps === 0) return;
  const text = `Filled ${counted(gaps, 'missing cell')} of ${quote(name)} with ${fill}.`;
  notify(onNotice, 'cells-filled', text, name);
}
