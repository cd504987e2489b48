import type { WeightRange } from '../../training/validation/stability.js';
import { capitalised } from '../../wording/messages.js';
import type { ReportContents, InputSummary, Point, Report } from '../report.js';
import { type ChartAxis, linearAxis, logAxis, steppedAxis } from './axes.js';
import { bar, chart } from './chart.js';
import { plainPercent, short } from './format.js';
import { type Content, type Markup, markup, named, namedList, table } from './markup.js';
import { drawMap, drawWorths } from './terms.js';

/** Of more inputs than this, the lighter ones are folded away. */
const MOST_SHOWN = 24;
const MOST_NAMED = 5;
/** A weight below this shows as 0.0%. */
const NEGLIGIBLE = 0.0005;

export function drawInputs({ contents }: Report): Markup {
  const inputs = contents.inputs.toSorted((a, b) => (b.weight ?? 0) - (a.weight ?? 0));
  const used = inputs.filter((it) => (it.curve ?? it.worths) && it.weight !== 0);
  const heights = used.flatMap(({ curve = [] }) => curve.map(([, height]) => height));
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const y = low >= 0 && high <= 1 ? linearAxis(0, 1, 2) : linearAxis(low, high, 3);
  const cards = (all: readonly InputSummary[], kind: string): Content =>
    folded(
      all,
      (some) => markup`<div class="${kind}">${some.map((it) => drawTerm(it, y, contents))}</div>`,
    );
  const meaning = used.some(({ byRank }) => byRank)
    ? 'Each curve goes from a row’s rank in that run to the value that is merged, as a mean over these queries. Where it is steep, a place matters.'
    : 'Each curve turns an input, in its own units, into the value that is merged. Where it is steep, a small change in the input matters.';
  const curves = used.length > 0 && [
    markup`<p class="note">${meaning}
      ${used.some(({ worths }) => worths) && 'A bar shows what one value is worth, against a neutral one.'}</p>`,
    cards(used, 'inputs'),
  ];
  const pairs = inputs.filter(({ map, weight }) => map && weight !== 0);
  const maps = pairs.length > 0 && [
    markup`<h3>Inputs that matter together</h3>
      <p class="note">Each map shows where a pair adds to (+) or takes from (−) what its two inputs do alone.
      The axes are uneven, so that they follow the rows.</p>`,
    cards(pairs, 'inputs maps'),
  ];
  return markup`${drawLead(inputs, contents)}${drawTurned(inputs, contents)}${curves}${maps}${drawWeights(inputs, contents)}`;
}

function nounFor(inputs: readonly InputSummary[]): string {
  return inputs.some(({ map }) => map) ? 'term' : 'input';
}

/** The first few as they are, and the rest for those who ask. */
function folded<T>(items: readonly T[], draw: (some: readonly T[]) => Markup): Content {
  if (items.length <= MOST_SHOWN) return draw(items);
  const [first, rest] = [items.slice(0, MOST_SHOWN / 2), items.slice(MOST_SHOWN / 2)];
  return [
    draw(first),
    markup`<details><summary>The other ${rest.length}</summary>${draw(rest)}</details>`,
  ];
}

function drawLead(inputs: readonly InputSummary[], { model }: ReportContents): Markup {
  if (inputs[0].weight === undefined) {
    return markup`<p>The model takes ${namedList(
      inputs.map(({ name }) => name),
      12,
    )}. How much each matters depends on its code.</p>`;
  }
  const main: string[] = [];
  let total = 0;
  for (const { name, weight = 0 } of inputs) {
    if (total > 0.6 || weight === 0) break;
    main.push(name);
    total += weight;
  }
  if (main.length === 0) return markup`<p class="lead">No input moves the score.</p>`;
  const idle = inputs.filter(({ weight = 0 }) => weight < NEGLIGIBLE).map(({ name }) => name);
  const share = model.weights ? 'of the weight' : 'of what moves the score';
  const who = (names: string[], verb: string): Content =>
    markup`${names.length > MOST_NAMED ? `${names.length} of the ${inputs.length} ${nounFor(inputs)}s` : namedList(names)}
      ${names.length === 1 ? `${verb}s` : verb}`;
  return markup`<p class="lead">${who(main, 'hold')} ${plainPercent(total, 0)} ${share}.
    ${idle.length > 0 && markup`${who(idle, 'count')} for next to nothing.`}</p>`;
}

function drawTurned(inputs: readonly InputSummary[], { model }: ReportContents): Content {
  const turned = inputs.filter((it) => it.turned && it.weight !== 0).map(({ name }) => name);
  if (turned.length === 0) return undefined;
  return markup`<p class="caution"><strong>Turned round:</strong> ${namedList(turned, 12)}. A higher value
    ${model.weights ? 'lowers the score' : 'is merged as a lower one'}, which someone who controls that input can use.
    To forbid it, name the input in <code data-option="increasing">--increasing</code>.</p>`;
}

const EFFECTS = {
  raises: '↗ raises the score',
  lowers: '↘ lowers the score',
  varies: '↕ acts both ways',
};

function directionOf({ effect, weight, curve, worths }: InputSummary): Content {
  const level = !worths && curve?.every(([, height]) => height === curve[0][1]);
  if (weight === 0 || level) return markup`<span class="direction">no effect</span>`;
  return effect && markup`<span class="direction ${effect}">${EFFECTS[effect]}</span>`;
}

