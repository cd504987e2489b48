// Options as plain data, for a checkpoint or for a worker on another machine.
import type { ScoringProblem } from '../../backends/backend.js';
import { type Dataset, rowFieldsOf } from '../../data/dataset.js';
import { withUnretrievedRows } from '../../data/queries.js';
import { isSavedPopulation } from '../../evolution/files/saved.js';
import { optionsOf } from '../../models/kinds.js';
import { digest } from '../../support/digest.js';
import { modelFromJson } from '../model/file.js';
import type { TrainSettings } from '../options.js';
import { withoutCode } from './code.js';

export type PortableOptions = Record<string, unknown>;

/** Options that belong to one call in one process, and have no say in the result. */
const OF_THE_CALL = [
  'data',
  'expected',
  'weights',
  'groups',
  'times',
  'foldLabels',
  'queries',
  'findings',
  'defaults',
  'threads',
  'keepPopulation',
  'signal',
  'onNotice',
  'onGeneration',
  'onScoring',
  'onCheckpoint',
  'checkpointSeconds',
  'checkpointNote',
  'resume',
];

export function portableOptions(settings: TrainSettings, problem: ScoringProblem): PortableOptions {
  const { from, metric = problem.metric.name } = settings;
  const all = {
    ...settings,
    ...optionsOf(problem.model),
    metric,
    // The labels say how many folds there are.
    ...(problem.dataset.foldLabels && { folds: undefined }),
    from: from && !isSavedPopulation(from) ? from.toJSON() : from,
  };
  const entries = Object.entries(all).filter(([key]) => !OF_THE_CALL.includes(key));
  return withoutCode(Object.fromEntries(entries)) as PortableOptions;
}

/** The reverse of {@link portableOptions}, for options that held no function. */
export function liveOptions(options: PortableOptions): Record<string, unknown> {
  const { from } = options;
  return from && !isSavedPopulation(from) ? { ...options, from: modelFromJson(from) } : options;
}

export function digestOfData(ranked: Dataset): Promise<string> {
  const dataset = withUnretrievedRows(ranked);
  return digest(dataset.values, ...rowFieldsOf(dataset).map(([, field]) => field));
}
