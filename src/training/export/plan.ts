// What exported code has to do, in terms of no one language.
import { type Curve, curveAt } from '../../data/preparation/curve.js';
import type { InQuery } from '../../data/preparation/in-query.js';
import type { Pair } from '../../data/preparation/pair.js';
import { allowedBy, type InputSteps } from '../../data/preparation/preparation.js';
import {
  blanksOf,
  byShape,
  needsQueries,
  type Shape,
  type Term,
  termNames,
  termsOf,
} from '../../data/preparation/terms.js';
import { MISSING_WORDS, parseNumber } from '../../data/read/cells.js';
import { unitWord } from '../../data/table/durations.js';
import { numbersIn } from '../../data/table/markers.js';
import type { ColumnReading } from '../../data/table/reading.js';
import { wordKey } from '../../data/table/words.js';
import { InputError } from '../../support/errors.js';
import type { Calibration, Model } from '../model/model.js';

/** A language that {@link exportCode} writes. */
export type Language = 'js' | 'python' | 'sql' | 'php';

/** The languages that have functions. */
export type Script = Exclude<Language, 'sql'>;

/** How one kind of model goes from the values of its terms to a score. */
export interface Merge {
  /** The terms that it reads. */
  readonly used: readonly number[];
  /** Defines `merge(x)`, where `x` maps names to prepared values. */
  script(language: Script): string;
  /** The standard modules that its Python needs, beside `math` and `re`. */
  readonly pythonImports?: readonly string[];
  sql(): SqlMerge;
}

/** It reads the table `prepared(input, x)` of one row's values, whose inputs count from 1. */
export interface SqlMerge {
  /** Common table expressions that are the same for all rows. */
  readonly constants: readonly string[];
  /** Those that are worked out for each row. The last is `merged(score)`. */
  readonly steps: readonly string[];
}

/** The texts that mean a missing cell, in lower case, and the numbers that do. */
interface Markers {
  readonly missingWords: readonly string[];
  readonly missingNumbers: readonly number[];
}

/** What becomes of one cell. */
export type CellSteps = Omit<InputSteps, 'fill' | 'category' | 'inQuery'>;

/** A term that takes one cell along a line, or scales it within its query. */
export interface Input extends CellSteps, Markers {
  readonly shape: Exclude<Shape, 'pair'>;
  /** Of the term, and of its column. */
  readonly name: string;
  /** Its place among the terms. */
  readonly place: number;
  /** For durations: what its cells have to count, such as "seconds". */
  readonly unit?: string;
  /** For a category: its values. A cell is read as its place among them, or as −1. */
  readonly labels?: readonly (string | number)[];
  /** Past its first and last points, the scaling goes straight on or stays level. */
  readonly ends?: 'straight' | 'level';
  /** `fill` is the score that a missing cell is ranked as. */
  readonly inQuery?: InQuery & { readonly fill?: number };
}

/** A term that takes two cells along lines of its own, and joins them. */
interface JoinedInputs extends Pick<Pair, 'join' | 'scaling'> {
  readonly shape: 'pair';
  readonly name: string;
  readonly place: number;
  /** Each with its column's index in the plan's `inputs`. */
  readonly sides: readonly (CellSteps & { readonly input: number })[];
}

export interface Plan extends Markers {
  readonly title: string;
  readonly inputs: readonly Input[];
  readonly pairs: readonly JoinedInputs[];
  /** Whether exact values have worths of their own, anywhere. */
  readonly codes: boolean;
  readonly categories: boolean;
  /** What a missing cell leads to: an error, a row without a score, or its input's `blank`. */
  readonly missing: 'refuse' | 'skip' | 'fill';
  /** Whether an input has markers of its own, beside those for all. */
  readonly ownMarkers: boolean;
  /** The same for all inputs. */
  readonly ends?: Input['ends'];
  /** Whether a cell may be infinite. */
  readonly infinities: boolean;
  readonly mirrors: boolean;
  /** Set if the inputs are scaled within each query: the column that names it in a table. */
  readonly query?: string;
  readonly merge: Merge;
  readonly calibration?: Calibration;
  readonly threshold?: number;
}

const ENDS = { none: undefined, minmax: 'straight', rank: 'level' } as const;

