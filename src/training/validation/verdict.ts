import type { MetricDefinition } from '../../metrics/metric.js';
import type { Baseline } from '../../metrics/needs.js';
import { listOf } from '../../support/errors.js';
import { type Overlap, SEEN } from '../model/fingerprint.js';
import type { Criteria } from './baselines.js';
import type { Estimate } from './interval.js';

/** The model's held-out metric minus a baseline's, with the 95% interval of that difference. */
export interface Difference extends Estimate {
  /** The key under which each fold holds this baseline's measures. */
  baseline: Baseline;
  /** What people call the baseline, such as "logistic regression". */
  title: string;
  /** How the model does. It is `close` when the interval holds 0. */
  outcome: 'better' | 'worse' | 'close';
}

export function titleOf(baseline: Baseline, { metric, classes }: Criteria): string {
  return {
    regression: classes ? 'logistic regression' : 'linear regression',
    plainMean: 'plain mean',
    scaledMean: 'scaled mean',
    bestInput: metric.depth > 0 ? 'best single run' : 'best single input',
    rankFusion: 'reciprocal rank fusion',
    equalSum: 'equal sum',
  }[baseline];
}

const WITHOUT_ARTICLE: readonly Baseline[] = ['regression', 'rankFusion'];

/** A difference below this share of the figures is rounding, however steady it is. */
const ROUNDING = 1e-6;

export function outcomeOf(
  { low, high }: Estimate,
  figure: number,
  { direction }: MetricDefinition,
): Difference['outcome'] {
  const least = ROUNDING * Math.abs(figure);
  if (!(low > least || high < -least)) return 'close';
  return low > least === (direction === 'maximise') ? 'better' : 'worse';
}

/** "the model is better than …", with the baselines in their order. */
export function verdictOf(differences: readonly Difference[]): string {
  const outcomes = [...new Set(differences.map(({ outcome }) => outcome))];
  const clauses = outcomes.map((outcome) => {
    const names = listOf(
      differences
        .filter((it) => it.outcome === outcome)
        .map(({ baseline, title }) =>
          WITHOUT_ARTICLE.includes(baseline) ? title : `the ${title}`,
        ),
    );
    return outcome === 'close' ? `too close to ${names} to tell` : `${outcome} than ${names}`;
  });
  const last = clauses.pop();
  return `the model is ${clauses.length > 0 ? `${clauses.join(', ')}, and ` : ''}${last}`;
}

export function verdictOnSeen(overlap: Overlap): string {
  return `There is no verdict, since the model was trained on ${SEEN[overlap]}.`;
}

/** For a finished model on other data than it was trained on. */
export function verdictOnThese(
  units: 'rows' | 'queries',
  differences: readonly Difference[],
): string {
  return differences.length > 0
    ? `On these ${units}, ${verdictOf(differences)}.`
    : `These ${units} are too few to compare the model with its baselines.`;
}
