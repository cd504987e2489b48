import { Command } from 'commander';
import { type CrossValidation, type TrainingData } from 'wowa-gpu';
import {
  addCheckpointFlags,
  CheckpointFile,
  type CheckpointFlags,
  describeResume,
  notedFlags,
  readResume,
} from '../flags/checkpoints.js';
import { addClusterFlags, type ClusterFlags, clusterOf } from '../flags/cluster.js';
import {
  addDataFlags,
  addSplitFlags,
  type DataFlags,
  isKeyword,
  list,
  loadData,
  pathsOf,
} from '../flags/data.js';
import { checkOutputs, isStandardOutput } from '../io/files.js';
import { rescueModel, Saves, writeModel } from '../io/rescue.js';
import { addScoringFlags, addStopFlags, number, type ScoringFlags } from '../flags/common.js';
import { checkFrontFolder, frontFolderOf, rescueFront, writeFront } from '../summaries/front.js';
import { watchForInterrupt } from '../io/interrupt.js';
import { addModelFlags, loadModelFlags, type ModelFlags } from '../flags/model.js';
import { showModel } from '../summaries/model.js';
import { addReportFlags, checkReportFlags, type ReportFlags, saveReport } from '../flags/report.js';
import { addSearchFlags, loadSearch, type SearchFlags, writePopulation } from '../flags/search.js';
import { addThresholdFlags, takeThreshold, type ThresholdFlags } from '../flags/threshold.js';
import { notice, noticesSoFar, print, printAside, printJson } from '../io/terminal.js';
import { type TrainedSoFar, runTraining } from '../train-run.js';
import { summarise } from '../summaries/train.js';

/** A flag that is not named here goes to the library as the option of the same name. */
interface Flags
  extends
    DataFlags,
    Omit<ScoringFlags, 'metric'>,
    ModelFlags,
    SearchFlags,
    ThresholdFlags,
    CheckpointFlags,
    ClusterFlags,
    ReportFlags {
  increasing?: string[];
  folds?: number;
  out?: string;
  json?: boolean;
}

export function trainCommand(): Command {
  const command = new Command('train').description('learn a model from a table of scores');
  addScoringFlags(
    addModelFlags(addDataFlags(command)),
    '; a list such as auc,size gives the trade-offs',
  )
    .option('--increasing <a,b,...>', 'inputs in which a rise never lowers the score, or all', list)
    .option('--backend <name>', 'auto (the default), gpu, cpu or reference')
    .optionsGroup('Search:')
    .option(
      '--population <n>',
      'individuals in each generation (default: 256; 64 with --auto; 512 for distance or several metrics; 1024 for tree and rules; at least 25 an island)',
      number,
    );
  addStopFlags(command).option(
    '--start <name>',
    'the starting population: quasi-random (the default for wowa) or random',
  );
  addClusterFlags(addCheckpointFlags(addThresholdFlags(addSearchFlags(command))))
    .optionsGroup('Results:')
    .option('--folds <k>', 'also measure on held-out rows, by k-fold cross-validation', number);
  addSplitFlags(command).option('-o, --out <model>', 'save the model to this file');
  return addReportFlags(command)
    .option('--save-population <file>', 'save the last generation; binary if the name ends in .bin')
    .option('--json', 'print one JSON object')
    .action(run);
}

async function run(
  sources: string[],
  { checkpoint, resume, redis, waitSeconds, ...given }: Flags,
): Promise<void> {
  const cluster = clusterOf({ redis, waitSeconds });
  const resumed = resume === undefined ? undefined : await readResume(resume);
  const all = { ...notedFlags(resumed?.note), ...given };
  const [threshold, { folds, increasing, out, json: _json, report, reportRows, ...flags }] =
    takeThreshold(all);
  checkReportFlags({ report, reportRows });
  const file = new CheckpointFile(checkpoint ?? resume, notedFlags(all), resumed);
  checkOutputs(
    { model: out, population: flags.savePopulation, checkpoint: file.path, report },
    [...pathsOf(sources), flags.expected, flags.config, flags.model],
    { checkpoint: flags.from, model: resume, population: resume, report: resume ?? flags.from },
  );
  file.checkSeconds(flags);
  const [searching, others] = await loadSearch(flags);
  if (out && Array.isArray(searching.metric ?? resumed?.options.metric)) checkFrontFolder(out);
  const [chosen, rest] = await loadData(
    sources,
    await loadModelFlags(others, searching.model),
    increasing ??
      searching.increasing ??
      (resumed?.options.increasing as TrainingData['increasing']),
  );
  const interrupt = watchForInterrupt(() =>
    notice('Stopping. Press Ctrl-C again to quit at once.'),
  );
  const options = {
    generations: resumed?.options.generations as number | undefined,
    evaluations: resumed?.options.evaluations as number | undefined,
    ...searching,
    ...chosen,
    ...rest,
    ...(threshold !== undefined && { threshold }),
    ...(increasing && {
      increasing: isKeyword(increasing, 'all', chosen.columns) ? ('all' as const) : increasing,
    }),
    signal: interrupt.signal,
  };
  if (resumed) notice(describeResume(resumed));
  const found = await runTraining(options, folds, file, cluster);
  await deliver(found, chosen, pathsOf(sources), all);
  if (file.status === 'saved' && (found.failure || interrupt.exitCode)) {
    notice(`To go on, run the command with --resume ${file.path}`);
  }
  if (found.failure) throw found.failure;
  if (file.status === 'failed') throw new Error(`The last checkpoint is not in ${file.path}.`);
  process.exitCode ??= interrupt.exitCode;
}

async function deliver(
  { model, result: whole, validation, seconds }: TrainedSoFar,
  chosen: TrainingData,
  paths: readonly string[],
  flags: Flags,
): Promise<void> {
  if (!model) return;
  const { out, json, savePopulation } = flags;
  const notices = noticesSoFar();
  const { population, front } = whole ?? {};
  const result = whole && { ...whole, population: undefined };
  const saves = new Saves();
  const saved = out !== undefined && (await saves.attempt(() => writeModel(out, model)));
  const frontSaved = out && front && (await saves.attempt(() => writeFront(out, front)));
  if (savePopulation && population) {
    await saves.attempt(() => writePopulation(savePopulation, population));
  }
  const taken = saved && isStandardOutput(out);
  const shown = await saves.attempt(() => {
    if (json) return printJson({ model, ...result, ...(validation && heldOutFields(validation)) });
    const lines = result ? summarise(chosen, result, validation, seconds) : showModel(model);
    (taken ? printAside : print)(lines);
  });
  const finished = result && result.stopped !== 'aborted';
  if (saved) {
    if (!taken) notice(`Saved the ${finished ? 'model' : 'best model so far'} to ${out}.`);
  } else if (out !== undefined || !shown) await rescueModel(model);
  else if (finished && !json && process.stdout.isTTY) notice('To save the model, add --out FILE.');
  if (frontSaved) notice(`Saved the front to ${frontFolderOf(out)}.`);
  else if (out && front) await rescueFront(front);
  if (result) {
    await saves.attempt(() =>
      saveReport(flags, paths, { ...result, validation }, chosen, { notices }),
    );
  }
  saves.finish();
}

function heldOutFields(validation: CrossValidation): object {
  const { folds, split, heldOut, intervals, differences, baselines, verdict, byQuery, stability } =
    validation;
  const counted = folds.map((fold) => ({ ...fold, rows: fold.rows.length }));
  return {
    folds: counted,
    split,
    heldOut,
    intervals,
    differences,
    baselines,
    verdict,
    byQuery,
    stability,
  };
}
