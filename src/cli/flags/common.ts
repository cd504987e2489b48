import { type Command, InvalidArgumentError } from 'commander';
import type { Interpolation, Metric, Seed } from 'wowa-gpu';

/** Only the form is checked here. The library knows each option's range. */
export function number(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text.replaceAll('_', ''));
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError('It must be a number, written like 1000 or 0.01.');
}

export function seed(text: string): Seed {
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The flags that say when a search ends. */
export function addStopFlags(command: Command): Command {
  return command
    .option('--generations <n>', 'the most generations to run (default: 200)', number)
    .option(
      '--patience <n>',
      'stop after this many generations without a gain, or 0 for never (default: 30)',
      number,
    );
}

/** The flags that say what is scored, and how. */
export interface ScoringFlags {
  metric?: Metric;
  interpolation?: Interpolation;
  threads?: number;
  seed?: Seed;
}

export function addScoringFlags(command: Command, moreOnMetric = ''): Command {
  return command
    .optionsGroup('Scoring:')
    .option(
      '--metric <name>',
      `auc, average-precision, recall@0.01, partial-auc@0.1, equal-error-rate, distance, ndcg@10 or mrr@10 (default: ndcg@10 with queries, auc for two classes, else distance)${moreOnMetric}`,
    )
    .option('--interpolation <name>', 'torra (the default), schumaker or linear')
    .option('--threads <n>', 'most threads for the cpu backend (default: one a core)', number)
    .option('--seed <seed>', 'repeats a run (default: a fresh one, which is shown)', seed);
}
