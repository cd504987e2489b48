import * as v from 'valibot';
import {
  autoPreparation,
  increasingSchema,
  type PreparationOptions,
} from '../../data/preparation/preparation.js';
import { isLearned } from '../../data/preparation/scaling.js';
import type { Monotonicity } from '../../data/preparation/curve.js';
import { findName } from '../../data/table/names.js';
import { quote, refusal } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import { wholeNumber } from '../../support/schema.js';

/** Learning for rows that the model has not seen. */
export interface AutoOptions {
  /** Learns a curve and a direction for each input, guards against overfitting, and calibrates. */
  auto?: boolean;
  /** Inputs, by name, in which a rise never lowers the score. */
  increasing?: 'all' | readonly string[];
  /** All of `auto`, and also curves that turn, terms over pairs of inputs, and special codes. */
  flexible?: boolean;
  /** With `flexible`: the most terms over pairs. Default 12. */
  maxPairs?: number;
  /** Inputs, by name, whose values have no order. Each value gets a worth of its own. */
  categories?: readonly string[];
}

const MOST_PAIRS = 64;

export const autoEntries = {
  auto: v.optional(v.boolean()),
  flexible: v.optional(v.boolean()),
  maxPairs: v.optional(wholeNumber(0, MOST_PAIRS)),
  categories: v.optional(v.array(v.string())),
  increasing: increasingSchema,
};

/** The settings with the preparation that `auto` stands for. */
export function withAuto<Settings extends AutoOptions & PreparationOptions>(
  settings: Settings,
): Settings {
  const { flexible, auto = flexible, categories, maxPairs } = settings;
  if (flexible && !auto) throw refusal('flexible', phrase`implies ${option('auto')}, which is off`);
  if (maxPairs !== undefined && !flexible)
    throw refusal('maxPairs', phrase`needs ${option('flexible')}`);
  const whole = auto ? { ...settings, auto, ...autoPreparation(settings) } : settings;
  if (isLearned(whole.scale)) return whole;
  if (whole.missing === 'learn') {
    throw refusal(
      'missing',
      phrase`can only be learn with learned curves, which ${option('auto')} gives`,
    );
  }
  if (!flexible && !categories?.length) return whole;
  throw refusal(
    flexible ? 'flexible' : 'categories',
    auto
      ? phrase`needs learned curves, which ${option('scale')} replaces`
      : phrase`needs learned curves, which ${option('auto')} gives`,
  );
}

/** Whether each input is a category. */
export function categoricalOf(
  columns: readonly string[],
  { categories = [] }: AutoOptions,
): boolean[] {
  const named = categories.map((name) => findName(columns, name, 'The data', 'input'));
  return columns.map((_, input) => named.includes(input));
}

/** For each input: 1 if it is among `increasing`, −1 if `invert` names it, and else 0. */
export function monotoneConstraints(
  columns: readonly string[],
  options: AutoOptions & PreparationOptions,
): Monotonicity[] {
  const { increasing = [], invert = [] } = options;
  const categorical = categoricalOf(columns, options);
  const placesOf = (names: readonly string[]): number[] =>
    names.map((name) => findName(columns, name, 'The data', 'input'));
  const rising = increasing === 'all' ? [...columns.keys()] : placesOf(increasing);
  const falling = invert === 'auto' ? [] : placesOf(invert);
  return columns.map((name, input) => {
    if (categorical[input]) {
      const key = falling.includes(input) ? 'invert' : 'increasing';
      if (key === 'increasing' && (increasing === 'all' || !rising.includes(input))) return 0;
      throw refusal(key, `covers ${quote(name)}, which is a category and so has no order`);
    }
    if (!falling.includes(input)) return rising.includes(input) ? 1 : 0;
    if (!rising.includes(input)) return -1;
    throw refusal(
      'increasing',
      phrase`covers ${quote(name)}, which ${option('invert')} turns round`,
    );
  });
}
