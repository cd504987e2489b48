// The stage of training that gives a model its terms, before any search merges them.
import type { ScoringProblem } from '../../backends/backend.js';
import { isLearned } from '../../data/preparation/scaling.js';
import { applyTerms, preparationOf, type Term, termNames } from '../../data/preparation/terms.js';
import type { FittedTerms } from '../inputs.js';
import type { TrainSettings } from '../options.js';
import { fitCurves } from './curves.js';

/** `problem` has the raw rows. Where the options ask for no curves, the plain steps are the terms. */
export function learn(
  problem: ScoringProblem,
  inputs: FittedTerms,
  { scale }: TrainSettings,
): FittedTerms {
  if (!isLearned(scale)) return inputs;
  const { columns, dataset, preparation: plain } = inputs;
  const { curves, weights, logOdds } = fitCurves({ ...problem, dataset }, inputs.monotone);
  const missing = plain?.missing ?? 'error';
  const terms = curves.map(({ scaling, blank }, column): Term => ({
    shape: 'curve',
    columns: [column],
    fill: plain?.inputs[column].fill,
    scaling,
    blank: missing === 'learn' ? blank : undefined,
  }));
  const preparation = preparationOf(terms, missing);
  const names = termNames({ columns, preparation });
  return {
    ...inputs,
    preparation,
    terms,
    names,
    dataset: applyTerms(problem.dataset, terms),
    weights,
    logOdds,
  };
}
