// What exported code has to do, in terms of no one language.
import { allowedBy, type InputSteps } from '../../data/preparation/preparation.js';
import { blanksOf, byShape, termsOf } from '../../data/preparation/terms.js';
import { MISSING_WORDS, parseNumber } from '../../data/read/cells.js';
import { unitWord } from '../../data/table/durations.js';
import { numbersIn } from '../../data/table/markers.js';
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

/** A term that takes one cell along a line. */
interface Input extends Omit<InputSteps, 'fill'>, Markers {
  readonly shape: 'steps' | 'curve';
  /** Of the term, and of its column. */
  readonly name: string;
  /** Its place among the terms. */
  readonly place: number;
  /** For durations: what its cells have to count, such as "seconds". */
  readonly unit?: string;
  /** Past its first and last points, the scaling goes straight on or stays level. */
  readonly ends?: 'straight' | 'level';
}

export interface Plan extends Markers {
  readonly title: string;
  readonly inputs: readonly Input[];
  /** What a missing cell leads to: an error, a row without a score, or its input's `blank`. */
  readonly missing: 'refuse' | 'skip' | 'fill';
  /** Whether an input has markers of its own, beside those for all. */
  readonly ownMarkers: boolean;
  /** The same for all inputs. */
  readonly ends?: Input['ends'];
  /** Whether a cell may be infinite. */
  readonly infinities: boolean;
  readonly mirrors: boolean;
  readonly merge: Merge;
  readonly calibration?: Calibration;
  readonly threshold?: number;
}

const ENDS = { none: undefined, minmax: 'straight', rank: 'level' } as const;

function refuse(): never {
  throw new InputError('A model with pairs, categories or special codes cannot be exported.');
}

export function planOf(model: Model, title: string, merge: Merge): Plan {
  const { columns, preparation, na = [], calibration, threshold } = model;
  const policy = preparation?.missing ?? 'error';
  const missing = policy === 'error' ? 'refuse' : policy === 'drop' ? 'skip' : 'fill';
  const terms = termsOf(model);
  const blanks = blanksOf(model);
  // `predict` skips a row for a gap in any input. SQL has no empty list, so one is always read.
  const read = missing === 'skip' ? [...terms.keys()] : merge.used.length > 0 ? merge.used : [0];
  const inputs = read.map((place) => {
    const reading = model.reading?.find((it) => it.column === columns[terms[place].columns[0]]);
    const own = {
      place,
      blank: missing === 'fill' ? blanks[place] : undefined,
      ...markersOf(reading?.na ?? []),
      unit: reading?.unit && unitWord(reading.unit),
    };
    return byShape<Input>(terms[place], {
      steps: (term) => ({
        ...term,
        ...own,
        name: columns[term.columns[0]],
        ends: ENDS[term.scale],
      }),
      curve: (term) =>
        term.codes ? refuse() : { ...term, ...own, name: columns[term.columns[0]], ends: 'level' },
      category: refuse,
      pair: refuse,
      query: refuse,
    });
  });
  return {
    title,
    inputs,
    missing,
    ...markersOf([...MISSING_WORDS, ...na]),
    ownMarkers: inputs.some((it) => it.missingWords.length + it.missingNumbers.length > 0),
    ends: inputs[0].ends,
    infinities: Boolean(allowedBy(preparation).infinities),
    mirrors: inputs.some(({ mirror }) => mirror !== undefined),
    merge,
    calibration,
    threshold,
  };
}

function markersOf(na: readonly string[]): Markers {
  const words = na.filter((marker) => Number.isNaN(parseNumber(marker)));
  return {
    missingWords: [...new Set(words.map((word) => word.trim().toLowerCase()))],
    missingNumbers: numbersIn(na),
  };
}

/** One language's code for the shapes that the plan has. What several shapes share is written once. */
export function codeForShapes(
  plan: Plan,
  writers: Record<'steps' | 'curve', (plan: Plan) => string>,
): string[] {
  return [...new Set(plan.inputs.map(({ shape }) => writers[shape]))].map((write) => write(plan));
}
