// What a model is made of. Each term turns some columns of a row into one value, and the model merges
// those values. So there need not be as many terms as columns, and term i need not read column i.
import { InputError } from '../../support/errors.js';
import type { Matrix } from '../dataset.js';
import { applySteps, type InputSteps, type Missing, type Preparation } from './preparation.js';
import { isLearned, type PlainScale, type Scaling } from './scaling.js';

/** A column as it is, or filled, scaled and inverted as the options ask. */
export interface StepsTerm extends Omit<InputSteps, 'blank'> {
  readonly shape: 'steps';
  readonly columns: readonly [number];
  readonly scale: PlainScale;
}

/** A learned curve of one column. It only rises or only falls, and is level past its ends. */
export interface CurveTerm extends Omit<InputSteps, 'mirror'> {
  readonly shape: 'curve';
  readonly columns: readonly [number];
  readonly scaling: Scaling;
}

export type Term = StepsTerm | CurveTerm;
export type Shape = Term['shape'];
type TermOf<S extends Shape> = Extract<Term, { shape: S }>;

export type TermRange = readonly [low: number, high: number];

/** As a column rises, a value never falls (1), never rises (−1), or may do either (0). */
export type Monotonicity = -1 | 0 | 1;

interface ShapeDefinition<T extends Term> {
  /** Whether the learner fits it. A baseline then takes the raw columns in its place. */
  readonly learned: boolean;
  /** The first version of the model file that can hold it. */
  readonly version: number;
  /** The terms of this shape that a preparation holds. */
  read(preparation: Preparation): T[];
  /** The fields of a preparation that hold these terms. */
  write(terms: readonly T[]): Partial<Preparation>;
  /** Throws for a term from a file that does not keep what its shape promises. */
  check(term: T): void;
  name(term: T, columns: readonly string[]): string;
  /** Writes each row's value as input `place` of `into`. A gap that it cannot fill gives NaN. */
  apply(term: T, rows: Matrix, into: Matrix, place: number): void;
  /** No row's value lies outside these. */
  bounds(term: T): TermRange;
  monotonicity(term: T, column: number): Monotonicity;
}

/** A model's terms are in the order of this table. */
const SHAPES: { [S in Shape]: ShapeDefinition<TermOf<S>> } = {
  steps: {
    learned: false,
    version: 1,
    read: ({ scale, inputs }) =>
      isLearned(scale)
        ? []
        : inputs.map((steps, column) => ({ shape: 'steps', columns: [column], scale, ...steps })),
    write: (terms) => ({ scale: terms[0].scale, inputs: terms.map(stepsOf) }),
    check(term) {
      if (!risesOf(term).every((rise) => rise > 0)) throw misshapen(term, 'rising numbers');
    },
    name: (term, columns) => columns[term.columns[0]],
    apply: (term, rows, into, place) => applySteps(term, rows, term.columns[0], into, place),
    bounds: () => [-Infinity, Infinity],
    monotonicity: ({ mirror }) => (mirror === undefined ? 1 : -1),
  },
  curve: {
    learned: true,
    version: 2,
    read: ({ scale, inputs }) => (isLearned(scale) ? inputs.map(curveOf) : []),
    write: (terms) => ({ scale: 'curve', inputs: terms.map(stepsOf) }),
    check(term) {
      const rises = risesOf(term);
      if (rises.some((rise) => rise > 0) && rises.some((rise) => rise < 0))
        throw misshapen(term, 'numbers that only rise or only fall');
    },
    name: (term, columns) => columns[term.columns[0]],
    apply: (term, rows, into, place) => applySteps(term, rows, term.columns[0], into, place),
    bounds({ scaling: { to }, blank = to[0] }) {
      const extremes = [to[0], to[to.length - 1], blank];
      return [Math.min(...extremes), Math.max(...extremes)];
    },
    monotonicity: ({ scaling: { to } }) => (to[to.length - 1] < to[0] ? -1 : 1),
  },
};

