// Rules that compare learned curves, restated in the values that a file holds.
import { type Preparation, prepare } from '../../data/preparation/preparation.js';
import type { Scaling } from '../../data/preparation/scaling.js';
import { formatCondition, formatRules } from '../../models/rules/notation.js';
import type { Condition, RulesParameters } from '../../models/rules/spec.js';
import { shortestBetween } from '../../support/decimals.js';

/** A limit is rounded by at most this share of its size, and of its distance to the curve's next point. */
const ROUNDING = 1e-3;
const TURNED = { '>': '<', '<=': '>=' } as const;

/** The lines of the rules, and the conditions that a missing cell meets. Nothing without curves. */
export function inRawValues(
  parameters: RulesParameters,
  columns: readonly string[],
  preparation: Preparation | undefined,
): { lines: string[]; metByMissing: string[] } | undefined {
  if (preparation?.scale !== 'curve') return undefined;
  const { inputs } = preparation;
  if (inputs.some(({ mirror }) => mirror !== undefined)) return undefined;

  function format({ input, is, threshold }: Condition): string {
    const curve = inputs[input].scaling as Scaling;
    if (curve.to[0] <= curve.to[curve.to.length - 1]) {
      return formatCondition(columns[input], is, lastAtOrBelow(curve, threshold));
    }
    const from = curve.from.map((value) => -value).reverse();
    const limit = -lastAtOrBelow({ from, to: [...curve.to].reverse() }, threshold);
    return formatCondition(columns[input], TURNED[is], limit);
  }

  const values = new Float64Array(inputs.length).fill(NaN);
  const blanks = prepare({ rows: 1, inputs: inputs.length, values }, preparation).values;
  const met = parameters.rules
    .flatMap(({ when }) => when)
    .filter(({ input, is, threshold }) =>
      is === '>' ? blanks[input] > threshold : blanks[input] <= threshold,
    );
  return {
    lines: formatRules(parameters, columns, format),
    metByMissing: [...new Set(met.map(format))],
  };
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
