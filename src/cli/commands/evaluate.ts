import { Command } from 'commander';
import { type Assessment, assessTable, type Threshold } from 'wowa-gpu';
import {
  addFileFlags,
  addMissingFlag,
  addTargetFlags,
  DATA_HELP,
  type FileFlags,
  loadTables,
  type TargetFlags,
} from '../flags/data.js';
import { readModelFile } from '../io/files.js';
import { number } from '../flags/common.js';
import { align, count, figure, indent, metricsOf } from '../summaries/layout.js';
import { notice, print, printJson } from '../io/terminal.js';

interface Flags extends FileFlags, TargetFlags {
  falsePositiveRate?: number;
  json?: boolean;
}

export function evaluateCommand(): Command {
  const command = new Command('evaluate')
    .description('measure a model on a table, and suggest a threshold')
    .argument('<model>', 'a model file, or a PHP solution')
    .argument('<data>', DATA_HELP)
    .option(
      '--false-positive-rate <rate>',
      'suggest the threshold that keeps within this rate (default: the one of best F1)',
      number,
    )
    .option('--json', 'print one JSON object, with the ROC and precision-recall points');
  addTargetFlags(command.optionsGroup('Data:'), "the model's");
  return addFileFlags(addMissingFlag(command, "the model's")).action(run);
}

async function run(modelPath: string, path: string, flags: Flags): Promise<void> {
  const model = await readModelFile(modelPath);
  const [table, { json, ...options }, expected] = await loadTables(path, flags);
  const assessment = await assessTable(model, table, {
    ...options,
    expected,
    onNotice: notice,
  });
  if (json)
    printJson({ ...assessment, scores: undefined, expected: undefined, weights: undefined });
  else print(summarise(assessment, options.falsePositiveRate));
}

function summarise(assessment: Assessment, rate: number | undefined): string[] {
  const metrics = align([
    ...metricsOf(assessment).map(([metric, value]) => [metric, figure(value)]),
    ['rows', count(assessment.rows)],
  ]);
  if (!assessment.threshold) return metrics;
  const aim = rate === undefined ? 'the best F1' : `a false-positive rate of at most ${rate}`;
  return [...metrics, '', ...describeThreshold(assessment.threshold, aim)];
}

function describeThreshold(threshold: Threshold, aim: string): string[] {
  const { truePositives, falsePositives, trueNegatives, falseNegatives } = threshold;
  const counts = [
    ['', 'flagged', 'not flagged'],
    ['positive', count(truePositives), count(falseNegatives)],
    ['negative', count(falsePositives), count(trueNegatives)],
  ];
  const rates = [
    ['precision', threshold.precision.toFixed(4)],
    ['recall', threshold.recall.toFixed(4)],
    ['F1', threshold.f1.toFixed(4)],
    ['false-positive rate', threshold.falsePositiveRate.toFixed(4)],
  ];
  return [
    `For ${aim}, flag scores of ${threshold.value} or more`,
    ...indent([...align(counts, '<>>'), '', ...align(rates)]),
  ];
}
