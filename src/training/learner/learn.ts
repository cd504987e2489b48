// The files of the learner:
// - learn.ts: turns the fitted curves into terms. Without curves, it passes the plain steps on.
// - curves.ts, axis.ts: place each curve's knots, and add more around a step in a numeric target.
// - design.ts: states the sum of the curves as a linear model, which is fitted by the metric's
//   loss.
// - prior.ts: holds a Gaussian prior on the coefficients, whose variances follow the evidence.
// - additive.ts: fits the coefficients and each curve's direction. signed-solve.ts keeps the curves
//   monotone.
// - flexible.ts, pairs.ts: add pairs while the evidence rises. pair-forms.ts proposes them, over
//   the places of ranked.ts.
// - codes.ts, categories.ts: find special codes, give rare values their worths, and hide each row's
//   own label from the search.
// - plain-sum.ts, joint.ts: restate that sum as a WOWA model, and for a numeric target refit it
//   together with w and p.
// - penalty.ts: weighs the family's regulariser against the metric, and adds it to each fitness of
//   the search.
// - constraint.ts: rules out each individual that the family's isMonotone cannot prove to keep
//   increasing.
// - calibration.ts: fits the probabilities, after the search.
//
// The stage of training that gives a model its terms, before any search merges them.
import type { ScoringProblem } from '../../backends/backend.js';
import { measurerByQuery } from '../../metrics/metric.js';
import { refusal } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import { LIMITS } from '../../support/limits.js';
import { isLearned } from '../../data/preparation/scaling.js';
import { applyTerms, preparationOf, type Term, termNames } from '../../data/preparation/terms.js';
import type { FittedTerms } from '../inputs.js';
import { typicalSides } from '../model/typical.js';
import type { TrainSettings } from '../options.js';
import { leavingOut } from './categories.js';
import { fitCurves } from './curves.js';
import { fitFusion } from './fusion.js';
import { categoricalOf } from './options.js';

/** More would gain a little on some large files, and make every such model harder to read. */
const USUAL_PAIRS = 12;

type Learned = Pick<FittedTerms, 'terms' | 'weights' | 'logOdds' | 'missed'>;

/** Keeps a learned `blank` only where the options leave a gap in that column to it. */
type MeetingGaps = <Steps extends { blank?: number }>(
  steps: Steps,
  column: number,
) => Omit<Steps, 'blank'>;

/** `problem` has the raw rows. Where the options ask for no curves, the plain steps are the terms. */
export function learn(
  problem: ScoringProblem,
  inputs: FittedTerms,
  settings: TrainSettings,
): FittedTerms {
  if (!isLearned(settings.scale)) return inputs;
  const { columns, preparation: plain } = inputs;
  const missing = plain?.missing ?? 'error';
  const meetingGaps: MeetingGaps = ({ blank, ...steps }, column) => {
    const fill = plain?.inputs[column].fill;
    if (fill !== undefined) return { fill, ...steps };
    return missing === 'error' || missing === 'drop' ? steps : { ...steps, blank };
  };
  const filled = { ...problem, dataset: inputs.dataset };
  const fit = filled.dataset.queries ? fusedTerms : curvedTerms;
  const { terms, ...merge } = fit(filled, inputs, settings, meetingGaps);
  const preparation = preparationOf(terms, missing);
  const names = termNames({ columns, preparation });
  const learned = {
    ...inputs,
    preparation,
    terms,
    names,
    dataset: applyTerms(problem.dataset, terms),
    ...merge,
  };
  return { ...learned, dataset: leavingOut(problem.dataset, learned, problem.metric.loss) };
}

function curvedTerms(
  problem: ScoringProblem,
  { columns, monotone }: FittedTerms,
  settings: TrainSettings,
  meetingGaps: MeetingGaps,
): Learned {
  const { flexible = false, maxPairs = USUAL_PAIRS } = settings;
  const categorical = categoricalOf(columns, settings);
  const most = Math.min(maxPairs, LIMITS.inputs - columns.length);
  const freedom = { monotone, categorical, flexible, pairs: most };
  const { curves, pairs, ...merge } = fitCurves(problem, freedom);
  const singles = curves.map((curve, column) => {
    const shape = categorical[column] ? 'category' : 'curve';
    return { shape, columns: [column], ...meetingGaps(curve, column) } as Term;
  });
  const doubles = pairs.map((pair): Term => {
    const [first, second] = pair.sides.map((side, at) => meetingGaps(side, pair.columns[at]));
    const typical = typicalSides(pair, problem.dataset);
    return { shape: 'pair', ...pair, sides: [first, second], typical };
  });
  return { terms: [...singles, ...doubles], ...merge };
}

function fusedTerms(
  problem: ScoringProblem,
  { monotone }: FittedTerms,
  { categories }: TrainSettings,
  meetingGaps: MeetingGaps,
): Learned {
  const { metric } = problem;
  if (metric.needs !== 'queries') throw new Error('Rows with queries have a metric by query.');
  if (categories?.length) {
    throw refusal(
      'categories',
      phrase`cannot be used with ${option('queries')}, whose inputs are ranked`,
    );
  }
  const { inputs, weights } = fitFusion(problem, monotone, (rows) => measurerByQuery(metric, rows));
  const terms = inputs.map((steps, column): Term => ({
    shape: 'query',
    columns: [column],
    ...meetingGaps(steps, column),
  }));
  return { terms, weights };
}
