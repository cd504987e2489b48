// What a model is made of. Each term turns some columns of a row into one value, and the model merges
// those values. So there need not be as many terms as columns, and term i need not read column i.
import { InputError } from '../../support/errors.js';
import type { Matrix, Targets } from '../dataset.js';
import { listsOf, queriesOf } from '../queries.js';
import { type InQuery, inQueryValue, standingsIn } from './in-query.js';
import { type Curve, curveAt, type Monotonicity, monotonicityOf, rangeOfCurve } from './curve.js';
import { type Pair, pairAt, pairMonotonicity, pairName, shareOfFirst } from './pair.js';
import { applySteps, type InputSteps, type Missing, type Preparation } from './preparation.js';
import { isLearned, type PlainScale, type Scale, type Scaling } from './scaling.js';

/** A column as it is, or filled, scaled and inverted as the options ask. */
export interface StepsTerm extends Pick<InputSteps, 'fill' | 'scaling' | 'mirror'> {
  readonly shape: 'steps';
  readonly columns: readonly [number];
  readonly scale: PlainScale;
}

/** A learned curve of one column. Only under `flexible` does it turn, or have special codes. */
export interface CurveTerm extends Curve {
  readonly shape: 'curve';
  readonly columns: readonly [number];
}

/** A worth for each value of one column. Its `scaling` is level, at the worth of any other value. */
export interface CategoryTerm extends Curve {
  readonly shape: 'category';
  readonly columns: readonly [number];
  readonly codes: Scaling;
}

export interface PairTerm extends Pair {
  readonly shape: 'pair';
}

/** One column, scaled within each query. So a row's value depends on the other rows of its query. */
export interface QueryTerm extends Pick<InputSteps, 'fill' | 'blank'> {
  readonly shape: 'query';
  readonly columns: readonly [number];
  readonly inQuery: InQuery;
}

export type Term = StepsTerm | CurveTerm | CategoryTerm | PairTerm | QueryTerm;

/** Rows, with the query of each if they have one. */
type TermRows = Matrix & Pick<Targets, 'queries'>;

export type Shape = Term['shape'];
type TermOf<S extends Shape> = Extract<Term, { shape: S }>;

export type TermRange = readonly [low: number, high: number];

interface ShapeDefinition<T extends Term> {
  /** Whether the learner fits it. A baseline then takes the raw columns in its place. */
  readonly learned: boolean;
  /** The first version of the model file that can hold it. */
  version(term: T): number;
  /** The terms of this shape that a preparation holds. */
  read(preparation: Preparation): T[];
  /** A preparation that holds this term too. */
  write(term: T, preparation: Preparation): Preparation;
  /** Throws for a term from a file that does not keep what its shape promises. */
  check?(term: T): void;
  /** The `full` one is for terms that would otherwise be called the same. */
  name(term: T, columns: readonly string[], full: boolean): string;
  /** Writes each row's value as input `place` of `into`. A gap that it cannot fill gives NaN. */
  apply(term: T, rows: TermRows, into: Matrix, place: number): void;
  /** No row's value lies outside these. */
  bounds(term: T): TermRange;
  monotonicity(term: T, column: number): Monotonicity;
}

/** What the learned shapes of one column share. */
const ONE_CURVE = {
  learned: true,
  name: (term: Term, columns: readonly string[]): string => columns[term.columns[0]],
  apply(term: CurveTerm | CategoryTerm, rows: Matrix, into: Matrix, place: number): void {
    const { inputs, values } = rows;
    for (
      let at = term.columns[0], to = place;
      at < values.length;
      at += inputs, to += into.inputs
    ) {
      into.values[to] = curveAt(term, values[at]);
    }
  },
  bounds: rangeOfCurve,
  monotonicity: monotonicityOf,
};

