import type { Decisions, ThresholdGoal } from 'wowa-gpu';
import type { FlagValue } from './command.js';

const RATES = {
  falsePositiveRate: { name: 'false alarms', bound: 'at most' },
  recall: { name: 'a recall', bound: 'at least' },
  precision: { name: 'a precision', bound: 'at least' },
};

type Rate = keyof typeof RATES;

export function goalInWords(goal: ThresholdGoal): string {
  if (goal === 'f1') return 'the best balance (F1)';
  if ('costs' in goal)
    return `the least cost, where a miss costs ${goal.costs.falseNegative} false alarms`;
  const [rate, share] = rateOf(goal);
  return `${RATES[rate].name} of ${RATES[rate].bound} ${inPercent(share, 12)}`;
}

/** The rate that `counts` have, in words, if it is on the wrong side of the goal. */
export function missOf(goal: ThresholdGoal, counts: Decisions): string | undefined {
  if (goal === 'f1' || 'costs' in goal) return undefined;
  const [rate, share] = rateOf(goal);
  const { name, bound } = RATES[rate];
  const found = counts[rate];
  if (!(bound === 'at most' ? found > share : found < share)) return undefined;
  // With enough digits to differ from the goal.
  const digits = [2, 3, 4].find((it) => Number(found.toPrecision(it)) !== share) ?? 6;
  return `${name} of ${inPercent(found, digits)}, which misses the goal of ${bound} ${inPercent(share, 12)}`;
}

/** Nothing for the best F1, which `wowa train` has no flag for. */
export function goalFlags(goal: ThresholdGoal): Record<string, FlagValue> | undefined {
  if (goal === 'f1') return undefined;
  return 'costs' in goal
    ? { costs: `${goal.costs.falsePositive},${goal.costs.falseNegative}` }
    : { ...goal };
}

function rateOf(goal: Partial<Record<Rate, number>>): [Rate, number] {
  return Object.entries(goal)[0] as [Rate, number];
}

function inPercent(share: number, digits: number): string {
  return `${Number((share * 100).toPrecision(digits))}%`;
}
