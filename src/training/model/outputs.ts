import { hasTwoClasses } from '../../data/classes.js';
import type { Targets } from '../../data/dataset.js';
import { listsOf } from '../../data/queries.js';
import type { Predictions } from '../../data/table/predictions.js';
import { measureThreshold, type Threshold, thresholdLabels } from '../../metrics/thresholds.js';
import { indices } from '../../support/arrays.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { type Model, probabilitiesOf } from './model.js';

/** Rows explained at a time, which bounds the objects that are alive at once. */
const BATCH = 8192;

interface RawRows {
  readonly data: Float64Array;
  readonly queries?: ArrayLike<number | string>;
}

/** What the model can say of rows beside their scores. With the `rows` themselves, also its reasons. */
export function beyondScores(
  model: Model,
  scores: Float64Array,
  rows: RawRows | undefined,
  onNotice?: OnNotice,
): Pick<Predictions, 'probabilities' | 'flagged' | 'reasons'> {
  const { calibration, threshold, typical, preparation } = model;
  const reasons = rows && reasonsOf(model, scores, rows);
  if (reasons && !typical && preparation?.scale !== 'rank' && preparation?.missing !== 'mean') {
    notify(
      onNotice,
      'threshold',
      'This model holds no typical row, so the parts are measured from a row of zeros. ' +
        'One that is trained with --auto or a threshold holds one.',
    );
  }
  return {
    ...(calibration && { probabilities: probabilitiesOf(model, scores) }),
    ...(threshold !== undefined && {
      flagged: scores.map((score) => (Number.isNaN(score) ? NaN : Number(score >= threshold))),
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

function reasonsOf(model: Model, scores: Float64Array, rows: RawRows): Predictions['reasons'] {
  const parts = model.columns.map((column) => ({
    column,
    values: new Float64Array(scores.length),
  }));
  let base = NaN;
  for (const { places, data, queries } of batchesOf(rows, model.columns.length)) {
    model.explain(data, { queries }).forEach((reason, at) => {
      const row = places[at];
      base = reason.base;
      parts.forEach(({ values }, input) => {
        values[row] = Number.isNaN(scores[row]) ? NaN : reason.parts[input];
      });
    });
  }
  return { base, parts };
}

/** A batch keeps each query whole, since a row is scaled among the others of its query. */
function* batchesOf(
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
