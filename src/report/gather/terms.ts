// What is drawn of categories, special codes, pairs and inputs that are scaled within queries.
import type { Dataset } from '../../data/dataset.js';
import { type Curve, curveAt } from '../../data/preparation/curve.js';
import { inQueryValue, standingsIn } from '../../data/preparation/in-query.js';
import { type Pair, pairAt, sortOfPair } from '../../data/preparation/pair.js';
import { levelsOf } from '../../data/preparation/ranks.js';
import { interpolate, type Scaling } from '../../data/preparation/scaling.js';
import { inputValues } from '../../data/preparation/statistics.js';
import type { QueryTerm } from '../../data/preparation/terms.js';
import { listsOf, queriesOf } from '../../data/queries.js';
import { sum } from '../../support/arrays.js';
import type { ModelColumns } from '../../training/model/model.js';
import { labelOf } from '../../training/model/term-lines.js';
import type { InputSummary, PairMap, Point } from '../report.js';

/** Of more values than this, the highest and the lowest are shown. */
const MOST_BARS = 8;
const MAP_STEPS = 7;
/** Each rank that is drawn is at least this many times the one before. */
const RANK_STEP = 1.25;

export function worthsOf(
  model: ModelColumns,
  column: number,
  codes: Scaling,
  neutral: number,
): InputSummary['worths'] {
  const values = codes.from
    .map((value, at): [string, number] => [labelOf(model, column, value), codes.to[at]])
    .sort((a, b) => b[1] - a[1]);
  const { length: leftOut } = values.splice(MOST_BARS / 2, values.length - MOST_BARS);
  return { values, leftOut, neutral };
}

/** The mean value that the rows of each rank are merged as. Nothing if the run retrieved none. */
export function curveByRank(
  { columns, inQuery, fill }: QueryTerm,
  rows: Dataset,
): Point[] | undefined {
  const lists = listsOf(queriesOf(rows, 'This model'));
  const { spans, ranks } = standingsIn(rows, lists, columns[0], { ...inQuery, fill });
  const byRank = new Map<number, [total: number, count: number]>();
  ranks.forEach((rank, row) => {
    if (Number.isNaN(rank)) return;
    const [total, count] = byRank.get(rank) ?? [0, 0];
    byRank.set(rank, [total + inQueryValue(inQuery, spans[row], rank), count + 1]);
  });
  const curve: Point[] = [];
  [...byRank]
    .sort(([a], [b]) => a - b)
    .forEach(([rank, [total, count]], at) => {
      const isDue =
        at === 0 || at === byRank.size - 1 || rank >= RANK_STEP * curve[curve.length - 1][0];
      if (isDue) curve.push([rank, total / count]);
    });
  return curve.length > 0 ? curve : undefined;
}

export function mapOf(model: ModelColumns, pair: Pair, rows: Dataset): PairMap {
  const neutral = interpolate(pair.scaling, 0);
  const [first, second] = pair.sides.map((side, at) => {
    const column = pair.columns[at];
    const name = model.columns[column];
    if (model.preparation?.inputs[column].category)
      return { name, ...groupsOf(model, column, side) };
    const limits = sortOfPair(pair) === 'rule' ? side.scaling.from : [];
    const cells = stepsOf(inputValues(rows, column), side, limits);
    return { name, cells, values: cells };
  });
  return {
    axes: [first, second].map(({ name, values }) => ({ name, values })),
    leads: first.cells.map((a) => second.cells.map((b) => pairAt(pair, a, b) - neutral)),
  };
}

/** One value for all those of a category that the pair treats alike. */
function groupsOf(
  model: ModelColumns,
  column: number,
  side: Curve,
): { cells: number[]; values: string[] } {
  const known = side.codes?.from ?? [];
  const heights = [...new Set(side.codes?.to)].sort((a, b) => a - b).slice(0, MAP_STEPS);
  const groups = heights.map((height) => known.filter((it) => curveAt(side, it) === height));
  return {
    cells: groups.map(([value]) => value),
    values: groups.map(
      ([value, ...rest]) =>
        labelOf(model, column, value) + (rest.length > 0 ? ` +${rest.length}` : ''),
    ),
  };
}

/** The `limits`, and values that are spread over the rows. One that most rows share is only one step. */
function stepsOf(
  cells: Float64Array,
  { codes, scaling }: Curve,
  limits: readonly number[],
): number[] {
  const plain = cells.filter((cell) => Number.isFinite(cell) && !codes?.from.includes(cell));
  if (plain.length === 0) return [...new Set([scaling.from[0], ...limits])];
  const { values, weights } = levelsOf(plain);
  const capped = weights.map((rows) => Math.min(rows, plain.length / MAP_STEPS / 4));
  const [total, steps] = [sum(capped), new Set(limits)];
  let below = 0;
  capped.forEach((rows, at) => {
    const [from, to] = [below, (below += rows)].map((it) => Math.round((MAP_STEPS * it) / total));
    if (to > from) steps.add(values[at]);
  });
  return [...steps].sort((a, b) => a - b);
}
