// How the inputs become one score: `w` in plain words, or a formula's or the rules' own lines.
import { createQuantifier } from '../../models/wowa/quantifier.js';
import { sum } from '../../support/arrays.js';
import type { ModelDescription } from '../../training/model/description.js';
import { rangeOf } from '../../training/validation/stability.js';
import { capitalised } from '../../wording/messages.js';
import type { ReportContents, Report } from '../report.js';
import { plainPercent } from './format.js';
import { weightRows } from './inputs.js';
import { type Content, type Markup, markup, table } from './markup.js';

/** Within this of an even `w`, at every rank, the model is as good as a weighted mean. */
const NEARLY_EVEN = 0.08;
const MOST_RANKS = 16;

export function drawMerging({ contents }: Report): Markup {
  const { weights, reading, lines, turned } = contents.model;
  // The last sentence names the inputs that are turned, as the section on the inputs has done.
  const preparation = contents.model.preparation.slice(0, turned.length > 0 ? -1 : undefined);
  const merging = weights
    ? drawRanks(weights, contents)
    : markup`${reading && markup`<p>${reading}</p>`}<pre>${lines.join('\n')}</pre>`;
  return markup`${merging}${preparation.length > 0 && markup`<p class="note">${preparation.join(' ')}</p>`}`;
}

/** What `w` asks of the inputs, from how its running total compares with that of an even `w`. */
export function readRanks(w: readonly number[]): string {
  if (w.length === 1) return 'There is one input, and the score follows it.';
  let total = 0;
  const leads = w.slice(0, -1).map((weight, rank) => (total += weight) - (rank + 1) / w.length);
  if (leads.every((lead) => Math.abs(lead) < NEARLY_EVEN)) {
    return 'The inputs simply add up: the score is close to their weighted mean.';
  }
  // Yager's orness: 1 for the maximum, and 0 for the minimum.
  const orness = 0.5 + sum(leads) / leads.length;
  if (orness > 0.8) return 'One strong input is enough: the score follows the highest values.';
  if (orness > 0.56)
    return 'A few strong inputs are enough: high values count for more than low ones.';
  if (orness < 0.2) return 'Nearly all inputs must agree: the score follows the lowest values.';
  if (orness < 0.44) return 'Several inputs must agree: one high value alone counts for little.';
  const half = leads.length >> 1;
  const outward = sum(leads.slice(0, half)) - sum(leads.slice(leads.length - half));
  return outward > 0
    ? 'The extremes decide: the highest and the lowest values count for more than those between.'
    : 'The majority decides: the highest and the lowest values count for little.';
}

function drawRanks(
  { w, interpolation }: NonNullable<ModelDescription['weights']>,
  { ranks }: ReportContents,
): Content {
  const reading = readRanks(w);
  if (w.length === 1) return markup`<p class="lead">${reading}</p>`;
  const reach = createQuantifier(w, interpolation);
  const [quarter, half] = [0.25, 0.5].map((share) => plainPercent(reach(share, 1 - share), 0));
  const measured = ranks.length > 0;
  const rows = weightRows(
    stretchesOf(w.length).map(([name, from, to]) => {
      const weightIn = (own: readonly number[]): number => sum(own.slice(from, to));
      return [name, weightIn(w), measured ? rangeOf(ranks.map(weightIn)) : undefined];
    }),
  );
  const heads = ['Value in the row', 'Weight', 'To scale', ...(measured ? ['Over the folds'] : [])];
  const agreeing = ranks.filter((own) => readRanks(own) === reading).length;
  return markup`<p class="lead">${reading}</p>
    <p>If inputs with a quarter of the weight are high and the rest are low, the score goes ${quarter} of
      the way up. With half of the weight, it goes ${half}. A weighted mean would go 25% and 50%.
      ${measured && `This reading holds in ${agreeing} of the ${ranks.length} folds.`}</p>
    ${table('weights', heads, rows)}
    <p class="note">The model sorts each row’s values, and these weights, <code>w</code>, say how much each place counts.</p>`;
}

/** Each rank with its name, or of many ranks, a few stretches of about equal length. */
function stretchesOf(ranks: number): [name: string, from: number, to: number][] {
  const length = ranks > MOST_RANKS ? MOST_RANKS / 2 : ranks;
  const nameOf = (rank: number): string =>
    rank === 0 ? 'highest' : rank === ranks - 1 ? 'lowest' : ordinal(rank + 1);
  return Array.from({ length }, (_, at) => {
    const [from, to] = [at, at + 1].map((edge) => Math.round((edge * ranks) / length));
    return [capitalised([...new Set([from, to - 1])].map(nameOf).join(' to ')), from, to];
  });
}

function ordinal(place: number): string {
  const teen = Math.floor(place / 10) % 10 === 1;
  return `${place}${(!teen && ['th', 'st', 'nd', 'rd'][place % 10]) || 'th'}`;
}