const SHAPES: { [S in Shape]: ShapeDefinition<TermOf<S>> } = {
  steps: {
    learned: false,
    version: () => 1,
    read: ({ scale, inputs }) =>
      isLearned(scale)
        ? []
        : inputs.map((steps, column) => ({ shape: 'steps', columns: [column], scale, ...steps })),
    write: (term, held) => withSteps(held, term.scale, term),
    check(term) {
      const { to = [] } = term.scaling ?? {};
      if (to.every((height, at) => at === 0 || height > to[at - 1])) return;
      const field = `preparation.inputs.${term.columns[0]}.scaling.to`;
      throw new InputError(`The field "${field}" must be a list of rising numbers.`);
    },
    name: (term, columns) => columns[term.columns[0]],
    apply: (term, rows, into, place) => applySteps(term, rows, term.columns[0], into, place),
    bounds: () => [-Infinity, Infinity],
    monotonicity: ({ mirror }) => (mirror === undefined ? 1 : -1),
  },
  curve: {
    ...ONE_CURVE,
    version: (term) => (monotonicityOf(term) === 0 ? 3 : 2),
    read: ({ scale, inputs }) =>
      inputs.flatMap((steps, at) =>
        isLearned(scale) && !steps.category && !steps.inQuery ? curveOf(steps, at) : [],
      ),
    write: (term, held) => withSteps(held, 'curve', term),
  },
  category: {
    ...ONE_CURVE,
    version: () => 3,
    read: ({ inputs }) =>
      inputs.flatMap(({ category, ...steps }, at) =>
        category ? ({ ...curveOf(steps, at), shape: 'category' } as CategoryTerm) : [],
      ),
    write: (term, held) => withSteps(held, 'curve', { ...term, category: true }),
  },
  pair: {
    learned: true,
    version: () => 3,
    read: ({ pairs = [] }) => pairs.map((pair) => ({ shape: 'pair', ...pair })),
    write: ({ shape: _shape, ...pair }, held) => ({
      ...held,
      pairs: [...(held.pairs ?? []), pair],
    }),
    name: pairName,
    apply(term, { rows, inputs, values }, into, place) {
      const [first, second] = term.columns;
      for (let row = 0, at = 0; row < rows; row++, at += inputs) {
        into.values[row * into.inputs + place] = pairAt(
          term,
          values[at + first],
          values[at + second],
        );
      }
    },
    bounds: rangeOfCurve,
    monotonicity: pairMonotonicity,
  },
  query: {
    learned: true,
    version: () => 3,
    read: ({ inputs }) =>
      inputs.flatMap(({ inQuery, ...steps }, column): QueryTerm[] =>
        inQuery ? [{ shape: 'query', columns: [column], ...steps, inQuery }] : [],
      ),
    write: (term, held) => withSteps(held, 'curve', term),
    name: ONE_CURVE.name,
    apply({ columns, inQuery, fill, blank = NaN }, rows, into, place) {
      const lists = listsOf(queriesOf(rows, 'This model'));
      const { spans, ranks } = standingsIn(rows, lists, columns[0], { ...inQuery, fill });
      ranks.forEach((rank, row) => {
        const value = Number.isNaN(rank) ? blank : inQueryValue(inQuery, spans[row], rank);
        into.values[row * into.inputs + place] = value;
      });
    },
    bounds: ({ blank = 0 }) => [Math.min(0, blank), Math.max(1, blank)],
    monotonicity: ({ inQuery }) => (inQuery.falling ? -1 : 1),
  },
};

/** Training gives a curve no mirror, but a file may. */
function curveOf({ mirror, ...steps }: InputSteps, column: number): CurveTerm {
  const { from, to } = steps.scaling as Scaling;
  const scaling = { from, to: mirror === undefined ? to : to.map((height) => mirror - height) };
  return { shape: 'curve', columns: [column], ...steps, scaling };
}

function withSteps(held: Preparation, scale: Scale, term: InputSteps): Preparation {
  const keys = ['category', 'fill', 'inQuery', 'scaling', 'codes', 'mirror', 'blank'] as const;
  const steps = keys.flatMap((key) => (term[key] === undefined ? [] : [[key, term[key]]]));
  return { ...held, scale, inputs: [...held.inputs, Object.fromEntries(steps)] };
}

export function shapeOf({ shape }: Term): ShapeDefinition<Term> {
  return SHAPES[shape];
}

/** Calls the case for the term's shape. Each use is a type error until it handles a new one. */
export function byShape<R>(term: Term, cases: { [S in Shape]: (term: TermOf<S>) => R }): R {
  return cases[term.shape](term as never);
}

