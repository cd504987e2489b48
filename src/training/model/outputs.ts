import { batchesOf } from '../../data/batches/batches.js';
import { mapBatches, mapValues, Results } from '../../data/batches/pile.js';
import { hasTwoClasses } from '../../data/classes.js';
import type { Targets } from '../../data/dataset.js';
import { listsOf } from '../../data/queries.js';
import { asRows } from '../../data/table/columns.js';
import type { Predictions } from '../../data/table/predictions.js';
import type { Column } from '../../data/table/table.js';
import type { CellOptions } from '../../data/table/target.js';
import { measureThreshold, type Threshold, thresholdLabels } from '../../metrics/thresholds.js';
import { indices } from '../../support/arrays.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { fillingScorer } from './gaps.js';
import { type Model, probabilitiesOf } from './model.js';

/** Rows explained at a time, which bounds the objects that are alive at once. */
const BATCH = 8192;

interface RawRows {
  readonly data: Float64Array;
  readonly queries?: ArrayLike<number | string>;
}

/** Each row's score, and with `explain` its reasons. With `queries`, the columns have to be in memory. */
export async function scoreColumns(
  model: Model,
  inputs: readonly Column[],
  settings: CellOptions & { explain?: boolean },
  queries?: RawRows['queries'],
): Promise<Pick<Predictions, 'scores' | 'reasons'>> {
  const score = fillingScorer(model, inputs, settings, queries);
  const results = new Results<Float64Array[]>(inputs[0].values);
  let base = NaN;
  for (const batch of batchesOf(...inputs.map(({ values }) => values))) {
    const data = asRows(batch.slice(0, -1) as Float64Array[]);
    const scores = await score(data);
    const reasons = settings.explain ? reasonsOf(model, scores, { data, queries }) : undefined;
    base = reasons?.base ?? base;
    results.add([scores, ...(reasons?.parts ?? [])]);
  }
  const [scores, ...values] = results.finish();
  const parts = values.map((own, input) => ({ column: model.columns[input], values: own }));
  return { scores, reasons: settings.explain ? { base, parts } : undefined };
}

/** What the model can say of rows beside their scores. */
export function beyondScores(
  model: Model,
  scores: Float64Array,
  reasons: Predictions['reasons'],
  onNotice?: OnNotice,
): Pick<Predictions, 'probabilities' | 'flagged' | 'reasons'> {
  const { calibration, threshold, typical, preparation } = model;
  if (reasons && !typical && preparation?.scale !== 'rank' && preparation?.missing !== 'mean') {
    notify(
      onNotice,
      'threshold',
      'This model holds no typical row, so the parts are measured from a row of zeros. ' +
        'One that is trained with --auto or a threshold holds one.',
    );
  }
  return {
    ...(calibration && {
      probabilities: mapBatches([scores], (batch) => [probabilitiesOf(model, batch)])[0],
    }),
    ...(threshold !== undefined && {
      flagged: mapValues(scores, (score) =>
        Number.isNaN(score) ? NaN : Number(score >= threshold),
      ),
    }),
    ...(reasons && { reasons }),
  };
}

/** What the model's own threshold does. Rows of one class will do, such as a day of clean traffic. */
export function measureStored(
  { threshold }: Model,
  scores: Float64Array,
  targets: Targets,
): Threshold | undefined {
  const { expected, weights } = targets;
  if (threshold === undefined) return undefined;
  const areLabels = expected.every((target) => target === 0 || target === 1);
  if (!areLabels && !hasTwoClasses(expected)) return undefined;
  return measureThreshold(
    threshold,
    scores,
    areLabels ? expected : thresholdLabels(targets),
    weights,
  );
}

function reasonsOf(
  model: Model,
  scores: Float64Array,
  rows: RawRows,
): { base: number; parts: Float64Array[] } {
  const parts = model.columns.map(() => new Float64Array(scores.length));
  let base = NaN;
  for (const { places, data, queries } of stretchesOf(rows, model.columns.length)) {
    model.explain(data, { queries }).forEach((reason, at) => {
      const row = places[at];
      base = reason.base;
      parts.forEach((values, input) => {
        values[row] = Number.isNaN(scores[row]) ? NaN : reason.parts[input];
      });
    });
  }
  return { base, parts };
}

/** A stretch keeps each query whole, since a row is scaled among the others of its query. */
function* stretchesOf(
  { data, queries }: RawRows,
  inputs: number,
): Generator<RawRows & { places: Uint32Array }> {
  const lists = queries && listsOf(queries);
  const order = lists?.rows ?? indices(data.length / inputs);
  for (let first = 0, end = 0; first < order.length; first = end) {
    end = Math.min(first + BATCH, order.length);
    if (lists) end = lists.starts[lists.listOf[order[end - 1]] + 1];
    const places = order.subarray(first, end);
    const own = new Float64Array(places.length * inputs);
    places.forEach((row, at) =>
      own.set(data.subarray(row * inputs, (row + 1) * inputs), at * inputs),
    );
    yield { places, data: own, queries: lists && places.map((row) => lists.listOf[row]) };
  }
}