/** Training gives a curve no mirror, but a file may. */
function curveOf({ mirror, ...steps }: InputSteps, column: number): CurveTerm {
  const { from, to } = steps.scaling as Scaling;
  const scaling = { from, to: mirror === undefined ? to : to.map((height) => mirror - height) };
  return { shape: 'curve', columns: [column], ...steps, scaling };
}

function stepsOf(term: InputSteps): InputSteps {
  const keys = ['fill', 'scaling', 'mirror', 'blank'] as const;
  return Object.fromEntries(
    keys.flatMap((key) => (term[key] === undefined ? [] : [[key, term[key]]])),
  );
}

function risesOf({ scaling }: InputSteps): number[] {
  return scaling?.to.slice(1).map((height, at) => height - scaling.to[at]) ?? [];
}

function misshapen({ columns }: Term, wanted: string): InputError {
  return new InputError(
    `The field "preparation.inputs.${columns[0]}.scaling.to" must be a list of ${wanted}.`,
  );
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

/** Without a preparation, each column is a term as it is. */
export function termsOf({ columns, preparation }: PreparedColumns): Term[] {
  const held = preparation ?? { missing: 'error', scale: 'none', inputs: columns.map(() => ({})) };
  return Object.values(SHAPES).flatMap<Term>((shape) => shape.read(held));
}

export function hasLearnedTerms(model: PreparedColumns): boolean {
  return termsOf(model).some((term) => shapeOf(term).learned);
}

/** The reverse of {@link termsOf}. */
export function preparationOf(terms: readonly Term[], missing: Missing): Preparation {
  const fields = [...new Set(terms.map(shapeOf))].map((shape) =>
    shape.write(terms.filter((term) => shapeOf(term) === shape)),
  );
  return Object.assign({ missing }, ...fields);
}

/** What formulas, rules and weights call each term. No two are the same. */
export function termNames(model: PreparedColumns): string[] {
  const names = new Set<string>();
  for (const term of termsOf(model)) {
    let name = shapeOf(term).name(term, model.columns);
    while (names.has(name)) name += "'";
    names.add(name);
  }
  return [...names];
}

/** Rows that stay in the cache from one term to the next. */
const BLOCK_ROWS = 1024;

/** The rows as a model merges them, with a value for each term in place of their columns. */
export function applyTerms<M extends Matrix>(matrix: M, terms: readonly Term[]): M {
  const { rows, inputs } = matrix;
  if (terms.length === inputs && terms.every(copies)) return matrix;
  const result = { ...matrix, inputs: terms.length, values: new Float64Array(rows * terms.length) };
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const [block, into] = [blockOf(matrix, first), blockOf(result, first)];
    terms.forEach((term, place) => shapeOf(term).apply(term, block, into, place));
  }
  return result;
}

function blockOf(matrix: Matrix, first: number): Matrix {
  if (matrix.rows <= BLOCK_ROWS) return matrix;
  const { inputs } = matrix;
  const values = matrix.values.subarray(first * inputs, (first + BLOCK_ROWS) * inputs);
  return { rows: values.length / inputs, inputs, values };
}

function copies(term: Term, column: number): boolean {
  if (term.shape !== 'steps' || term.columns[0] !== column) return false;
  return (term.fill ?? term.scaling ?? term.mirror) === undefined;
}

/** Each term's value in a row whose cells are all missing. */
export function blanksOf(model: PreparedColumns): Float64Array {
  const values = new Float64Array(model.columns.length).fill(NaN);
  return applyTerms({ rows: 1, inputs: values.length, values }, termsOf(model)).values;
}

/** From an amount for each term to one for each column. A term's columns share its amount equally. */
export function sumByColumn(
  amounts: readonly number[],
  terms: readonly Term[],
  columns: readonly string[],
): number[] {
  const sums = columns.map(() => 0);
  for (let at = 0; at < terms.length; at++) {
    const own = terms[at].columns;
    for (const column of own) sums[column] += amounts[at] / own.length;
  }
  return sums;
}
