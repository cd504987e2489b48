// What each term does, as one line in its inputs' own units.
import { type Curve, monotonicityOf } from '../../data/preparation/curve.js';
import { sortOfPair } from '../../data/preparation/pair.js';
import { interpolate, type Scaling } from '../../data/preparation/scaling.js';
import { byShape, type PairTerm, type QueryTerm, type Term } from '../../data/preparation/terms.js';
import { shortestBetween } from '../../support/decimals.js';
import type { ModelColumns } from './model.js';

/** A line names this many values of a list, and counts the rest. */
const MOST_NAMED = 4;
const MOST_TURNS = 3;
/** A move back by less than this share of a curve's height is no turn. */
const WIGGLE = 0.1;
/** A number is rounded by at most this share of its size, and of its distance to the next that matters. */
const ROUNDING = 0.03;

/** The words for a high and a low value of a term. Only a weighted average always follows its terms. */
const VERBS = {
  score: { up: 'raises', down: 'lowers', where: ['lowers the score', 'raises the score'] },
  term: { up: 'high', down: 'low', where: ['is lower', 'is higher'] },
} as const;

interface Context {
  readonly model: ModelColumns;
  readonly verbs: (typeof VERBS)[keyof typeof VERBS];
}

/** Nothing for a term that is not learned. `typical` is the term's value in a typical row. */
export function lineOf(
  term: Term,
  model: ModelColumns,
  typical: number,
  moves: keyof typeof VERBS,
): string | undefined {
  const context = { model, verbs: VERBS[moves] };
  return byShape<string | undefined>(term, {
    steps: () => undefined,
    curve({ scaling, codes, columns: [column] }) {
      const special = codes && worthsOf(codes, typical, column, context);
      return courseOf(scaling) + (special ? `; special codes (${special})` : '');
    },
    category: ({ scaling, codes, columns: [column] }) =>
      worthsOf(codes, scaling.to[0], column, context) || 'no effect',
    query: queryLine,
    pair: (pair) => pairLine(pair, context),
  });
}

function queryLine({ inQuery: { rankShare, falling }, blank, fill }: QueryTerm): string {
  const byRank = Math.round(100 * rankShare);
  const shares = [byRank < 100 && `${100 - byRank}% by score`, byRank > 0 && `${byRank}% by rank`];
  const way = shares.filter(Boolean).join(' and ') + (falling ? ', lowest first' : '');
  if (blank === undefined || fill !== undefined) return way;
  return `${way}; not retrieved counts as ${Number(blank.toFixed(2))}`;
}

/** A value of a column as people know it: its word, if it has one. */
export function labelOf({ columns, reading }: ModelColumns, column: number, value: number): string {
  const words = reading?.find((it) => it.column === columns[column])?.words;
  if (words) return words[value] ?? 'unknown';
  return Number.isFinite(value) ? String(value) : 'unknown';
}

