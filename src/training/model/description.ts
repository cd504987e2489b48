import { monotonicityOf } from '../../data/preparation/curve.js';
import type { Preparation } from '../../data/preparation/preparation.js';
import {
  byShape,
  hasLearnedTerms,
  shapeOf,
  type Term,
  termsOf,
} from '../../data/preparation/terms.js';
import { kindOf } from '../../models/kinds.js';
import type { Interpolation } from '../../models/wowa/quantifier.js';
import type { Model } from './model.js';
import { inRawValues } from './raw-rules.js';

/** What a program needs in order to show a model of any kind. */
export interface ModelDescription {
  /** What people call its kind, such as "Rules". */
  title: string;
  /** If it is a weighted average: its weights, which are best shown as bars. */
  weights?: { w: number[]; p: number[]; interpolation: Interpolation };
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

const RAW_LIMITS = "The limits are in the inputs' own units, and rounded.";

/** Says how to show a model: its weights or its lines, and its preparation in words. */
export function describeModel(model: Model): ModelDescription {
  const { columns, preparation } = model;
  const kind = kindOf(model);
  const weights = kind.weights?.(model);
  const terms = termsOf(model);
  const heeded = new Set(kind.heeded?.(model, terms.length) ?? terms.keys());
  const falling = terms.flatMap((term, at) =>
    term.columns.filter((column) => heeded.has(at) && shapeOf(term).monotonicity(term, column) < 0),
  );
  const turned = columns.filter((_, column) => falling.includes(column));
  const rules = kind.rules?.(model);
  const raw = rules && inRawValues(rules, model);
  const sentences = preparation && [
    MISSING_WORDS[preparation.missing],
    raw?.metByMissing.length
      ? `Of these conditions, it meets only ${raw.metByMissing.join('; ')}.`
      : undefined,
    ...(raw ? [RAW_LIMITS] : new Set(terms.map(shapeWords))),
    turned.length === 0 ? undefined : turnedWords(model, turned),
  ];
  return {
    title: kind.title,
    ...(weights && {
      weights: { w: weights.w, p: weights.p, interpolation: weights.interpolation },
    }),
    lines: raw?.lines ?? model.describe().split('\n'),
    ...(kind.reading && { reading: kind.reading }),
    turned,
    preparation: sentences?.filter((sentence) => sentence !== undefined) ?? [],
  };
}

function shapeWords(term: Term): string | undefined {
  return byShape<string | undefined>(term, {
    steps: ({ scale }) => (scale === 'none' ? undefined : `The inputs are scaled by ${scale}.`),
    curve: (own) =>
      monotonicityOf(own) === 0
        ? 'Some curves turn, or have special codes.'
        : 'Each input goes through a learned curve, which only rises or only falls.',
    category: () => 'Each value of a category has a learned worth.',
    query: () => 'Each input is scaled within each query, by its score and by its rank.',
    pair: () => 'Some terms read two inputs together.',
  });
}

function turnedWords(model: Model, turned: readonly string[]): string {
  const names = turned.join(', ');
  return hasLearnedTerms(model)
    ? `Turned round, so that a higher value counts for less: ${names}.`
    : `Inverted: ${names}.`;
}
