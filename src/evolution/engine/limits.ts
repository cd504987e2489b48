import * as v from 'valibot';
import { wholeNumber } from '../../support/schema.js';

/** When a run ends. A limit that is left out does not apply. */
export interface Limits {
  readonly generations?: number;
  /** The individuals that may be scored. A generation that might pass this does not begin. */
  readonly evaluations?: number;
  /** Generations without a gain before the run stops. 0 never stops early. */
  readonly patience?: number;
}

export const limitEntries = {
  generations: v.optional(wholeNumber(1)),
  evaluations: v.optional(wholeNumber(1)),
  patience: v.optional(wholeNumber(0)),
};

/** The share of a budget that the generations leave to the polish. */
const POLISH_SHARE = 0.1;

/** The evaluations that the generations may take. */
export function searchShare({
  evaluations = Infinity,
  polish,
}: Limits & { polish?: boolean }): number {
  return polish ? Math.ceil((1 - POLISH_SHARE) * evaluations) : evaluations;
}

/** The limits that were given, and the `usual` ones too unless there is a budget of evaluations. */
export function withLimits<Given extends Limits>(given: Given, usual: Limits): Given {
  if (given.evaluations !== undefined) return given;
  const { generations = usual.generations, patience = usual.patience } = given;
  return { ...given, generations, patience };
}
