// Baselines for a finished model. It has not seen these rows, so they must not see those that they score.
import { type Dataset, selectRows } from '../../data/dataset.js';
import { ranksOf } from '../../data/preparation/ranks.js';
import { splitAt } from '../../data/splitters/splitter.js';
import { mostFolds } from '../../data/splitters/stratified.js';
import { type Baseline, BASELINES } from '../../metrics/needs.js';
import { randomStream } from '../../support/random.js';
import type { Model } from '../../training/model/model.js';
import { type Criteria, scoreBaselines, type Scored } from '../../training/validation/baselines.js';

const FOLDS = 5;
/** With this many rows of each class for each input, half of them fit a baseline as well as all. */
const AMPLE_ROWS = 500;

export interface FittedBaselines {
  readonly scored: Record<Baseline, Scored>;
  /** The inputs that were picked as the best. */
  readonly picked: number[];
}

/** Baselines that are fitted on the rows that they score, as a model is in training. */
export function fittedOnAll(model: Model, dataset: Dataset, criteria: Criteria): FittedBaselines {
  const scored = scoreBaselines(model, dataset, dataset, criteria);
  return { scored, picked: [scored.bestInput.input] };
}

export function crossFitted(model: Model, dataset: Dataset, criteria: Criteria): FittedBaselines {
  const most = mostFolds(dataset.expected);
  const count = most > AMPLE_ROWS * dataset.inputs ? 2 : Math.min(FOLDS, most);
  if (count < 2) return fittedOnAll(model, dataset, criteria);
  const folds = criteria.metric.blocks(dataset, count, randomStream('report', 'regression'));
  const pooled = BASELINES.map((): Partial<Record<keyof Scored, Float64Array>> => ({}));
  const picked: number[] = [];
  for (let fold = 0; fold < count; fold++) {
    const { training, heldOut } = splitAt(folds, fold);
    const scored = scoreBaselines(model, selectRows(dataset, training), dataset, criteria);
    picked.push(scored.bestInput.input);
    BASELINES.forEach((baseline, at) => {
      const { scores, estimates = scores, probabilities } = scored[baseline];
      // Each fit has a level and a scale of its own, which mixed with the others' would cost it. Ranks have neither.
      const isRanked = criteria.metric.ordinal && scored[baseline] !== scored.plainMean;
      const own = { scores: isRanked ? ranksOf(scores) : scores, estimates, probabilities };
      for (const [key, values] of Object.entries(own)) {
        if (!values) continue;
        const into = (pooled[at][key as keyof Scored] ??= new Float64Array(dataset.rows));
        for (const row of heldOut) into[row] = values[row];
      }
    });
  }
  const scored = Object.fromEntries(BASELINES.map((baseline, at) => [baseline, pooled[at]]));
  return { scored: scored as FittedBaselines['scored'], picked };
}