/** The labels, of which a long list has only its first few. */
function some(labels: readonly string[]): string {
  const named = labels.length > MOST_NAMED + 1 ? labels.slice(0, MOST_NAMED) : labels;
  const rest = labels.length - named.length;
  return named.join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

function worthsOf(
  codes: Scaling,
  neutral: number,
  column: number,
  { model, verbs }: Context,
): string {
  const lists = [1, -1].flatMap((way) => {
    const lead = (at: number): number => way * (codes.to[at] - neutral);
    const own = [...codes.from.keys()]
      .filter((at) => lead(at) > 0)
      .sort((a, b) => lead(b) - lead(a));
    const labels = own.map((at) => labelOf(model, column, codes.from[at]));
    return own.length > 0 ? `${way > 0 ? verbs.up : verbs.down}: ${some(labels)}` : [];
  });
  return lists.join('; ');
}

function within(value: number, slack: number): number {
  return slack > 0 ? shortestBetween(value - slack, value + slack) : value;
}

/** One of a line's points, rounded so that it stays clear of those beside it. */
function pointOf({ from }: Scaling, at: number): number {
  const gaps = [from[at] - from[at - 1], from[at + 1] - from[at]].filter((gap) => gap > 0);
  const size = Number.isInteger(from[at]) && Math.abs(from[at]) < 1e4 ? 0 : Math.abs(from[at]);
  return within(from[at], Math.min(ROUNDING * size, ...gaps.map((gap) => gap / 10)));
}

/** The points at which a line turns by more than `least`, and the way that it goes first. */
function turnsOf(to: readonly number[], least: number): { first: number; turns: number[] } {
  const turns: number[] = [];
  let [first, way, lowest, highest] = [0, 0, 0, 0];
  to.forEach((height, at) => {
    if (height > to[highest]) highest = at;
    if (height < to[lowest]) lowest = at;
    const falls = way >= 0 && to[highest] - height > least;
    if (!falls && !(way <= 0 && height - to[lowest] > least)) return;
    if (way !== 0) turns.push(falls ? highest : lowest);
    way = falls ? -1 : 1;
    first ||= way;
    lowest = highest = at;
  });
  return { first, turns };
}

function clearTurnsOf({ to }: Scaling): ReturnType<typeof turnsOf> & { hedge: string } {
  const clear = turnsOf(to, WIGGLE * (Math.max(...to) - Math.min(...to)));
  return { ...clear, hedge: turnsOf(to, 0).turns.length > clear.turns.length ? 'mostly ' : '' };
}

function extremesOf({ to }: Scaling): [lowest: number, highest: number] {
  return [to.indexOf(Math.min(...to)), to.indexOf(Math.max(...to))];
}

function courseOf(line: Scaling): string {
  const { first, turns, hedge } = clearTurnsOf(line);
  if (first === 0) return 'level';
  const verbOf = (leg: number): string => (first > 0 === (leg % 2 === 0) ? 'rises' : 'falls');
  const legs = turns.map(
    (at, leg) =>
      `${verbOf(leg)} ${verbOf(leg) === 'rises' ? 'up to' : 'until'} ${pointOf(line, at)}`,
  );
  if (legs.length === 0) return hedge + verbOf(0);
  const told = legs.length > MOST_TURNS ? legs.slice(0, MOST_TURNS - 1) : legs;
  const rest =
    told === legs ? verbOf(legs.length) : `turns ${legs.length - told.length} more times`;
  return `${hedge}${told.join(', ')}, then ${rest}`;
}

function pairLine(pair: PairTerm, context: Context): string {
  const { columns, sides, scaling } = pair;
  const [a, b] = columns.map((column) => context.model.columns[column]);
  const { first, turns, hedge } = clearTurnsOf(scaling);
  if (first === 0) return 'no effect';
  const where = `${hedge}${context.verbs.where[Number(first > 0)]} where`;
  const sort = sortOfPair(pair);
  if (sort === 'rule' && turns.length === 0) {
    const conditions = sides.map((side, at) => conditionOf(side, columns[at], context.model));
    return `${where} ${conditions.join(' and ')}`;
  }
  const rising = sides.every(
    (side) => side.scaling.to.length > 1 && monotonicityOf({ scaling: side.scaling }) > 0,
  );
  if (sort === 'product' && turns.length === 0 && rising && sides.every(isCentred)) {
    const [one, other] = sides.map(centreOf);
    return `${where} ${a} is above ${one} and ${b} above ${other}, or both are below`;
  }
  if (sort !== 'difference' || !rising) return `depends on ${a} and ${b} together`;
  if (turns.length === 0) return `${where} ${a} ranks higher than ${b}`;
  const [lowest, highest] = extremesOf(scaling).map((at) => {
    const points = 5 * Math.round(20 * scaling.from[at]);
    if (points === 0) return `${a} and ${b} rank alike`;
    const further = at === (points > 0 ? scaling.from.length - 1 : 0) ? ' or more' : '';
    return `${a} ranks ${Math.abs(points)}${further} percentiles ${points > 0 ? 'above' : 'below'} ${b}`;
  });
  if (turns.length > 1) return `is highest where ${highest}, and lowest where ${lowest}`;
  return first > 0 ? `is highest where ${highest}` : `is lowest where ${lowest}`;
}

function isCentred({ scaling: { to } }: Curve): boolean {
  return to.length === 2 && to[0] <= 0 && to[1] >= 0;
}

/** The value at which a side, which counts standard deviations, is 0. */
function centreOf({ scaling: { from, to } }: Curve): number {
  const valueAt = (deviations: number): number =>
    interpolate({ from: to, to: from }, deviations, true);
  const centre = valueAt(0);
  const slack = ROUNDING * (valueAt(1) - centre);
  return within(
    centre,
    Math.abs(centre) < slack / 10 ? slack : Math.min(slack, ROUNDING * Math.abs(centre)),
  );
}

function conditionOf({ scaling, codes }: Curve, column: number, model: ModelColumns): string {
  const name = model.columns[column];
  if (scaling.to.length === 1) {
    const [others, met] = [0, 1].map((height) =>
      (codes?.from ?? [])
        .filter((_, at) => codes?.to[at] === height)
        .map((it) => labelOf(model, column, it)),
    );
    if (met.length > MOST_NAMED && others.length > 0 && others.length < met.length)
      return `${name} is none of (${some(others)})`;
    return met.length === 1 ? `${name} is ${met[0]}` : `${name} is one of (${some(met)})`;
  }
  const [low, high] = [0, 1].map((at) => pointOf(scaling, at));
  return scaling.to[1] > scaling.to[0]
    ? `${name} is above ${low} (fully at ${high})`
    : `${name} is below ${high} (fully at ${low})`;
}
