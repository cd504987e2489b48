// The `wowa train` commands that the page shows, each with where it falls short.
import type { ThresholdGoal } from 'wowa-gpu';
import { withFlags } from '../text/command.js';
import { goalFlags } from '../text/goals.js';
import type { ChosenThreshold } from './model.js';
import type { RunState } from './plan.js';

export interface Repeat {
  command: string;
  /** Why it would not give the very same result. */
  caveats: string[];
}

/** For a run that has no result yet. */
export function promiseOf(command: string, seed: string | undefined, goal?: ThresholdGoal): Repeat {
  const flags = goal && goalFlags(goal);
  const caveats = [
    seed === undefined && 'Without a seed, each run draws its own, so the results differ.',
    goal && !flags && 'It sets no threshold, since it has no flag for the best F1.',
  ];
  return { command: withFlags(command, flags ?? {}), caveats: caveats.flatMap((it) => it || []) };
}

/** For the result of a run: the `member` of its front, with the threshold that was chosen since. */
export function repeatOf(
  { command, options, data, outcome }: RunState,
  member: number | undefined,
  chosen: ChosenThreshold | undefined,
): Repeat {
  const { seed, backend, backends, stopped, unfinishedFolds, validation } = outcome?.result ?? {};
  const byGoal = chosen?.met?.on === data.id ? goalFlags(chosen.met.goal) : undefined;
  const flags = {
    backend: options.backend ? undefined : backend,
    seed: options.seed === undefined ? seed : undefined,
    ...(byGoal ?? { threshold: chosen?.value }),
  };
  const caveats = [
    stopped === 'aborted'
      ? 'This run was stopped early. The command runs it to its end, so it gives another model.'
      : !!unfinishedFolds &&
        'This run was stopped among its folds. The command gives the same model, but finishes them all.',
    backends && 'This run used several backends, which round differently, so the model may differ.',
    backend === 'gpu' && 'Another GPU or driver rounds differently, so the model may differ there.',
    !!member && `It writes the whole front, and this model is number ${member + 1} there.`,
    chosen &&
      !outcome?.model.hasTypicalRow &&
      'It also stores a typical row, which changes the reasons and no score.',
    !member &&
      chosen &&
      validation &&
      'It sets the threshold within each fold too, so its held-out counts can differ.',
  ];
  return { command: withFlags(command, flags), caveats: caveats.flatMap((it) => it || []) };
}
