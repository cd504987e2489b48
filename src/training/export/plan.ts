// What exported code has to do, in terms of no one language.
import { allowedBy, prepare, type Steps } from '../../data/preparation/preparation.js';
import { MISSING_WORDS, parseNumber } from '../../data/read/cells.js';
import type { Calibration, Model } from '../model/model.js';

/** A language that {@link exportCode} writes. */
export type Language = 'js' | 'python' | 'sql' | 'php';

/** The languages that have functions. */
export type Script = Exclude<Language, 'sql'>;

/** How one kind of model goes from prepared inputs to a score. */
export interface Merge {
  /** The inputs that it reads. */
  readonly used: readonly number[];
  /** Defines `merge(x)`, where `x` maps names to prepared values. */
  script(language: Script): string;
  /** The standard modules that its Python needs, beside `math`. */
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

interface Input extends Omit<Steps, 'fill'> {
  readonly name: string;
  /** Its place in the model's columns. */
  readonly place: number;
}

export interface Plan {
  readonly title: string;
  readonly inputs: readonly Input[];
  /** What a missing cell leads to: an error, a row without a score, or its input's `blank`. */
  readonly missing: 'refuse' | 'skip' | 'fill';
  /** The texts that mean a missing cell, in lower case, and the numbers that do. */
  readonly missingWords: readonly string[];
  readonly missingNumbers: readonly number[];
  /** Past its first and last points, a scaling goes straight on or stays level. */
  readonly ends?: 'straight' | 'level';
  /** Whether a cell may be infinite. */
  readonly infinities: boolean;
  readonly mirrors: boolean;
  readonly merge: Merge;
  readonly calibration?: Calibration;
  readonly threshold?: number;
}

export function planOf(model: Model, title: string, merge: Merge): Plan {
  const { columns, preparation, na = [], calibration, threshold } = model;
  const { missing: policy = 'error', scale = 'none' } = preparation ?? {};
  const missing = policy === 'error' ? 'refuse' : policy === 'drop' ? 'skip' : 'fill';
  const gaps = new Float64Array(columns.length).fill(NaN);
  const blanks = prepare({ rows: 1, inputs: columns.length, values: gaps }, preparation).values;
  // `predict` skips a row for a gap in any input. SQL has no empty list, so one is always read.
  const read = missing === 'skip' ? [...columns.keys()] : merge.used.length > 0 ? merge.used : [0];
  const inputs = read.map((place) => ({
    name: columns[place],
    place,
    blank: missing === 'fill' ? blanks[place] : undefined,
    scaling: preparation?.inputs[place].scaling,
    mirror: preparation?.inputs[place].mirror,
  }));
  const words = na.filter((marker) => Number.isNaN(parseNumber(marker)));
  return {
    title,
    inputs,
    missing,
    missingWords: [...new Set([...MISSING_WORDS, ...words.map((it) => it.trim().toLowerCase())])],
    missingNumbers: na.map((marker) => parseNumber(marker)).filter(Number.isFinite),
    ends: scale === 'none' ? undefined : scale === 'minmax' ? 'straight' : 'level',
    infinities: Boolean(allowedBy(preparation).infinities),
    mirrors: inputs.some(({ mirror }) => mirror !== undefined),
    merge,
    calibration,
    threshold,
  };
}
