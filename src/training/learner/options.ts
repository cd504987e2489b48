import * as v from 'valibot';
import { autoPreparation, type PreparationOptions } from '../../data/preparation/preparation.js';
import { isLearned } from '../../data/preparation/scaling.js';
import type { Monotonicity } from '../../data/preparation/terms.js';
import { findName } from '../../data/table/names.js';
import { quote, refusal } from '../../support/errors.js';
import { option, phrase } from '../../support/phrases.js';
import { choiceOf, satisfying } from '../../support/schema.js';

/** Learning for rows that the model has not seen. */
export interface AutoOptions {
  /** Learns a curve and a direction for each input, guards against overfitting, and calibrates. */
  auto?: boolean;
  /** Inputs, by name, in which a rise never lowers the score. */
  increasing?: 'all' | readonly string[];
}

export const autoEntries = {
  auto: v.optional(v.boolean()),
  increasing: v.optional(
    v.pipe(
      satisfying<string | readonly string[]>('all or a list of column names', (value) =>
        Array.isArray(value)
          ? value.every((name) => typeof name === 'string')
          : choiceOf(['all'], value) !== undefined,
      ),
      v.transform((value): 'all' | readonly string[] =>
        typeof value === 'string' ? 'all' : value,
      ),
    ),
  ),
};

/** The settings with the preparation that `auto` stands for. */
export function withAuto<Settings extends AutoOptions & PreparationOptions>(
  settings: Settings,
): Settings {
  const whole = settings.auto ? { ...settings, ...autoPreparation(settings) } : settings;
  if (whole.missing !== 'learn' || isLearned(whole.scale)) return whole;
  throw refusal(
    'missing',
    phrase`can only be learn with learned curves, which ${option('auto')} gives`,
  );
}

/** For each input: 1 if it is among `increasing`, −1 if `invert` names it, and else 0. */
export function monotoneConstraints(
  columns: readonly string[],
  { increasing = [], invert = [] }: AutoOptions & PreparationOptions,
): Monotonicity[] {
  const placesOf = (names: readonly string[]): number[] =>
    names.map((name) => findName(columns, name, 'The data', 'input'));
  const rising = increasing === 'all' ? [...columns.keys()] : placesOf(increasing);
  const falling = invert === 'auto' ? [] : placesOf(invert);
  return columns.map((name, input) => {
    if (!falling.includes(input)) return rising.includes(input) ? 1 : 0;
    if (!rising.includes(input)) return -1;
    throw refusal(
      'increasing',
      phrase`covers ${quote(name)}, which ${option('invert')} turns round`,
    );
  });
}
