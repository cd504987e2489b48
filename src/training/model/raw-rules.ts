// Rules that compare learned curves, restated in the values that a file holds.
import { monotonicityOf } from '../../data/preparation/curve.js';
import type { Scaling } from '../../data/preparation/scaling.js';
import {
  blanksOf,
  byShape,
  type CategoryTerm,
  termNames,
  termsOf,
} from '../../data/preparation/terms.js';
import { formatCondition, formatRules } from '../../models/rules/notation.js';
import type { Condition, RulesParameters } from '../../models/rules/spec.js';
import { shortestBetween } from '../../support/decimals.js';
import type { ModelColumns } from './model.js';
import { labelOf } from './term-lines.js';

/** A limit is rounded by at most this share of its size, and of its distance to the curve's next point. */
const ROUNDING = 1e-3;
const TURNED = { '>': '<', '<=': '>=' } as const;

type Format = (condition: Condition) => string;

/**
 * The lines of the rules, and the conditions that a missing cell meets. Nothing unless the terms are
 * learned from single rows. They are `whole` if each condition could be restated, which one on a pair or a turning curve cannot.
 */
export function inRawValues(
  parameters: RulesParameters,
  model: ModelColumns,
): { lines: string[]; metByMissing: string[]; whole: boolean } | undefined {
  if (termsOf(model).some(({ shape }) => shape === 'steps' || shape === 'query')) return undefined;
  const names = termNames(model);
  const formats = termsOf(model).map((term, at) =>
    byShape<Format | undefined>(term, {
      steps: () => undefined,
      curve: (own) =>
        monotonicityOf(own) ? (condition) => onCurve(own.scaling, names[at], condition) : undefined,
      category: (own) => (condition) => onCategory(own, model, condition),
      query: () => undefined,
      pair: () => undefined,
    }),
  );
  const format: Format = (condition) =>
    formats[condition.input]?.(condition) ??
    `worth of ${formatCondition(names[condition.input], condition.is, condition.threshold)}`;
  const conditions = parameters.rules.flatMap(({ when }) => when);
  const blanks = blanksOf(model);
  const met = conditions.filter(({ input, is, threshold }) =>
    is === '>' ? blanks[input] > threshold : blanks[input] <= threshold,
  );
  return {
    lines: formatRules(parameters, names, format),
    metByMissing: [...new Set(met.map(format))],
    whole: conditions.every(({ input }) => formats[input]),
  };
}

/** It lists the values that differ from an unknown one, and so holds for those too. */
function onCategory(
  { columns: [column], codes, scaling }: CategoryTerm,
  model: ModelColumns,
  { is, threshold }: Condition,
): string {
  const meets = (worth: number): boolean => worth > threshold === (is === '>');
  const unknown = meets(scaling.to[0]);
  const listed = codes.from.filter((_, at) => meets(codes.to[at]) !== unknown);
  const labels = listed.map((value) => labelOf(model, column, value));
  return `${model.columns[column]} is ${unknown ? 'none' : 'one'} of (${labels.join(', ')})`;
}

function onCurve(curve: Scaling, name: string, { is, threshold }: Condition): string {
  if (curve.to[0] <= curve.to[curve.to.length - 1]) {
    return formatCondition(name, is, lastAtOrBelow(curve, threshold));
  }
  const from = curve.from.map((value) => -value).reverse();
  const limit = -lastAtOrBelow({ from, to: [...curve.to].reverse() }, threshold);
  return formatCondition(name, TURNED[is], limit);
}

/** The highest value at which a rising curve has not yet passed `level`. */
function lastAtOrBelow({ from, to }: Scaling, level: number): number {
  const above = to.findIndex((height) => height > level);
  if (above <= 0) return above === 0 ? -Infinity : Infinity;
  const [low, high] = [from[above - 1], from[above]];
  const share = (level - to[above - 1]) / (to[above] - to[above - 1]);
  const limit = low * (1 - share) + high * share;
  const slack = ROUNDING * Math.min(limit - low, high - limit, Math.abs(limit));
  return slack > 0 ? shortestBetween(limit - slack, limit + slack) : limit;
}
