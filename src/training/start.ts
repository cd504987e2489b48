import type { ScoringProblem } from '../backends/backend.js';
import type { WordRows } from '../data/word-rows.js';
import { withLimits } from '../evolution/engine/limits.js';
import { scarcityOfRows } from '../metrics/scarcity.js';
import { thresholdLabels } from '../metrics/thresholds.js';
import { check } from '../support/schema.js';
import { notify, notifyAll } from '../support/notices.js';
import { option, phrase } from '../support/phrases.js';
import { splitKeyOf } from '../data/splitters/folds.js';
import { strayEntry } from '../data/table/reading.js';
import { quote, refusal } from '../support/errors.js';
import { withAuto } from './learner/options.js';
import type { Journal } from './checkpoint/journal.js';
import { type FittedTerms, prepareInputs, warnAboutInputs } from './inputs.js';
import { type Defaults, defaultsFor, USUAL_LIMITS } from './search/defaults.js';
import { metricsAmong, objectivesOf } from './objectives.js';
import { sampleNotice, sampleSizeFor } from './search/sampling.js';
import { foldsSchema, type TrainOptions, trainSchema, type TrainSettings } from './options.js';
import { usableRows } from './usable-rows.js';
import { withNumberedWords } from './words.js';

/** A call whose options and data have been checked. */
export interface TrainingRun {
  readonly settings: TrainSettings & { defaults: Defaults };
  /** Its inputs are still raw. */
  readonly problem: ScoringProblem;
  /** The number in `data` of each of the problem's rows, if some were dropped. */
  readonly kept?: Uint32Array;
  /** Of all the rows. A fold prepares its own. */
  readonly inputs: FittedTerms;
  /** Present when checkpoints are read or written. */
  readonly journal?: Journal;
}

/** Starts a run on all rows. */
export async function startTraining(options: TrainOptions<WordRows>): Promise<TrainingRun> {
  const run = await startRun(options);
  const key = splitKeyOf(run.problem.dataset);
  if (key) {
    const text = phrase`${option(key)} has no effect: it only decides how cross-validation splits the
      rows, and this run has no folds.`;
    notify(run.settings.onNotice, 'unused-option', text);
  }
  return run;
}

/** A resumed run takes its options from the checkpoint, and `folds` only if it `takesFolds`. */
export async function startRun(
  options: Pick<TrainOptions, 'resume' | 'onCheckpoint'>,
  { takesFolds = false } = {},
): Promise<TrainingRun> {
  const schema = takesFolds ? foldsSchema : trainSchema;
  if (!options?.resume && !options?.onCheckpoint) return checkRun(check(schema, options));

  const { decodeCheckpoint, inheritOptions, openJournal } = await import('./checkpoint/journal.js');
  const { resume } = options;
  const saved = resume instanceof Uint8Array ? await decodeCheckpoint(resume) : undefined;
  const given = saved ? inheritOptions(saved, options, takesFolds) : options;
  const run = checkRun(check(schema, given), saved);
  return { ...run, journal: await openJournal(run.problem, run.settings, saved, options) };
}

function checkRun(checked: TrainSettings, saved?: { defaults?: Defaults }): TrainingRun {
  const settings = withLimits(withAuto(withNumberedWords(checked)), USUAL_LIMITS);
  const [problem, kept] = usableRows(settings);
  if (settings.threshold !== undefined) thresholdLabels(problem.dataset);
  if (settings.queryColumn !== undefined && !problem.dataset.queries) {
    throw refusal('queryColumn', phrase`needs ${option('queries')}`);
  }
  if (settings.flexible && problem.dataset.queries) {
    const text = phrase`${option('flexible')} adds nothing to ${option('auto')} when rows are ranked within queries.`;
    notify(settings.onNotice, 'unused-option', text);
  }
  const inputs = prepareInputs(problem, settings);
  const stray = strayEntry(settings.reading, { columns: inputs.columns, target: settings.target });
  if (stray) throw refusal('reading', `has a stray entry for ${quote(stray.column)}`);
  warnAboutInputs(problem, settings, inputs);
  const objectives = objectivesOf(problem, settings.metric);
  const metrics = metricsAmong(objectives);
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
  return { problem, kept, settings: { ...settings, defaults }, inputs };
}
