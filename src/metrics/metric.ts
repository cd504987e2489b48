// The table of metrics. All other code asks a definition, and never compares a name.
import * as v from 'valibot';
import { hasTwoClasses, toLabels } from '../data/classes.js';
import type { Targets } from '../data/dataset.js';
import { sum } from '../support/arrays.js';
import { formatCount, InputError, quote } from '../support/errors.js';
import { option, phrase } from '../support/phrases.js';
import { judgedLists, ndcg, queryMeasurer, type QueryMetric, reciprocalRank } from './by-query.js';
import { distance } from './distance.js';
import { NEEDS, type NeedTraits } from './needs.js';
import { auc, averagePrecision, equalErrorRate, partialAuc, recallAt } from './ranking.js';
import { type SortedScores, sortScores } from './sorted-scores.js';

/** What training optimises. After `@` comes a false-positive rate, as in `recall@0.01`, or the places that count in each query, as in `ndcg@10`. */
export type Metric =
  | 'distance'
  | 'auc'
  | 'average-precision'
  | 'equal-error-rate'
  | `recall@${number}`
  | `partial-auc@${number}`
  | `ndcg@${number}`
  | `mrr@${number}`;

/** A metric without its number. Each fast backend has a reduction for every one. */
export type MetricKind = WithoutRate<Metric>;

type WithoutRate<Name> = Name extends `${infer Kind}@${string}` ? Kind : Name;

/** The metrics that the targets allow, and any other that was asked for. */
export interface Measures extends Partial<Record<Metric, number>> {
  /** The Euclidean distance from the scores to the targets. Lower is better. */
  distance: number;
  /** For two classes: the area under the ROC curve, where a tie counts half. */
  auc?: number;
  /** For two classes: the precision, averaged over the positive rows. */
  'average-precision'?: number;
}

interface Traits {
  /** What people call it. */
  readonly title: string;
  readonly direction: 'minimise' | 'maximise';
  /** Whether its name goes on with `@` and a false-positive rate. */
  readonly takesRate?: boolean;
  /** Whether it looks at one part of the ROC curve, where a few rows decide it. */
  readonly narrow?: boolean;
  /** Whether {@link measureAll} gives it unasked. */
  readonly standard?: boolean;
  /** Whether a fast backend has to sort the positives, where it would else sort the smaller class. */
  readonly sortsPositives?: boolean;
}

interface OfNumbers extends Traits {
  readonly needs: 'numbers';
  readonly define: (scores: Float64Array, expected: Float64Array, weights?: Float64Array) => number;
}

interface OfClasses extends Traits {
  readonly needs: 'classes';
  readonly define: (sorted: SortedScores, rate: number) => number;
}

/** Its name goes on with `@` and the number of places that count. */
interface OfQueries extends Traits {
  readonly needs: 'queries';
  readonly define: QueryMetric;
}

type Entry = OfNumbers | OfClasses | OfQueries;

/** The places that count unless a name says otherwise, and the most that it may say. */
const USUAL_DEPTH = 10;
const MOST_DEPTH = 1000;

const BY_QUERY = { needs: 'queries', direction: 'maximise', standard: true } as const;
const RANKING = { needs: 'classes', direction: 'maximise' } as const;

const METRICS: Record<MetricKind, Entry> = {
  auc: { ...RANKING, title: 'AUC', define: auc, standard: true },
  'average-precision': {
    ...RANKING,
    title: 'average precision',
    define: averagePrecision,
    sortsPositives: true,
    standard: true,
  },
  recall: { ...RANKING, title: 'recall', define: recallAt, takesRate: true, narrow: true },
  'partial-auc': {
    ...RANKING,
    title: 'partial AUC',
    define: partialAuc,
    takesRate: true,
    narrow: true,
  },
  'equal-error-rate': {
    ...RANKING,
    title: 'equal error rate',
    define: equalErrorRate,
    narrow: true,
    direction: 'minimise',
  },
  distance: {
    needs: 'numbers',
    direction: 'minimise',
    title: 'distance',
    define: distance,
    standard: true,
  },
  ndcg: { ...BY_QUERY, title: 'nDCG', define: ndcg },
  mrr: { ...BY_QUERY, title: 'MRR', define: reciprocalRank },
};

/** All that is known of one metric. */
export type MetricDefinition = Entry &
  NeedTraits & {
    readonly name: Metric;
    readonly kind: MetricKind;
    /** The false-positive rate in its name, or else 1. */
    readonly rate: number;
    /** The places that count in each query, or else 0. */
    readonly depth: number;
  };

const KINDS = Object.keys(METRICS) as MetricKind[];

/** One metric of each kind that needs no queries, with `rate` where it takes one. */
export function everyMetric(rate = 0.1): MetricDefinition[] {
  return KINDS.filter((kind) => !takesDepth(kind)).map((kind) => define(kind, rate));
}

/** One of each of the other kinds. */
function everyQueryMetric(): MetricDefinition[] {
  return KINDS.filter(takesDepth).map((kind) => define(kind, USUAL_DEPTH));
}

function takesDepth(kind: MetricKind): boolean {
  return METRICS[kind].needs === 'queries';
}

function define(kind: MetricKind, number: number): MetricDefinition {
  const traits = METRICS[kind];
  const name = (traits.takesRate || takesDepth(kind) ? `${kind}@${number}` : kind) as Metric;
  const [rate, depth] = [traits.takesRate ? number : 1, takesDepth(kind) ? number : 0];
  return { ...NEEDS[traits.needs], ...traits, kind, name, rate, depth };
}

