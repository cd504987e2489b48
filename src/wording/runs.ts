// How a run went: where it ran, how its rows were split, and how it compares.
import type { Adapter } from '../backends/backend.js';
import type { CrossValidation } from '../training/validation/results.js';
import type { Difference } from '../training/validation/verdict.js';
import { counted } from './numbers.js';

export function adapterName({ name, software }: Adapter): string {
  return software ? `${name} (software adapter)` : name;
}

const SPLITS: Record<CrossValidation['split'], string> = {
  stratified: '',
  groups: ' that keep each group together',
  times: ' by time, each later than the rows that it trained on',
  foldLabels: ' by your own labels',
  queries: ' that keep each query together',
};

/** "5 folds that keep each group together" */
export function foldsInWords(count: number, split: CrossValidation['split']): string {
  return counted(count, 'fold') + SPLITS[split];
}

export function caveatOnFolds(count: number): string | undefined {
  if (count >= 4) return undefined;
  return 'With so few folds the intervals are very wide: 5 or more can tell smaller differences.';
}

export const OUTCOMES: Record<Difference['outcome'], string> = {
  better: 'better',
  worse: 'worse',
  close: 'too close to tell',
};

export const SCALED_MEAN =
  'The scaled mean is the mean of the inputs, once they are on one scale and all point the right way.';
