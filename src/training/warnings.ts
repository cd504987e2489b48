import type { MetricDefinition } from '../metrics/metric.js';
import { quote, quoteAll } from '../support/errors.js';
import { type Dataset, selectRows } from '../data/dataset.js';
import { directionFinder, opposes } from '../data/preparation/direction.js';
import { inputValues, type Range, rangeOf } from '../data/preparation/statistics.js';
import { sampleRows } from '../data/sample.js';

/** How many times wider one scale has to be than another. 0 to 10 beside 0 to 1 counts. */
const WIDELY = 8;
/** Enough rows to show any direction that matters. Ranking them all would slow every run. */
const SAMPLE = 4096;

/** What will keep a weighted average from doing well on these rows. */
export function warningsAbout(
  dataset: Dataset,
  columns: readonly string[],
  metric: MetricDefinition,
): string[] {
  const inputs = columns.map((_, input) => rangeOf(dataset.values, input, dataset.inputs));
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

  const sample = selectRows(dataset, sampleRows(dataset.expected, SAMPLE));
  const directionOf = directionFinder(sample);
  const opposed = columns.filter((_, input) => opposes(directionOf(inputValues(sample, input))));
  if (opposed.length > 0) {
    const [points, it] = opposed.length === 1 ? ['points', 'it'] : ['point', 'them'];
    warnings.push(
      `${quoteAll(opposed)} ${points} the wrong way: higher values go with a lower target. ` +
        `To turn ${it} round, use the option "invert".`,
    );
  }

  if (metric.needs === 'classes') return warnings;
  const target = rangeOf(dataset.expected);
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
