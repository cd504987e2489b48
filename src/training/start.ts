import type * as v from 'valibot';
import { withLimits } from '../evolution/engine/limits.js';
import { metricNamed } from '../metrics/metric.js';
import { scarcityOfRows } from '../metrics/scarcity.js';
import { thresholdLabels } from '../metrics/thresholds.js';
import { check } from '../support/schema.js';
import { notify, notifyAll } from '../support/notices.js';
import { option, phrase } from '../support/phrases.js';
import { splitKindOf } from '../data/splitters/folds.js';
import { strayEntry } from '../data/table/reading.js';
import { quote, refusal } from '../support/errors.js';
import { withAuto } from './learner/options.js';
import type { Journal } from './checkpoint/journal.js';
import { type PreparedInputs, prepareInputs, warnAboutInputs } from './inputs.js';
import { type Defaults, defaultsFor, USUAL_LIMITS } from './search/defaults.js';
import { leadingMetric, objectivesOf } from './search/objectives.js';
import { sampleNotice, sampleSizeFor } from './search/sampling.js';
import {
  type CommonSettings,
  type TrainOptions,
  trainSchema,
  type TrainSettings,
} from './options.js';
import { type UsableRows, usableRows } from './usable-rows.js';

/** A call whose options and data have been checked. */
export interface TrainingRun<Settings extends CommonSettings> extends UsableRows {
  readonly settings: Settings & { defaults: Defaults };
  /** Of all the rows. A fold prepares its own. */
  readonly inputs: PreparedInputs;
  /** Present when checkpoints are read or written. */
  readonly journal?: Journal;
}

/** Starts a run on all rows. */
export async function startTraining(options: TrainOptions): Promise<TrainingRun<TrainSettings>> {
  const run = await startRun(trainSchema, options, false);
  const key = splitKindOf(run.problem.dataset);
  if (key !== 'stratified') {
    const text = phrase`${option(key)} has no effect: it only decides how cross-validation splits the
      rows, and this run has no folds.`;
    notify(run.settings.onNotice, 'unused-option', text);
  }
  return run;
}

/** A resumed run takes its options from the checkpoint, and `folds` only if it `takesFolds`. */
export async function startRun<Settings extends CommonSettings>(
  schema: v.GenericSchema<unknown, Settings>,
  options: Pick<TrainOptions, 'resume' | 'onCheckpoint'>,
  takesFolds = true,
): Promise<TrainingRun<Settings>> {
  if (!options?.resume && !options?.onCheckpoint) return checkRun(schema, options);

  const { decodeCheckpoint, inheritOptions, openJournal } = await import('./checkpoint/journal.js');
  const { resume } = options;
  const saved = resume instanceof Uint8Array ? await decodeCheckpoint(resume) : undefined;
  const given = saved ? inheritOptions(saved, options, takesFolds) : options;
  const run = checkRun(schema, given, saved);
  return { ...run, journal: await openJournal(run.problem, run.settings, saved, options) };
}

function checkRun<Settings extends CommonSettings>(
  schema: v.GenericSchema<unknown, Settings>,
  options: unknown,
  saved?: { defaults?: Defaults },
): TrainingRun<Settings> {
  const settings = withLimits(withAuto(check(schema, options)), USUAL_LIMITS);
  const data = { ...settings, metric: leadingMetric(settings.metric) };
  const usable = usableRows(data);
  const { problem } = usable;
  if (settings.threshold !== undefined) thresholdLabels(problem.dataset);
  const inputs = prepareInputs(problem, data);
  const stray = strayEntry(settings.reading, { columns: inputs.columns, target: settings.target });
  if (stray) throw refusal('reading', `has a stray entry for ${quote(stray.column)}`);
  warnAboutInputs(problem, data, inputs);
  const objectives = objectivesOf(problem, settings.metric);
  const metrics = objectives.flatMap((name) => (name === 'size' ? [] : metricNamed(name)));
  notifyAll(settings.onNotice, scarcityOfRows(metrics, problem.dataset.expected, settings.folds));
  // A run goes on as it began, and the first release took no sample.
  const sample = saved
    ? saved.defaults?.sample
    : sampleSizeFor(problem, objectives, settings.sample);
  const defaults = saved?.defaults ?? {
    ...defaultsFor(problem, objectives, settings.auto),
    // The first release recorded no defaults, and did not scale formulas.
    ...(saved && { model: {} }),
    ...(sample && { sample }),
  };
  if (sample) notify(settings.onNotice, 'sample', sampleNotice(sample, problem.dataset.rows));
  return { ...usable, settings: { ...settings, defaults }, inputs };
}
