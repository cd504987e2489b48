// Options as plain data, for a checkpoint or for a worker on another machine.
import type { Problem } from '../../backends/backend.js';
import { rowFieldsOf } from '../../data/dataset.js';
import { isSavedPopulation } from '../../evolution/files/saved.js';
import { optionsOf } from '../../models/kinds.js';
import { digest } from '../../support/digest.js';
import { modelFromJson } from '../model/file.js';
import type { RunSettings } from '../options.js';

export type PortableOptions = Record<string, unknown>;

/** Stands where the options held a function. */
const CODE = { function: true };

/** Options that belong to one call in one process, and have no say in the result. */
const OF_THE_CALL = [
  'data',
  'expected',
  'weights',
  'groups',
  'times',
  'foldLabels',
  'threads',
  'keepPopulation',
  'signal',
  'onNotice',
  'onGeneration',
  'onCheckpoint',
  'checkpointSeconds',
  'checkpointNote',
  'resume',
];

export function portableOptions(settings: RunSettings, problem: Problem): PortableOptions {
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

/** The path of the first function that the options held, such as `islands.1.strategy`. */
export function pathOfCode(value: unknown, path: readonly string[] = []): string | undefined {
  if (!isContainer(value)) return undefined;
  if ('function' in value && value.function === true) return path.join('.');
  for (const [key, inner] of Object.entries(value)) {
    const found = pathOfCode(inner, [...path, key]);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function digestOfData({ dataset }: Problem): Promise<string> {
  return digest(dataset.values, ...rowFieldsOf(dataset).map(([, field]) => field));
}

function withoutCode(value: unknown): unknown {
  if (typeof value === 'function') return CODE;
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(withoutCode);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return Object.fromEntries(entries.map(([key, inner]) => [key, withoutCode(inner)]));
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}