/** A model's columns, and what it does to them. */
export interface PreparedColumns {
  readonly columns: readonly string[];
  readonly preparation?: Preparation;
}

/** One for each column, in their order, and then those over several. Without a preparation, each column is as it is. */
export function termsOf({ columns, preparation }: PreparedColumns): Term[] {
  const held = preparation ?? { missing: 'error', scale: 'none', inputs: columns.map(() => ({})) };
  const placeOf = ({ columns: own }: Term): number => (own.length === 1 ? own[0] : columns.length);
  return Object.values(SHAPES)
    .flatMap<Term>((shape) => shape.read(held))
    .sort((a, b) => placeOf(a) - placeOf(b));
}

export function hasLearnedTerms(model: PreparedColumns): boolean {
  return termsOf(model).some((term) => shapeOf(term).learned);
}

/** The reverse of {@link termsOf}. */
export function preparationOf(terms: readonly Term[], missing: Missing): Preparation {
  const empty: Preparation = { missing, scale: 'none', inputs: [] };
  return terms.reduce((held, term) => shapeOf(term).write(term, held), empty);
}

/** What formulas, rules and weights call each term. No two are the same. */
export function termNames(model: PreparedColumns): string[] {
  const terms = termsOf(model);
  const briefs = terms.map((term) => shapeOf(term).name(term, model.columns, false));
  const names = new Set<string>();
  terms.forEach((term, at) => {
    const isShared = briefs.indexOf(briefs[at]) !== briefs.lastIndexOf(briefs[at]);
    const stem = shapeOf(term).name(term, model.columns, isShared);
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem} (${count})`;
    names.add(name);
  });
  return [...names];
}

/** Rows that stay in the cache from one term to the next. */
const BLOCK_ROWS = 1024;

/** The rows as a model merges them, with a value for each term in place of their columns. */
export function applyTerms<M extends TermRows>(matrix: M, terms: readonly Term[]): M {
  const { rows, inputs } = matrix;
  if (terms.length === inputs && terms.every(copies)) return matrix;
  const result = { ...matrix, inputs: terms.length, values: new Float64Array(rows * terms.length) };
  const size = needsQueries(terms) ? rows : BLOCK_ROWS;
  for (let first = 0; first < rows; first += size) {
    const [block, into] = [blockOf(matrix, first, size), blockOf(result, first, size)];
    terms.forEach((term, place) => shapeOf(term).apply(term, block, into, place));
  }
  return result;
}

/** Whether a row's values depend on the other rows of its query. */
export function needsQueries(terms: readonly Term[]): boolean {
  return terms.some(({ shape }) => shape === 'query');
}

function blockOf(matrix: Matrix, first: number, size: number): Matrix {
  if (matrix.rows <= size) return matrix;
  const { inputs } = matrix;
  const values = matrix.values.subarray(first * inputs, (first + size) * inputs);
  return { rows: values.length / inputs, inputs, values };
}

function copies(term: Term, column: number): boolean {
  if (term.shape !== 'steps' || term.columns[0] !== column) return false;
  return (term.fill ?? term.scaling ?? term.mirror) === undefined;
}

/** Each term's value in a row whose cells are all missing. */
export function blanksOf(model: PreparedColumns): Float64Array {
  const values = new Float64Array(model.columns.length).fill(NaN);
  return applyTerms(
    { rows: 1, inputs: values.length, values, queries: new Float64Array(1) },
    termsOf(model),
  ).values;
}

/** From a part for each term to one for each of a row's `cells`. */
export function sumByColumn(
  parts: readonly number[],
  terms: readonly Term[],
  cells: Float64Array,
): number[] {
  const sums = Array.from(cells, () => 0);
  terms.forEach((term, at) => {
    if (term.shape !== 'pair') sums[term.columns[0]] += parts[at];
    else {
      const [first, second] = term.columns;
      const own = parts[at] * shareOfFirst(term, cells[first], cells[second]);
      sums[first] += own;
      sums[second] += parts[at] - own;
    }
  });
  return sums;
}