function drawTerm(input: InputSummary, y: ChartAxis, { about }: ReportContents): Markup {
  const { name, weight, curve, worths, map, line, blank, chosenIn } = input;
  const [picture, scale] = curve ? drawCurve(input, curve, y) : [];
  const notes = [
    scale,
    blank !== undefined && `A missing cell counts as ${short(blank, 2)}.`,
    chosenIn !== undefined && `Chosen in ${chosenIn} of ${about.folds?.count} folds.`,
  ].filter(Boolean);
  return markup`<figure><figcaption><span class="facts">${named(name)} ${weight !== undefined && markup`<b>${plainPercent(weight)}</b>`}</span>
    ${line ? markup`<span class="direction course">${line}</span>` : directionOf(input)}</figcaption>
    ${picture}${worths && drawWorths(worths)}${map && drawMap(map, `The map of ${name}, which ${line}`)}${
      notes.length > 0 && markup`<p class="note">${notes.join(' ')}</p>`
    }</figure>`;
}

function drawCurve(
  { name, turned, line, byRank }: InputSummary,
  curve: readonly Point[],
  y: ChartAxis,
): [Markup, note?: string] {
  const [x, scale] = (byRank ? axisOfRanks : axisFor)(curve.map(([value]) => value));
  const ends = [curve[0], curve.at(-1)].map((it) => it && `${short(it[1])} at ${short(it[0])}`);
  const kind = turned ? 'turned' : 'model';
  const label = `The curve of ${name}, from ${ends.join(' to ')}${line ? `: ${line}` : ''}`;
  return [
    chart({ x, y, label }, (pen) =>
      curve.length === 1 ? pen.dot(kind, curve[0]) : pen.line(kind, curve),
    ),
    scale,
  ];
}

function axisOfRanks(ranks: readonly number[]): [ChartAxis, note: string] {
  const deepest = Math.max(ranks[ranks.length - 1], 2);
  return [logAxis(1, deepest, 3), 'Across: the rank within a query.'];
}

/** A long tail would squeeze the rest of a curve against one edge. */
function axisFor(values: readonly number[]): [ChartAxis, note?: string] {
  const [from, to] = [values[0], values[values.length - 1]];
  const isSpread = ({ place }: ChartAxis): boolean => {
    const places = values.map(place);
    const half = values.length >> 1;
    return values.length < 5 || places.slice(half).every((it, at) => it - places[at] > 0.08);
  };
  const linear = linearAxis(from, to, 3);
  if (isSpread(linear)) return [linear];
  const log = from > 0 && logAxis(from, to, 3);
  return log && isSpread(log) ? [log, 'Logarithmic axis.'] : [steppedAxis(values), 'Uneven axis.'];
}

function drawWeights(inputs: readonly InputSummary[], contents: ReportContents): Content {
  if (inputs[0].weight === undefined) return undefined;
  const { model, about } = contents;
  const moves = inputs[0].range !== undefined;
  const rows = weightRows(
    inputs.map(({ name, weight = 0, range }) => [named(name), weight, range]),
  );
  const title = model.weights ? 'Weight' : 'Share';
  const heads = [
    capitalised(nounFor(inputs)),
    title,
    'To scale',
    moves ? 'Over the folds' : 'A rise in it',
  ];
  if (!moves) rows.forEach((row, at) => row.push(directionOf(inputs[at])));
  const note = model.weights
    ? moves && 'Each bar is the final model’s weight, and each line spans the folds’ models.'
    : 'A share is the mean size of the input’s part in a row’s score (its Shapley value), against that of all inputs.';
  return markup`<h3>${moves ? 'How the weights move between folds' : `The ${title.toLowerCase()} of each ${nounFor(inputs)}`}</h3>
    ${drawDoubts(inputs, about.folds?.count ?? 0)}
    ${folded(rows, (some) => table('weights', heads, some))}
    ${note && markup`<p class="note">${note}</p>`}`;
}

export function weightRows(all: readonly [Content, number, WeightRange?][]): Content[][] {
  const most = Math.max(...all.map(([, weight, range]) => Math.max(weight, range?.highest ?? 0)));
  return all.map(([name, weight, range]) => [
    name,
    plainPercent(weight),
    bar(weight / most, range && [range.lowest / most, range.highest / most]),
    ...(range ? [`${plainPercent(range.lowest)} to ${plainPercent(range.highest)}`] : []),
  ]);
}

function drawDoubts(inputs: readonly InputSummary[], folds: number): Content {
  const even = 1 / inputs.length;
  // It more than doubles, and by an amount that matters.
  const isLoose = ({ lowest, highest }: WeightRange): boolean =>
    highest > 2 * lowest && highest - lowest > even / 2;
  const loose = inputs.filter(({ range }) => range && isLoose(range)).map(({ name }) => name);
  const unsure = inputs
    .filter(({ turnedIn = 0 }) => turnedIn > 0 && turnedIn < folds)
    .map(({ name }) => name);
  const caveats = [
    loose.length > 0
      ? markup`Do not read much into the weight of ${namedList(loose)}: it more than doubles from one fold to another.`
      : inputs[0].range &&
        'The weights are steady: none that matters doubles from one fold to another.',
    unsure.length > 0 && markup`The folds disagree on the direction of ${namedList(unsure)}.`,
  ].filter(Boolean);
  return caveats.length > 0 && markup`<p>${caveats.map((caveat) => [caveat, ' '])}</p>`;
}