/** The metric that a person means, in any letter case, and with a rate such as 0.01 or 1%. */
function parseMetric(text: unknown): MetricDefinition | undefined {
  if (typeof text !== 'string') return undefined;
  const [, word, digits, percent] = /^([^@]*)(?:@([\d.e+-]+)(%)?)?$/.exec(text.toLowerCase()) ?? [];
  const kind = KINDS.find((known) => known === word?.replaceAll('_', '-'));
  if (kind && takesDepth(kind)) {
    const fits = !percent && /^[1-9]\d*$/.test(digits) && Number(digits) <= MOST_DEPTH;
    return fits ? define(kind, Number(digits)) : undefined;
  }
  if (!kind || Boolean(METRICS[kind].takesRate) !== (digits !== undefined)) return undefined;
  const rate = Number((Number(digits ?? 1) / (percent ? 100 : 1)).toPrecision(15));
  return rate > 0 && rate <= 1 ? define(kind, rate) : undefined;
}

export function metricNamed(name: Metric): MetricDefinition {
  const metric = parseMetric(name);
  if (metric) return metric;
  throw new InputError(
    `There is no metric ${quote(String(name))}. Choose one of ${METRIC_CHOICES}.`,
  );
}

/** The names, for a message. */
export const METRIC_CHOICES =
  `${KINDS.map((kind) => (METRICS[kind].takesRate ? `${kind}@F` : takesDepth(kind) ? `${kind}@K` : kind)).join(', ')} ` +
  '(F is a false-positive rate above 0 and up to 1, such as 0.01, ' +
  `and K is a number of places from 1 to ${formatCount(MOST_DEPTH)})`;

/** Gives a metric's name in its one spelling. */
export const metricSchema: v.GenericSchema<Metric> = v.pipe(
  v.custom<Metric>(
    (text) => parseMetric(text) !== undefined,
    ({ received }) => `must be one of ${METRIC_CHOICES}, not ${received}`,
  ),
  v.transform((text) => metricNamed(text).name),
);

export function defaultMetric({ expected, queries }: Targets): MetricDefinition {
  if (queries) return define('ndcg', USUAL_DEPTH);
  return metricNamed(hasTwoClasses(expected) ? 'auc' : 'distance');
}

/** The class of each row, or an error that says why `metric` cannot rank these targets. */
export function labelsFor({ name }: MetricDefinition, expected: ArrayLike<number>): Uint8Array {
  return toLabels(expected, `The metric ${name}`);
}

/** Refuses targets that `metric` cannot measure. */
export function checkTargets(metric: MetricDefinition, targets: Targets): void {
  if (targets.queries && metric.needs !== 'queries') {
    throw new InputError(
      phrase`The metric ${metric.name} measures all rows together, so it cannot be used with
        ${option('queries')}. Choose ndcg@K or mrr@K.`,
    );
  }
  metric.check(targets, `The metric ${metric.name}`);
}

type Sort = (scores: Float64Array) => SortedScores;

function sorterFor(metric: MetricDefinition, { expected, weights }: Targets): Sort {
  const labels = labelsFor(metric, expected);
  return (scores) => sortScores(scores, labels, weights);
}

/** The function from scores to `metric` on these targets, in f64. Metrics may `share` one sort. */
export function measurer(
  metric: MetricDefinition,
  targets: Targets,
  share?: Sort,
): (scores: Float64Array) => number {
  switch (metric.needs) {
    case 'numbers':
      return (scores) => metric.define(scores, targets.expected, targets.weights);
    case 'classes': {
      const sort = share ?? sorterFor(metric, targets);
      return (scores) => metric.define(sort(scores), metric.rate);
    }
    case 'queries': {
      const measure = measurerByQuery(metric, targets);
      return (scores) => {
        const figures = measure(scores);
        return sum(figures) / figures.length;
      };
    }
  }
}

/** The function from scores to `metric` of each query, in the order in which the queries first appear. */
export function measurerByQuery(
  metric: MetricDefinition & { needs: 'queries' },
  targets: Targets,
): (scores: Float64Array) => Float64Array {
  const lists = judgedLists(targets, metric.depth, `The metric ${metric.name}`);
  return queryMeasurer(metric.define, metric.depth, lists, targets.expected);
}

/** The standard metrics that the targets allow, and those in `also`, from one sort of the scores. */
export function measureAll(
  scores: Float64Array,
  targets: Targets,
  also: readonly MetricDefinition[] = [],
): Measures {
  const standard = [...everyMetric(), ...everyQueryMetric()].filter(
    (it) => it.standard && it.allows(targets),
  );
  let sorted: SortedScores | undefined;
  const measures: Measures = { distance: NaN };
  for (const metric of [...standard, ...also]) {
    const share: Sort = () => (sorted ??= sorterFor(metric, targets)(scores));
    measures[metric.name] = measurer(metric, targets, share)(scores);
  }
  return measures;
}

/** What a program needs in order to show a metric. */
export interface MetricDescription {
  /** Its name in its one spelling, which is its key among {@link Measures}. */
  name: Metric;
  /** What people call it, such as "recall at 1% false alarms". */
  title: string;
  /** Which way is better. */
  direction: 'minimise' | 'maximise';
  /** Whether it ranks two classes, measures errors in any numeric target, or ranks within queries. */
  needs: 'classes' | 'numbers' | 'queries';
}

/** Says what a metric is called, which way is better, and what it needs of the target. */
export function describeMetric(metric: Metric): MetricDescription {
  const { name, title, direction, needs, takesRate, rate, depth } = metricNamed(metric);
  const limit = takesRate ? ` at ${Number((100 * rate).toPrecision(12))}% false alarms` : '';
  return { name, title: depth ? `${title}@${depth}` : title + limit, direction, needs };
}
