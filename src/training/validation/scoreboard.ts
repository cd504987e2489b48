import { type Dataset, selectRows, weightOf } from '../../data/dataset.js';
import { splitKindOf } from '../../data/splitters/folds.js';
import { type Folds, splitAt } from '../../data/splitters/splitter.js';
import type { MetricDefinition } from '../../metrics/metric.js';
import type { Baseline } from '../../metrics/needs.js';
import { measureThreshold, poolDecisions, thresholdLabels } from '../../metrics/thresholds.js';
import { sum } from '../../support/arrays.js';
import type { TrainResult } from '../train-result.js';
import { type Criteria, criteriaFor, rivalsOf } from './baselines.js';
import { compareHeldOut, type QueryComparison } from './by-query.js';
import {
  type Contender,
  contendersFor,
  type Figures,
  forEachContender,
  scoreWithBaselines,
  measureScored,
} from './contest.js';
import { type Estimate, type FoldSize, overFolds } from './interval.js';
import type { CrossValidation, Fold, HeldOutScores } from './results.js';
import { stabilityOf } from './stability.js';
import { type Difference, outcomeOf, titleOf, verdictOf } from './verdict.js';

/** The rows of a cross-validation, and where they are in the user's data. */
export interface DealtRows {
  readonly dataset: Dataset;
  readonly dealt: Folds;
  /** The number of rows in the user's data, and that of each row of `dataset` if some were dropped. */
  readonly given: number;
  readonly kept?: Uint32Array;
  /** The query of each row of the user's data, by its own name. */
  readonly queries?: ArrayLike<number | string>;
}

/** Measures each fold's model beside the baselines, and sums the folds up. */
export class Scoreboard {
  readonly folds: Fold[] = [];
  readonly #rows: DealtRows;
  readonly #criteria: Criteria;
  readonly #scores: Partial<HeldOutScores> = {};
  readonly #figures: Record<Contender, Figures>[] = [];
  readonly #sizes: FoldSize[] = [];
  /** How much each fold counts in a mean. */
  readonly #shares: number[] = [];

  constructor(rows: DealtRows, metric: MetricDefinition) {
    this.#rows = rows;
    this.#criteria = criteriaFor(metric, rows.dataset);
  }

  async add(fold: number, result: TrainResult, training: Dataset): Promise<void> {
    const { dataset, dealt, given, kept } = this.#rows;
    const places = splitAt(dealt, fold).heldOut;
    const heldOut = selectRows(dataset, places);
    const contest = await scoreWithBaselines(result.model, training, heldOut, this.#criteria);
    const figures = forEachContender(this.#criteria, (key) =>
      measureScored(contest[key], heldOut, this.#criteria),
    );
    const { model, bestInput, ...others } = figures;
    const { input, turned } = contest.bestInput;
    const rows = Array.from(places, (row) => kept?.[row] ?? row);
    const { threshold } = result.model;
    const labels = threshold !== undefined && thresholdLabels(dataset);
    const decisions =
      labels &&
      measureThreshold(
        threshold,
        contest.model.scores,
        places.map((row) => labels[row]),
        heldOut.weights,
      );
    this.folds.push({
      ...result,
      ...model,
      ...others,
      bestInput: { ...bestInput, column: result.model.columns[input], ...(turned && { turned }) },
      ...(decisions && { decisions }),
      rows,
      ...(dealt.labels && { label: dealt.labels[fold] }),
    });
    this.#sizes.push({ heldOut: weightOf(heldOut), training: weightOf(training) });
    this.#shares.push(heldOut.queries ? new Set(heldOut.queries).size : 1);
    this.#figures.push(figures);

    const keep = (key: keyof HeldOutScores, values: Float64Array | undefined): void => {
      if (!values) return;
      const all = (this.#scores[key] ??= new Float64Array(given).fill(NaN));
      rows.forEach((row, at) => (all[row] = values[at]));
    };
    for (const key of contendersFor(this.#criteria)) keep(key, contest[key].scores);
    keep('probability', contest.model.probabilities);
  }

  /** Once at least one fold has been added. */
  summary(): Omit<CrossValidation, 'backend' | 'adapter' | 'seed'> {
    const { folds } = this;
    const mean = (key: Contender): Figures =>
      average(
        this.#figures.map((it) => it[key]),
        this.#shares,
      );
    const { count } = this.#rows.dealt;
    // Whoever stops when the folds look good would get a verdict that all of them do not bear out.
    const isComparable = folds.length === count && count > 1;
    const { metric } = this.#criteria;
    const baselines = rivalsOf(folds[0].model, metric);
    const compared = isComparable ? [...new Set([...metric.baselines, ...baselines])] : [];
    const byQuery = this.#byQuery(isComparable);
    const differences = byQuery?.differences ?? compared.map((it) => this.#difference(it));
    const deciding = baselines.flatMap((key) => differences.filter((it) => it.baseline === key));
    const { model, ...means } = forEachContender(this.#criteria, mean);
    const decisions = folds.flatMap((fold) => fold.decisions ?? []);
    return {
      folds,
      split: splitKindOf(this.#rows.dataset),
      heldOut: {
        ...model,
        ...means,
        ...(decisions.length > 0 && { decisions: poolDecisions(decisions) }),
      },
      ...(isComparable && {
        intervals: {
          ...forEachContender(this.#criteria, (it) => this.#estimate(this.#leading(it))),
          ...byQuery?.intervals,
        },
      }),
      differences,
      baselines,
      verdict:
        differences.length === 0
          ? count === 1
            ? 'One fold is too little to compare the model with its baselines.'
            : `There is no verdict, since only ${folds.length} of the ${count} folds ${folds.length === 1 ? 'was' : 'were'} finished.`
          : `On held-out ${byQuery ? 'queries' : 'rows'}, ${verdictOf(deciding)}.`,
      ...(byQuery && { byQuery }),
      stability: stabilityOf(folds.map((fold) => fold.model)),
      scores: this.#scores as HeldOutScores,
      metric: metric.name,
    };
  }

  #byQuery(isComparable: boolean): QueryComparison | undefined {
    const { dataset, kept, queries } = this.#rows;
    if (!queries) return undefined;
    const placeOf = (row: number): number => kept?.[row] ?? row;
    const lists = { dataset, nameOf: (row: number) => String(queries[placeOf(row)]) };
    const bestInputs = this.folds.map(({ bestInput }) => bestInput.column);
    const scores = this.#scores as HeldOutScores;
    return compareHeldOut(lists, { scores, bestInputs, placeOf }, this.#criteria, isComparable);
  }

  /** Each fold's figure, in the metric that was trained for. */
  #leading(contender: Contender): number[] {
    return this.#figures.map((it) => it[contender][this.#criteria.metric.name] ?? NaN);
  }

  #estimate(values: readonly number[]): Estimate {
    return overFolds(values, this.#sizes, this.#criteria.metric.euclidean);
  }

  #difference(baseline: Baseline): Difference {
    const { metric } = this.#criteria;
    const [own, other] = [this.#leading('model'), this.#leading(baseline)];
    const estimate = this.#estimate(own.map((figure, fold) => figure - other[fold]));
    const outcome = outcomeOf(estimate, sum(own) / own.length, metric);
    return { baseline, title: titleOf(baseline, this.#criteria), ...estimate, outcome };
  }
}

function average(all: readonly Figures[], shares: readonly number[]): Figures {
  const names = Object.keys(all[0]) as (keyof Figures)[];
  const means = names.map((name) => [
    name,
    sum(all.map((it, fold) => shares[fold] * (it[name] ?? NaN))) / sum(shares),
  ]);
  return Object.fromEntries(means);
}
