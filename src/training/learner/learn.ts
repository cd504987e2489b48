// The stage of training that gives a model its terms, before any search merges them.
import type { ScoringProblem } from '../../backends/backend.js';
import type { Dataset } from '../../data/dataset.js';
import type { Preparation } from '../../data/preparation/preparation.js';
import {
  applyTerms,
  preparationOf,
  type Term,
  termNames,
  termsOf,
} from '../../data/preparation/terms.js';
import type { WowaWeights } from '../../models/family.js';
import type { PreparedInputs } from '../inputs.js';
import type { Calibration } from '../model/model.js';
import { fitCurves } from './curves.js';

/** What the learner hands to the search. */
export interface Learned {
  /** The terms as a model holds them. */
  readonly preparation: Preparation | undefined;
  readonly terms: readonly Term[];
  readonly names: readonly string[];
  /** The rows, with a value for each term in place of their columns. */
  readonly dataset: Dataset;
  /** The merge that needs no search: the one that the terms were fitted for, or else their plain mean. */
  readonly weights: WowaWeights;
  /** For terms that were fitted to two classes: the log-odds of that merge. */
  readonly logOdds?: Calibration;
}

/** `problem` has the raw rows. Where the options ask for no curves, the plain steps are the terms. */
export function learn(problem: ScoringProblem, inputs: PreparedInputs): Learned {
  const { columns, dataset, preparation: plain } = inputs;
  if (!inputs.learns) {
    const even = columns.map(() => 1 / columns.length);
    const weights = { w: even, p: even };
    return { preparation: plain, terms: termsOf(inputs), names: columns, dataset, weights };
  }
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
    preparation,
    terms,
    names,
    dataset: applyTerms(problem.dataset, terms),
    weights,
    logOdds,
  };
}
