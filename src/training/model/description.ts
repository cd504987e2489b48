import type { Preparation } from '../../data/preparation/preparation.js';
import {
  byShape,
  hasLearnedTerms,
  needsQueries,
  shapeOf,
  type Term,
  termNames,
  termsOf,
} from '../../data/preparation/terms.js';
import { kindOf } from '../../models/kinds.js';
import type { Interpolation } from '../../models/wowa/quantifier.js';
import type { Model } from './model.js';
import { inRawValues } from './raw-rules.js';
import { lineOf } from './term-lines.js';
import { typicalOf } from './typical.js';

/** One of the values that a model merges. */
export interface TermDescription {
  /** What its weight, a formula or a rule calls it. For a term of one input, that is the input's name. */
  name: string;
  /** The inputs that it reads: one, or the two of a pair. */
  columns: string[];
  /** If it is learned: what it does, in the inputs' own units, such as "rises up to 12, then falls". */
  line?: string;
}

/** What a program needs in order to show a model of any kind. */
export interface ModelDescription {
  /** What people call its kind, such as "Rules". */
  title: string;
  /** If it is a weighted average: its weights, which are best shown as bars. */
  weights?: { w: number[]; p: number[]; interpolation: Interpolation };
  /** What it merges, in the order of `p`: a term for each input, and then any pairs. */
  terms: TermDescription[];
  /** What it has learned, as text. Rules on learned curves have their limits in raw values. */
  lines: string[];
  /** How those lines are to be read, where that is not plain. */
  reading?: string;
  /** The inputs that are turned round: a rise in one of them lowers what the model merges. */
  turned: string[];
  /** What it does to its inputs before it merges them, in sentences. The last names those that are turned, if any are. */
  preparation: string[];
}

const MISSING_WORDS: Record<Preparation['missing'], string | undefined> = {
  error: undefined,
  drop: 'A row with a missing cell gets no score.',
  zero: 'A missing cell counts as 0.',
  mean: "A missing cell counts as its input's mean.",
  learn: 'A missing cell counts for what it was worth in training, or as a typical value.',
};

const NOT_RETRIEVED =
  'A missing cell is a document that the run did not retrieve. One that no run retrieved gets no score.';

const RAW_LIMITS = "The limits are in the inputs' own units, and rounded.";

const SOME_RAW_LIMITS =
  'A limit on a "worth" is on that term\'s value. The others are in the inputs\' own units, and rounded.';

/** Says how to show a model: its weights or its lines, and its preparation in words. */
export function describeModel(model: Model): ModelDescription {
  const { columns, preparation } = model;
  const kind = kindOf(model);
  const weights = kind.weights?.(model);
  const terms = termsOf(model);
  const [names, typical] = [termNames(model), typicalOf(model)];
  const heeded = new Set(kind.heeded?.(model, terms.length) ?? terms.keys());
  const turned = columns.filter(
    (_, column) =>
      heeded.has(column) && shapeOf(terms[column]).monotonicity(terms[column], column) < 0,
  );
  const isMonotone = columns.every((_, at) => shapeOf(terms[at]).monotonicity(terms[at], at) !== 0);
  const rules = kind.rules?.(model);
  const raw = rules && inRawValues(rules, model);
  const sentences = preparation && [
    needsQueries(terms) && preparation.missing === 'learn'
      ? NOT_RETRIEVED
      : MISSING_WORDS[preparation.missing],
    raw?.metByMissing.length
      ? `Of these conditions, it meets only ${raw.metByMissing.join('; ')}.`
      : undefined,
    raw && (raw.whole ? RAW_LIMITS : SOME_RAW_LIMITS),
    ...(raw?.whole ? [] : new Set(terms.flatMap((term) => shapeWords(term, isMonotone)))),
    turned.length === 0 ? undefined : turnedWords(model, turned),
  ];
  return {
    title: kind.title,
    ...(weights && {
      weights: { w: weights.w, p: weights.p, interpolation: weights.interpolation },
    }),
    terms: terms.map((term, at) => {
      const line = lineOf(term, model, typical[at], weights ? 'score' : 'term');
      return {
        name: names[at],
        columns: term.columns.map((it) => columns[it]),
        ...(line && { line }),
      };
    }),
    lines: raw?.lines ?? model.describe().split('\n'),
    ...(kind.reading && { reading: kind.reading }),
    turned,
    preparation: sentences?.filter((sentence) => sentence !== undefined) ?? [],
  };
}

function shapeWords(term: Term, isMonotone: boolean): string[] {
  return byShape(term, {
    steps: ({ scale }) => (scale === 'none' ? [] : [`The inputs are scaled by ${scale}.`]),
    curve: () => [
      isMonotone
        ? 'Each input goes through a learned curve, which only rises or only falls.'
        : 'Each numeric input goes through a learned curve.',
    ],
    category: () => ['A value of a category that training did not see is neutral.'],
    query: () => [
      'Within each query, an input runs from 1 for its best row down to about 0 for its last.',
    ],
    pair: (pair) =>
      pair.sides.flatMap(({ codes, scaling }) => {
        if (!codes) return [];
        return scaling.to.length > 1
          ? "In a pair, a special code counts as its input's median."
          : 'In a pair, a rare or unknown value of a category counts half.';
      }),
  });
}

function turnedWords(model: Model, turned: readonly string[]): string {
  const names = turned.join(', ');
  return hasLearnedTerms(model)
    ? `Turned round, so that a higher value counts for less: ${names}.`
    : `Inverted: ${names}.`;
}
