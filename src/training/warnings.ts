import { measureAll, type MetricDefinition } from '../metrics/metric.js';
import { sum } from '../support/arrays.js';
import { quote, quoteAll } from '../support/errors.js';
import { notice, type Notice, notify, type OnNotice } from '../support/notices.js';
import { option, phrase, using } from '../support/phrases.js';
import { effectiveRows } from '../data/counts.js';
import { type Dataset, selectRows } from '../data/dataset.js';
import { directionFinder, opposes } from '../data/preparation/direction.js';
import { inputValues, type Range, rangeOf } from '../data/preparation/statistics.js';
import { sampleRows } from '../data/sample.js';
import { hasTwoClasses } from '../data/classes.js';
import type { Finding } from '../data/findings/finding.js';
import type { Model } from './model/model.js';

/** How many times wider one scale has to be than another. 0 to 10 beside 0 to 1 counts. */
const WIDELY = 8;
/** Enough rows to show any direction that matters. Ranking them all would slow every run. */
const SAMPLE = 4096;
/** An AUC under this is hardly one of a model, and more often one of a mistake. */
const NEAR_CHANCE = 0.55;

/** With a mean weight above this, rows that are no counts would leave little of the guard. */
const HEAVY = 10;
/** Fractions that add up to this many times their effective number of rows weaken it too. */
const UNEVEN = 1.5;
/** A target whose range is under this share of its size has fewer than about 100 steps in f32. */
const NARROW = 1e-5;

interface NamedRange extends Range {
  readonly name: string;
}

/** What will keep a weighted average from doing well on these rows, beside what `findings` explain. */
export function warningsAbout(
  dataset: Dataset,
  columns: readonly string[],
  metric: MetricDefinition,
  findings: readonly Finding[] = [],
): Notice[] {
  const open = findings.filter(({ applied }) => !applied);
  const found = (kind: Finding['kind']): boolean => open.some((finding) => finding.kind === kind);
  // Whatever else looks wrong may follow from these, and advice on it would lead astray.
  if (found('likelier-target') || found('class-codes') || found('missing-code')) return [];
  const explained = open.filter(({ kind }) => kind !== 'direction').map(({ column }) => column);
  const inputs = columns.flatMap((name, input) =>
    explained.includes(name)
      ? []
      : { name, input, ...rangeOf(dataset.values, input, dataset.inputs) },
  );
  if (inputs.length === 0) return [];
  const target = metric.ordinal ? undefined : rangeOf(dataset.expected);
  return [
    aboutScales(inputs, target, dataset.queries !== undefined),
    found('direction') ? undefined : aboutDirections(dataset, inputs),
    target && aboutReach(inputs, target),
  ].filter((warning) => warning !== undefined);
}

/** What `auto` cannot make up for. `bounded` says that a score stays within these inputs. */
export function warningsForAuto(
  { weights, values, expected }: Dataset,
  metric: MetricDefinition,
  bounded: boolean,
): Notice[] {
  const warnings = weights ? aboutWeights(weights) : [];
  if (!bounded || metric.ordinal) return warnings;
  const advice = phrase`To learn its scale, leave out ${option('scale')}.`;
  const reach = aboutReach([rangeOf(values)], rangeOf(expected), advice);
  return reach ? [...warnings, reach] : warnings;
}

/** Weights that are no counts claim more evidence than their rows hold, if they are large or uneven. */
function aboutWeights(weights: Float64Array): Notice[] {
  const [rows, total, effective] = [weights.length, sum(weights), effectiveRows(weights)];
  const mayBeCounts = weights.every(Number.isInteger);
  if (total <= (mayBeCounts ? HEAVY * rows : UNEVEN * effective)) return [];
  const [claimed, worth] = [total, effective].map((count) => Number(count.toPrecision(3)));
  return [
    notice(
      'weight',
      `Weights count as rows, so the guard against overfitting takes these ${rows} rows for ${claimed}. ` +
        'If the weights are amounts and not counts, scale them to a sum of 1. ' +
        `They then count as their effective number of rows, which is ${worth}.`,
    ),
  ];
}

/** For models that compute in f32 on the target's own scale, where a large offset uses up the digits. */
export function warningsAboutDigits({ expected }: Dataset, metric: MetricDefinition): Notice[] {
  if (metric.ordinal) return [];
  const { min, max } = rangeOf(expected);
  if (min === max || max - min >= NARROW * Math.abs(max)) return [];
  return [
    notice(
      'scales',
      phrase`The target runs from ${min} to ${max}, and this kind of model computes with about seven digits,
        too few to tell those values apart well. ${min < 0 ? phrase`Add ${-min} to` : phrase`Subtract ${min} from`} the target.`,
    ),
  ];
}

