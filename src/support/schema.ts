import * as v from 'valibot';
import { formatCount, InputError, refusal } from './errors.js';
import { drawSeed, type Seed } from './random.js';

/** Checks `value`, and names the first key that is wrong. `noun` says what a key is: "option". */
export function check<S extends v.GenericSchema>(
  schema: S,
  value: unknown,
  noun = 'option',
): v.InferOutput<S> {
  const result = v.safeParse(schema, value, { abortEarly: true, message: fallbackMessage });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const key = v.getDotPath(issue);
  if (key === null) throw new InputError(`Expected an object of ${noun}s, not ${issue.received}.`);
  if (issue.expected === 'never') throw new InputError(`Unknown ${noun} "${key}".`);
  const reason = issue.received === 'undefined' ? 'is missing' : issue.message;
  throw noun === 'option'
    ? refusal(key, reason)
    : new InputError(`The ${noun} "${key}" ${reason}.`);
}

function fallbackMessage(issue: v.BaseIssue<unknown>): string {
  return `must be ${issue.expected ?? 'valid'}, not ${issue.received}`;
}

/** A value that passes `test`. `wanted` completes the sentence "It must be …". */
export function satisfying<T>(
  wanted: string,
  test: (value: unknown) => boolean,
): v.GenericSchema<T> {
  return v.custom<T>(test, (issue) => `must be ${wanted}, not ${issue.received}`);
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  const range =
    max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${formatCount(max)}`;
  return satisfying(
    `a whole number ${range}`,
    (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
  );
}

export function numberBetween(min: number, max: number): v.GenericSchema<number> {
  return satisfying(
    `a number from ${min} to ${max}`,
    (value) => typeof value === 'number' && value >= min && value <= max,
  );
}

export function numberFrom(min: number): v.GenericSchema<number> {
  return satisfying(
    `a number of ${min} or more`,
    (value) => Number.isFinite(value) && Number(value) >= min,
  );
}

/** The name that a person means: in any letter case, with _ for -, and with -ize for -ise. */
export function choiceOf<T extends string>(names: readonly T[], text: unknown): T | undefined {
  if (typeof text !== 'string') return undefined;
  if (names.includes(text as T)) return text as T;
  const plain = (name: string): string =>
    name.toLowerCase().replaceAll('_', '-').replace(/ize$/, 'ise');
  return names.find((name) => plain(name) === plain(text));
}

/** Gives the name in its one spelling, so use what {@link check} returns, and not what it was given. */
export function oneOf<const T extends string>(names: readonly T[]): v.GenericSchema<T> {
  return v.pipe(
    satisfying<T>(`one of ${names.join(', ')}`, (value) => choiceOf(names, value) !== undefined),
    v.transform((value) => choiceOf(names, value) as T),
  );
}

export function callback<T>(): v.GenericSchema<T> {
  return satisfying('a function', (value) => typeof value === 'function');
}

export const seedSchema = v.optional(
  satisfying<Seed>(
    'a number or text',
    (value) => Number.isFinite(value) || (typeof value === 'string' && value !== ''),
  ),
  drawSeed,
);

export const signalSchema = v.optional(
  satisfying<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal),
);
