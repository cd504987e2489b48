// The stage of training that gives a model its terms, before any search merges them.
import type { ScoringProblem } from '../../backends/backend.js';
import type { Curve } from '../../data/preparation/curve.js';
import { LIMITS } from '../../support/limits.js';
import { isLearned } from '../../data/preparation/scaling.js';
import { applyTerms, preparationOf, type Term, termNames } from '../../data/preparation/terms.js';
import type { FittedTerms } from '../inputs.js';
import type { TrainSettings } from '../options.js';
import { leavingOut } from './categories.js';
import { fitCurves } from './curves.js';
import { categoricalOf } from './options.js';

/** More would gain a little on some large files, and make every such model harder to read. */
const USUAL_PAIRS = 12;

/** `problem` has the raw rows. Where the options ask for no curves, the plain steps are the terms. */
export function learn(
  problem: ScoringProblem,
  inputs: FittedTerms,
  settings: TrainSettings,
): FittedTerms {
  if (!isLearned(settings.scale)) return inputs;
  const { columns, dataset, monotone, preparation: plain } = inputs;
  const { flexible = false, maxPairs = USUAL_PAIRS } = settings;
  const categorical = categoricalOf(columns, settings);
  const room = LIMITS.inputs - columns.length;
  const freedom = { monotone, categorical, flexible, pairs: Math.min(maxPairs, room) };
  const { curves, pairs, weights, logOdds, missed } = fitCurves({ ...problem, dataset }, freedom);
  const missing = plain?.missing ?? 'error';
  const meetingGaps = ({ blank, ...curve }: Curve, column: number): Curve => {
    const fill = plain?.inputs[column].fill;
    if (fill !== undefined) return { fill, ...curve };
    return missing === 'error' || missing === 'drop' ? curve : { ...curve, blank };
  };
  const terms = [
    ...curves.map((curve, column) => ({
      shape: categorical[column] ? 'category' : 'curve',
      columns: [column],
      ...meetingGaps(curve, column),
    })),
    ...pairs.map((pair) => ({
      shape: 'pair',
      ...pair,
      sides: pair.sides.map((side, at) => meetingGaps(side, pair.columns[at])),
    })),
  ] as unknown as Term[];
  const preparation = preparationOf(terms, missing);
  const names = termNames({ columns, preparation });
  const learned = {
    ...inputs,
    preparation,
    terms,
    names,
    dataset: applyTerms(problem.dataset, terms),
    weights,
    logOdds,
    missed,
  };
  return { ...learned, dataset: leavingOut(problem.dataset, learned, problem.metric.loss) };
}
