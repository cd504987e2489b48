import * as v from 'valibot';
import { choiceOf, oneOf } from '../../support/schema.js';

/** The settings of a kind that has none. */
export type NoSettings = Record<never, never>;

/** One of several kinds, as `{ type, …settings }`, or by its name where no setting is required. */
export type Tagged<Kinds> = {
  [Type in keyof Kinds]:
    ({ type: Type } & Kinds[Type]) | (NoSettings extends Kinds[Type] ? Type : never);
}[keyof Kinds];

/** A schema for each setting. */
export type EntriesOf<Settings> = Record<keyof Settings, v.GenericSchema>;

/** Gives a bare name the long form. */
export function untag<Type extends string>(spec: Type | { type: Type }): { type: Type } {
  return typeof spec === 'string' ? { type: spec } : spec;
}

/** Checks a {@link Tagged}. The schema follows from the type, so that errors name the very key. */
export function taggedSchema<T>(kinds: Record<string, v.ObjectEntries>): v.GenericSchema<T> {
  const names = Object.keys(kinds);
  const type = oneOf(names);
  return v.lazy((input): v.GenericSchema => {
    const named = choiceOf(names, isRecord(input) ? input.type : input);
    if (named === undefined) return isRecord(input) ? v.looseObject({ type }) : type;
    const settings = v.strictObject({ type, ...kinds[named] });
    const longForm = v.transform(() => ({ type: named }));
    return isRecord(input) ? settings : v.pipe(v.unknown(), longForm, settings);
  }) as v.GenericSchema<T>;
}

/** Lets code stand in for data. */
export function orFunction<T>(schema: v.GenericSchema): v.GenericSchema<T> {
  return v.lazy((input) => (typeof input === 'function' ? v.any() : schema)) as v.GenericSchema<T>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
