import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ThresholdGoal } from 'wowa-gpu';
import { number } from './common.js';

type ErrorCosts = Extract<ThresholdGoal, { costs: unknown }>['costs'];

/** At most one of them is given. */
export interface ThresholdFlags {
  falsePositiveRate?: number;
  recall?: number;
  precision?: number;
  costs?: ErrorCosts;
  threshold?: number;
}

export function addThresholdFlags(command: Command): Command {
  const options = [
    new Option(
      '--false-positive-rate <rate>',
      'flag the most positives within this share of false alarms among the negatives',
    ).argParser(share),
    new Option('--recall <share>', 'flag at least this share of the positives').argParser(share),
    new Option(
      '--precision <share>',
      'flag the most positives while this share of the flags is right',
    ).argParser(share),
    new Option(
      '--costs <alarm,miss>',
      'flag at the least total cost, given that of a false alarm and of a miss, such as 1,20',
    ).argParser(costs),
    new Option('--threshold <score>', 'flag scores of this much or more').argParser(number),
  ];
  const names = options.map((option) => option.attributeName());
  command.optionsGroup('Threshold (give one at most):');
  for (const option of options) {
    command.addOption(option.conflicts(names.filter((name) => name !== option.attributeName())));
  }
  return command;
}

/** The library's option `threshold`, and the flags that are left. */
export function takeThreshold<Flags extends ThresholdFlags>({
  falsePositiveRate,
  recall,
  precision,
  costs: given,
  threshold,
  ...others
}: Flags): [ThresholdGoal | number | undefined, Omit<Flags, keyof ThresholdFlags>] {
  const goals = Object.entries({ falsePositiveRate, recall, precision, costs: given }).filter(
    ([, value]) => value !== undefined,
  );
  return [goals.length > 0 ? (Object.fromEntries(goals) as ThresholdGoal) : threshold, others];
}

function share(text: string): number {
  const value = text.endsWith('%')
    ? Number((number(text.slice(0, -1)) / 100).toPrecision(15))
    : number(text);
  if (value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError('It must be from 0 to 1, written like 0.01 or 1%.');
}

function costs(text: string): ErrorCosts {
  const [falsePositive, falseNegative, ...more] = text.split(/[,:]/).map(Number);
  const both = [falsePositive, falseNegative];
  if (more.length === 0 && both.every((cost) => cost > 0 && cost < Infinity)) {
    return { falsePositive, falseNegative };
  }
  throw new InvalidArgumentError(
    'It must be two numbers above 0, such as 1,20: the cost of a false alarm, and of a miss.',
  );
}
