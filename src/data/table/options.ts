import * as v from 'valibot';
import { type Allowed } from '../dataset.js';
import {
  allowedBy,
  autoPreparation,
  preparationEntries,
  type PreparationOptions,
} from '../preparation/preparation.js';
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
  /** The scale that training will use. Under `rank`, an input may be infinite. */
  scale?: PreparationOptions['scale'];
  /** The inputs that training will turn round, after which their direction needs no notice. */
  invert?: PreparationOptions['invert'];
}

export const selectSchema = v.strictObject({
  ...targetEntries,
  ...roleEntries,
  columns: v.optional(v.array(v.string())),
  ignore: v.optional(v.array(v.string())),
  auto: v.optional(v.boolean()),
  scale: preparationEntries.scale,
  invert: preparationEntries.invert,
});

/** The cells that training will take. `auto` learns what a missing or an infinite one is worth. */
export function allowedCells(options: SelectOptions): Allowed {
  return allowedBy(options.auto ? autoPreparation(options) : options);
}
