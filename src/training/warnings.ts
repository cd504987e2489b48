import type { MetricDefinition } from '../metrics/metric.js';
import { quote, quoteAll } from '../support/errors.js';
import type { Dataset } from '../data/dataset.js';
import { describeInputs, opposesTarget } from '../data/preparation/statistics.js';

/** How many times wider one scale has to be than another. 0 to 10 beside 0 to 1 counts. */
const WIDELY = 8;

interface Range {
  readonly min: number;
  readonly max: number;
}

/** What will keep a weighted average from doing well on these rows. One pass over them. */
export function warningsAbout(
  dataset: Dataset,
  columns: readonly string[],
  metric: MetricDefinition,
): string[] {
  const inputs = describeInputs(dataset);
  const all = {
    min: Math.min(...inputs.map(({ min }) => min)),
    max: Math.max(...inputs.map(({ max }) => max)),
  };
  const warnings: string[] = [];

  const widths = inputs.map(scaleWidth);
  const narrow = widths.indexOf(Math.min(...widths));
  if (all.max - all.min >= WIDELY * widths[narrow]) {
    const gaps = inputs.map(({ min, max }) =>
      Math.max(inputs[narrow].min - min, max - inputs[narrow].max),
    );
    const far = gaps.indexOf(Math.max(...gaps));
    warnings.push(
      `The inputs' scales differ widely: ${quote(columns[narrow])} runs ${span(inputs[narrow])}, ` +
        `and ${quote(columns[far])} ${span(inputs[far])}. ` +
        'To put them on one scale, set the option "scale" to minmax or rank.',
    );
  }

  const opposed = columns.filter((_, input) => opposesTarget(inputs[input], dataset.rows));
  if (opposed.length > 0) {
    const [points, it] = opposed.length === 1 ? ['points', 'it'] : ['point', 'them'];
    warnings.push(
      `${quoteAll(opposed)} ${points} the wrong way: higher values go with a lower target. ` +
        `To turn ${it} round, use the option "invert".`,
    );
  }

  if (metric.needs === 'classes') return warnings;
  const [target] = describeInputs({ ...dataset, inputs: 1, values: dataset.expected });
  if (Math.max(all.min - target.min, target.max - all.max) > scaleWidth(all)) {
    warnings.push(
      `The target runs ${span(target)}, but a weighted average stays within its inputs, which ` +
        `run ${span(all)}. Put the target on their scale.`,
    );
  }
  return warnings;
}

/** A score within [0, 1] is on that scale however little of it is used. A constant fits any. */
function scaleWidth({ min, max }: Range): number {
  if (min === max) return Infinity;
  return min >= 0 && max <= 1 ? 1 : max - min;
}

function span({ min, max }: Range): string {
  return `from ${Number(min.toPrecision(4))} to ${Number(max.toPrecision(4))}`;
}
