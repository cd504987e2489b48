// What a report says, as plain data of a bounded size. It holds no row unless that was asked for.
import type { Metric } from '../metrics/metric.js';
import type { Decisions, Threshold } from '../metrics/thresholds.js';
import type { ModelDescription } from '../training/model/description.js';
import type { Overlap } from '../training/model/fingerprint.js';
import type { QueryComparison } from '../training/validation/by-query.js';
import type { Contender } from '../training/validation/contest.js';
import type { Estimate } from '../training/validation/interval.js';
import type { CrossValidation } from '../training/validation/results.js';
import type { WeightRange } from '../training/validation/stability.js';
import type { Difference } from '../training/validation/verdict.js';

/** Rows that folds held out, the training rows, or rows that came with a finished model. */
export type Basis = 'held-out' | 'training' | 'given';

/** A threshold on the model's score, and what comes of it. */
export interface ReportThreshold extends Threshold {
  /** For a calibrated model: the probability at that score. */
  probability?: number;
  /** The rows that were counted. */
  basis: 'held-out' | 'training' | 'given';
  /** Whether the model holds it, it is suggested for the best F1, or it was chosen some other way. */
  origin: 'stored' | 'suggested' | 'chosen';
  /** @internal Beside held-out counts: those of the final model on the rows that it was trained on. */
  onTraining?: Decisions;
}

/** What {@link createReport} makes of a run. It is small, and survives `JSON.stringify`. */
export interface Report {
  /** Whether the model is worth having, in one sentence. */
  verdict: string;
  /** For two classes: the threshold that is shown. */
  threshold?: ReportThreshold;
  /** Others that could take its place, from flagging no row to flagging all. */
  thresholds: ReportThreshold[];
  /** What the user was told during the run. */
  notices: string[];
  /** @internal Those of the notices that put the verdict in doubt, and so stand above it. */
  warnings: string[];
  /** @internal Stands in for the advice to train with folds, where that would not help. */
  whyNoFolds?: string;
  /** The command that repeats the run. */
  command?: string;
  /** @internal */
  contents: ReportContents;
}

export interface ReportContents {
  basis: Basis;
  metric: Metric;
  /** Empty for rows of one class. */
  standings: ContenderFigures[];
  byQuery?: QueryComparison;
  curves?: RocCurves;
  calibrated: boolean;
  /** Probabilities against the share of positives, or predictions against the mean target. */
  fit?: Partial<Record<Contender, Bin[]>>;
  inputs: InputSummary[];
  model: ModelDescription;
  /** With folds and weights: each fold's `w`. */
  ranks: number[][];
  mistakes: Mistake[];
  about: About;
}

/** How the model or a baseline did. A distance is given as the root mean squared error. */
export interface ContenderFigures {
  contender: Contender;
  title: string;
  /** For the best input: the columns that were picked. */
  columns?: string[];
  value: number;
  interval?: Estimate;
  /** The model's figure minus this one's. */
  difference?: Difference;
  /** Other figures, by their titles. */
  others: Record<string, number>;
}

export type Point = [x: number, y: number];

export interface RocCurves {
  /** Whether the model's curve pools the folds' probabilities. Any other is a mean over the folds. */
  pooled: boolean;
  /** The positive rows' share of the weight. */
  prevalence: number;
  /** The false-positive rate and the recall, at each corner. */
  roc: Record<Contender, Point[]>;
}

/** Rows with similar predictions: their mean prediction, and their mean target with its interval. */
export interface Bin extends Estimate {
  predicted: number;
  /** For a numeric target: the root mean squared error. */
  error?: number;
}

export interface InputSummary {
  name: string;
  /** Its `p`, or else its share of the reasons. Absent where the model cannot say. */
  weight?: number;
  range?: WeightRange;
  /** Whether its preparation turns it round. */
  turned: boolean;
  /** What a rise in it does to the score. Absent where the model cannot say. */
  effect?: 'raises' | 'lowers' | 'varies';
  /** The number of folds that turn it round. */
  turnedIn?: number;
  /** From its own units to the value that is merged. */
  curve?: Point[];
  /** Whether `curve` goes from its rank within a query instead, to the mean value there. */
  byRank?: boolean;
  /** If it has missing cells: what they are merged as. */
  blank?: number;
  /** What it does, unless it is a curve that only rises or only falls. */
  line?: string;
  /** A category's values or a curve's special codes, from the highest worth down, and the worth that is neutral. */
  worths?: { values: [label: string, worth: number][]; leftOut: number; neutral: number };
  map?: PairMap;
  /** For a pair: the number of folds that chose it. */
  chosenIn?: number;
}

/** A pair's term at some values of its two inputs. */
export interface PairMap {
  axes: { name: string; values: number[] | string[] }[];
  /** For each value of the first input, and each of the second: how far the term is above its value at a joined number of 0. */
  leads: number[][];
}

export interface Mistake {
  /** Counted from 1. */
  row: number;
  target: number;
  score: number;
  /** The inputs with the largest parts. A value that JSON cannot hold is in words. */
  reasons: { name: string; value: number | string; part: number }[];
}

export interface About {
  name?: string;
  digest?: { of: 'file' | 'rows'; value: string };
  rows: number;
  positives?: number;
  weighted: boolean;
  target?: string;
  positive?: string;
  folds?: { count: number; split: CrossValidation['split'] };
  /** Whether a model that came without its run knows these rows from its training. */
  recognised?: Overlap;
  /** The folds that were asked for and not finished. */
  unfinishedFolds?: number;
  /** Whether the search was interrupted. */
  interrupted: boolean;
  seed?: string;
  backend?: string;
  version: string;
}
