import type * as v from 'valibot';
import { check } from '../support/schema.js';
import type { Journal } from './checkpoint/journal.js';
import { leadingMetric } from './search/objectives.js';
import type { RunSettings, TrainOptions } from './options.js';
import { type UsableRows, usableRows } from './usable-rows.js';

/** A call whose options and data have been checked. */
export interface Run<Settings extends RunSettings> extends UsableRows {
  readonly settings: Settings;
  /** Present when checkpoints are read or written. */
  readonly journal?: Journal;
}

export async function startRun<Settings extends RunSettings>(
  schema: v.GenericSchema<unknown, Settings> & { entries: object },
  options: Pick<TrainOptions, 'resume' | 'onCheckpoint'>,
): Promise<Run<Settings>> {
  const start = (given: unknown): Run<Settings> => {
    const settings = check(schema, given);
    return { settings, ...usableRows({ ...settings, metric: leadingMetric(settings.metric) }) };
  };
  if (!options?.resume && !options?.onCheckpoint) return start(options);

  const { decodeCheckpoint, inheritOptions, openJournal } = await import('./checkpoint/journal.js');
  const { resume } = options;
  const saved = resume instanceof Uint8Array ? await decodeCheckpoint(resume) : undefined;
  const run = start(saved ? inheritOptions(saved, options, 'folds' in schema.entries) : options);
  return { ...run, journal: await openJournal(run.problem, run.settings, saved, options) };
}
