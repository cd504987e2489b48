import * as v from 'valibot';
import { check } from '../../support/schema.js';
import { type Allowed } from '../dataset.js';
import {
  allowedBy,
  autoPreparation,
  increasingSchema,
  preparationEntries,
  type PreparationOptions,
} from '../preparation/preparation.js';
import { matchName } from './names.js';
import { roleEntries, type RoleOptions } from './roles.js';
import { targetEntries, type TargetOptions } from './target.js';

/** Options of {@link selectData} and {@link inspectColumns}. */
export interface SelectOptions extends TargetOptions, RoleOptions {
  /** The inputs. Default: every column of numbers but the target. */
  columns?: readonly string[];
  /** Columns that are not inputs. A name that several columns share stands for them all. */
  ignore?: readonly string[];
  /** Acts on what {@link inspectColumns} finds, unless another option has settled the matter. */
  auto?: boolean;
  /** All of `auto`, and a column of words with few values is an input too, as a category. */
  flexible?: boolean;
  /** Inputs whose values have no order, whether they are words or numbers. */
  categories?: readonly string[];
  /** The scale that training will use. Under `rank`, an input may be infinite. */
  scale?: PreparationOptions['scale'];
  /** The inputs that training will turn round, after which their direction needs no notice. */
  invert?: PreparationOptions['invert'];
  /** The inputs that training will hold to rising. `flexible` reads them as `auto` does. */
  increasing?: 'all' | readonly string[];
}

const selectSchema = v.strictObject({
  ...targetEntries,
  ...roleEntries,
  columns: v.optional(v.array(v.string())),
  ignore: v.optional(v.array(v.string())),
  auto: v.optional(v.boolean()),
  flexible: v.optional(v.boolean()),
  categories: v.optional(v.array(v.string())),
  scale: preparationEntries.scale,
  invert: preparationEntries.invert,
  increasing: increasingSchema,
});

/** The checked options, in which `flexible` implies `auto`. */
export function selectSettings(options: SelectOptions): SelectOptions {
  const given = check(selectSchema, options);
  return given.flexible ? { ...given, auto: given.auto ?? true } : given;
}

/** Under queries the inputs are ranked, so `flexible` takes no words and no codes. */
export function rankingSettings(options: SelectOptions): SelectOptions {
  return options.query === undefined ? options : { ...options, flexible: undefined };
}

/** The cells that training will take. `auto` learns what a missing or an infinite one is worth. */
export function allowedCells(options: SelectOptions): Allowed {
  return allowedBy(options.auto ? autoPreparation(options) : options);
}

/** Whether `flexible` is free to give the input a worth for each value or code, since no option orders it. */
export function isFlexible(
  name: string,
  { flexible, increasing = [], invert = [] }: SelectOptions,
): boolean {
  if (!flexible || increasing === 'all') return false;
  const ordered = [...increasing, ...(invert === 'auto' ? [] : invert)];
  return !ordered.some((wanted) => matchName([name], wanted).length > 0);
}
