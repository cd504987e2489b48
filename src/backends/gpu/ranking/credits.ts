import aucSource from '../../../../shaders/ranking/credits/auc.wgsl?raw';
import precisionSource from '../../../../shaders/ranking/credits/average-precision.wgsl?raw';
import errorRateSource from '../../../../shaders/ranking/credits/equal-error-rate.wgsl?raw';
import partialAucSource from '../../../../shaders/ranking/credits/partial-auc.wgsl?raw';
import recallSource from '../../../../shaders/ranking/credits/recall.wgsl?raw';
import { RATE_SLACK, standardiseArea } from '../../../metrics/ranking.js';
import { clamp } from '../../../support/arrays.js';
import { type Constants, float } from '../device/wgsl.js';

/** A share of 1, in the fixed point of curve.wgsl. */
export const FULL_SHARE = 2 ** 30;

/** The whole weight of each class, and what else a metric may depend on. */
export interface Classes {
  readonly positives: number;
  readonly negatives: number;
  readonly negativeWorth: number;
  readonly rate: number;
}

/** What a ranking metric gives a positive for its place on the ROC curve: see curve.wgsl. */
export interface Credit {
  readonly source: string;
  readonly constants: Constants;
  /** The most that one unit of a positive's weight can earn. */
  readonly most: number;
  /** The metric, from the share of the most that was earned, unless it is that share. */
  readonly fitnessOf?: (share: number) => number;
}

export function aucCredit({ negatives }: Classes): Credit {
  return { source: aucSource, constants: { NEGATIVES: negatives }, most: 2 * negatives };
}

export function precisionCredit({ negativeWorth }: Classes): Credit {
  const constants = { NEGATIVE_WORTH: float(clamp(negativeWorth, 1e-20, 1e20)) };
  return { source: precisionSource, constants, most: FULL_SHARE };
}

export function recallCredit({ negatives, rate }: Classes): Credit {
  const constants = { ALLOWED: Math.floor(rate * negatives * RATE_SLACK) };
  return { source: recallSource, constants, most: 1 };
}

export function partialAucCredit({ negatives, rate }: Classes): Credit {
  const allowed = Math.max(rate * negatives, 1e-15);
  return {
    source: partialAucSource,
    constants: { ALLOWED: Math.floor(allowed), ALLOWED_FRACTION: float(allowed % 1) },
    most: FULL_SHARE,
    fitnessOf: (share) => standardiseArea(share * rate, rate),
  };
}

export function equalErrorCredit({ positives, negatives }: Classes): Credit {
  const constants = { POSITIVES: positives, NEGATIVES: negatives };
  return { source: errorRateSource, constants, most: FULL_SHARE };
}
