import { hasTwoClasses } from '../../data/classes.js';
import type { Targets } from '../../data/dataset.js';
import type { Predictions } from '../../data/table/predictions.js';
import { measureThreshold, type Threshold, thresholdLabels } from '../../metrics/thresholds.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { type Model, probabilitiesOf } from './model.js';

/** Rows explained at a time, which bounds the objects that are alive at once. */
const BATCH = 8192;

/** What the model can say of rows beside their scores. With their `data`, also its reasons. */
export function beyondScores(
  model: Model,
  scores: Float64Array,
  data: Float64Array | undefined,
  onNotice?: OnNotice,
): Pick<Predictions, 'probabilities' | 'flagged' | 'reasons'> {
  const { calibration, threshold, typical, preparation } = model;
  const reasons = data && reasonsOf(model, scores, data);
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

function reasonsOf(model: Model, scores: Float64Array, data: Float64Array): Predictions['reasons'] {
  const inputs = model.columns.length;
  const parts = model.columns.map((column) => ({
    column,
    values: new Float64Array(scores.length),
  }));
  let base = NaN;
  for (let first = 0; first < scores.length; first += BATCH) {
    model.explain(data.subarray(first * inputs, (first + BATCH) * inputs)).forEach((reason, at) => {
      const row = first + at;
      base = reason.base;
      parts.forEach(({ values }, input) => {
        values[row] = Number.isNaN(scores[row]) ? NaN : reason.parts[input];
      });
    });
  }
  return { base, parts };
}