export function planOf(model: Model, title: string, merge: Merge): Plan {
  const { columns, preparation, na = [], calibration, threshold } = model;
  const policy = preparation?.missing ?? 'error';
  const missing = policy === 'error' ? 'refuse' : policy === 'drop' ? 'skip' : 'fill';
  const terms = termsOf(model);
  const blanks = blanksOf(model);
  const query = queryColumnOf(model, terms);
  // Any input can decide whether `predict` skips a row. SQL has no empty list, so one is always read.
  const read =
    missing === 'skip' || query !== undefined
      ? [...terms.keys()]
      : merge.used.length > 0
        ? merge.used
        : [0];
  // A column's own term has its place, and says how a pair reads its cell.
  const cells = new Set<number>(read.flatMap((place) => terms[place].columns));
  const places = [...terms.keys()].filter((place) => cells.has(place) || read.includes(place));
  const names = termNames(model);
  const readingOf = (column: number): ColumnReading | undefined =>
    model.reading?.find((it) => it.column === columns[column]);
  function inputOf(
    term: Extract<Term, { shape: Input['shape'] }>,
    place: number,
    ends: Input['ends'],
  ): Input {
    const reading = readingOf(term.columns[0]);
    return {
      ...term,
      name: names[place],
      place,
      ends,
      blank: missing === 'fill' ? blanks[place] : undefined,
      ...markersOf(reading?.na ?? []),
      unit: reading?.unit && unitWord(reading.unit),
    };
  }
  const categories = terms.map((term, column) =>
    term.shape === 'category' ? categoryOf(column, terms, readingOf(column)?.words) : undefined,
  );
  const sideOf = (side: Curve, column: number): JoinedInputs['sides'][number] => ({
    ...side,
    ...categories[column]?.byPlace(side),
    input: places.indexOf(column),
    blank: missing === 'fill' ? curveAt(side, NaN) : undefined,
  });
  const planned = places.map((place) =>
    byShape<Input | JoinedInputs>(terms[place], {
      steps: (term) => inputOf(term, place, ENDS[term.scale]),
      curve: (term) => inputOf(term, place, 'level'),
      category: (term) => ({
        ...inputOf(term, place, 'level'),
        labels: categories[place]?.labels,
        ...categories[place]?.byPlace(term),
      }),
      query: (term) => ({
        ...inputOf(term, place, undefined),
        inQuery: { ...term.inQuery, fill: term.fill },
        blank: missing === 'fill' ? (term.blank ?? 0) : undefined,
      }),
      pair: (term) => ({
        ...term,
        name: names[place],
        place,
        sides: term.sides.map((side, at) => sideOf(side, term.columns[at])),
      }),
    }),
  );
  const inputs = planned.filter((it) => it.shape !== 'pair');
  const pairs = planned.filter((it) => it.shape === 'pair');
  return {
    title,
    inputs,
    pairs,
    codes: [...inputs, ...pairs.flatMap(({ sides }) => sides)].some(({ codes }) => codes),
    categories: inputs.some(({ labels }) => labels),
    missing,
    ...markersOf([...MISSING_WORDS, ...na]),
    ownMarkers: inputs.some((it) => it.missingWords.length + it.missingNumbers.length > 0),
    ends: inputs[0].ends,
    infinities: Boolean(allowedBy(preparation).infinities),
    mirrors: inputs.some(({ mirror }) => mirror !== undefined),
    query,
    merge,
    calibration,
    threshold,
  };
}

function queryColumnOf(model: Model, terms: readonly Term[]): string | undefined {
  if (!needsQueries(terms)) return undefined;
  const decides = model.calibration !== undefined || model.threshold !== undefined;
  if (!decides && terms.every(({ shape }) => shape === 'query'))
    return model.queryColumn ?? 'query';
  throw new InputError(
    'A model that scales within queries can only be exported if it does so for every input, and has no threshold or calibration.',
  );
}

/** A category's labels, and the codes of a curve of it as places among them. */
function categoryOf(
  column: number,
  terms: readonly Term[],
  words: readonly string[] | undefined,
): { labels: (string | number)[]; byPlace(curve: Curve): Pick<Curve, 'codes'> } {
  if (words) return { labels: words.map(wordKey), byPlace: ({ codes }) => ({ codes }) };
  const curves = terms.flatMap<CellSteps>((term) =>
    (term.shape === 'pair' ? term.sides : term.shape === 'category' ? [term] : []).filter(
      (_, at) => term.columns[at] === column,
    ),
  );
  const labels = [...new Set(curves.flatMap(({ codes }) => codes?.from ?? []))];
  return {
    labels,
    byPlace: ({ codes }) => ({
      codes: codes && { from: codes.from.map((code) => labels.indexOf(code)), to: codes.to },
    }),
  };
}

/**
 * The cells of a category that are read as numbers, in a pattern for all three scripts. One with a
 * comma or a percent sign is then refused, as in any column, and not taken for an unknown word.
 */
export const NUMERAL =
  'true|false|[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)(e[+-]?[0-9]{1,2})?|[0-9.,+-]*(,[0-9]+|[0-9] ?%)';

function markersOf(na: readonly string[]): Markers {
  const words = na.filter((marker) => Number.isNaN(parseNumber(marker)));
  return {
    missingWords: [...new Set(words.map((word) => word.trim().toLowerCase()))],
    missingNumbers: numbersIn(na),
  };
}

/** One language's code for the shapes that score a row alone. What several share is written once. */
export function codeForShapes(
  plan: Plan,
  writers: Record<Exclude<Shape, 'query'>, readonly ((plan: Plan) => string)[]>,
): string[] {
  const needed = [...plan.inputs, ...plan.pairs].flatMap(({ shape }) =>
    shape === 'query' ? [] : writers[shape],
  );
  return [...new Set(needed)].map((write) => write(plan));
}