function aboutScales(
  inputs: readonly NamedRange[],
  target: Range | undefined,
  byQuery: boolean,
): Notice | undefined {
  const all = hullOf(inputs);
  const widths = inputs.map(scaleWidth);
  const narrow = inputs[widths.indexOf(Math.min(...widths))];
  if (all.max - all.min < WIDELY * scaleWidth(narrow)) return undefined;
  const gaps = inputs.map(({ min, max }) => Math.max(narrow.min - min, max - narrow.max));
  const far = inputs[gaps.indexOf(Math.max(...gaps))];
  // Scaling takes every input to [0, 1], and so away from a target that lies elsewhere.
  const advice =
    target && (target.min < -1 || target.max > 2)
      ? phrase`The target runs ${span(target)}. Leave out the inputs on another scale, or ${using('auto')}, which learns a scale for each.`
      : byQuery
        ? phrase`To scale them within each query, ${using('auto')}.`
        : phrase`To put them on one scale, set ${option('scale')} to minmax or rank.`;
  return notice(
    'scales',
    phrase`The inputs' scales differ widely: ${quote(narrow.name)} runs ${span(narrow)},
      and ${quote(far.name)} ${span(far)}. ${advice}`,
  );
}

function aboutDirections(
  dataset: Dataset,
  inputs: readonly { name: string; input: number }[],
): Notice | undefined {
  const sample = sampleOf(dataset);
  const directionOf = directionFinder(sample);
  const opposed = inputs.filter(({ input }) => opposes(directionOf(inputValues(sample, input))));
  if (opposed.length === 0) return undefined;
  const [points, it] = opposed.length === 1 ? ['points', 'it'] : ['point', 'them'];
  const names = opposed.map(({ name }) => name);
  return notice(
    'direction',
    phrase`${quoteAll(names)} ${points} the wrong way: higher values go with a lower target.
      To turn ${it} round, ${using('invert', names)}.`,
    names[0],
  );
}

function aboutReach(
  inputs: readonly Range[],
  target: Range,
  advice = phrase`Put the target on their scale, or ${using('auto')}.`,
): Notice | undefined {
  const all = hullOf(inputs);
  if (Math.max(all.min - target.min, target.max - all.max) <= scaleWidth(all)) return undefined;
  return notice(
    'scales',
    phrase`The target runs ${span(target)}, but a weighted average stays within its inputs, which
      run ${span(all)}. ${advice}`,
  );
}

/** Passes on what the learner's check of `auto` found. */
export function noticesOfGain(missed: readonly number[], columns: readonly string[]): Notice[] {
  if (missed.length === 0) return [];
  const names = missed.map((column) => columns[column]);
  const finding =
    names.length > 1 ? 'seem to matter together' : 'seems to both raise and lower the target';
  const text = phrase`${quoteAll(names)} ${finding}, which one monotone curve for each input cannot follow.
    For a model that can, ${using('flexible')}.`;
  return [notice('flexible', text, names[0])];
}

/** Says so if a model of two classes hardly tells them apart, even on the rows that it has seen. */
export async function warnOfChance(
  model: Model,
  dataset: Dataset,
  { onNotice }: { onNotice?: OnNotice },
): Promise<void> {
  if (!onNotice || dataset.queries || !hasTwoClasses(dataset.expected)) return;
  const sample = sampleOf(dataset);
  const { auc = 1 } = measureAll(await model.predictAsync(sample.values), sample);
  if (!(auc < NEAR_CHANCE)) return;
  notify(
    onNotice,
    'near-chance',
    `The model is ${auc < 0.5 ? 'worse' : 'hardly better'} than chance: its AUC is about ${auc.toFixed(2)}, where guessing gives 0.5. ` +
      'Check the target, its positive class, and which way the inputs point.',
  );
}

function sampleOf(dataset: Dataset): Dataset {
  return selectRows(dataset, sampleRows(dataset.expected, SAMPLE));
}

function hullOf(ranges: readonly Range[]): Range {
  return {
    min: Math.min(...ranges.map(({ min }) => min)),
    max: Math.max(...ranges.map(({ max }) => max)),
  };
}

/** A score within [0, 1] is on that scale however little of it is used. A constant fits any. */
function scaleWidth({ min, max }: Range): number {
  if (min === max) return Infinity;
  return min >= 0 && max <= 1 ? 1 : max - min;
}

function span({ min, max }: Range): string {
  return `from ${Number(min.toPrecision(4))} to ${Number(max.toPrecision(4))}`;
}
