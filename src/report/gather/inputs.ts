import { selectRows } from '../../data/dataset.js';
import type { Steps } from '../../data/preparation/preparation.js';
import { kindOf } from '../../models/kinds.js';
import { indices, sum } from '../../support/arrays.js';
import { describeModel } from '../../training/model/description.js';
import type { Input, Point } from '../report.js';
import type { Evidence } from './evidence.js';

const MOST_POINTS = 33;
/** The reasons of this many rows, spread over the data, say how much each input matters. */
const EXPLAINED_ROWS = 500;

export function inputsOf(evidence: Evidence): Input[] {
  const { model, validation } = evidence;
  const { weights, turned } = describeModel(model);
  const shares = weights?.p ?? sharesOfReasons(evidence);
  const stability = validation && validation.folds.length > 1 ? validation.stability : undefined;
  return model.columns.map((name, input) => {
    const steps = model.preparation?.inputs[input] ?? {};
    return {
      name,
      weight: shares?.[input],
      range: stability?.p?.[input],
      turned: turned.includes(name),
      turnedIn: stability?.turned[input],
      curve: curveOf(steps),
      blank: steps.blank,
    };
  });
}

function curveOf({ scaling, mirror }: Steps): Point[] | undefined {
  if (!scaling) return undefined;
  const { from, to } = scaling;
  const count = Math.min(from.length, MOST_POINTS);
  return Array.from({ length: count }, (_, point) => {
    const at = count === 1 ? 0 : Math.round((point * (from.length - 1)) / (count - 1));
    return [from[at], mirror === undefined ? to[at] : mirror - to[at]];
  });
}

function sharesOfReasons({ model, all: { dataset } }: Evidence): number[] | undefined {
  if (kindOf(model).code) return undefined;
  const count = Math.min(dataset.rows, EXPLAINED_ROWS);
  const spread = indices(count).map((at) => Math.floor((at * dataset.rows) / count));
  const reasons = model.explain(selectRows(dataset, spread).values);
  const sizes = model.columns.map((_, at) => sum(reasons.map(({ parts }) => Math.abs(parts[at]))));
  const total = sum(sizes);
  return sizes.map((size) => size / total || 0);
}
