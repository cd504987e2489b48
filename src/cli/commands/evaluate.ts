import { Command } from 'commander';
import {
  assess,
  assessTable,
  describeMetric,
  InputError,
  type Metric,
  type TableAssessment,
  type ThresholdGoal,
} from 'wowa-gpu';
import {
  addFileFlags,
  addMissingFlag,
  addSources,
  addTargetFlags,
  type FileFlags,
  loadTables,
  pathsOf,
  type TargetFlags,
} from '../flags/data.js';
import { addReportFlags, checkReportFlags, type ReportFlags, saveReport } from '../flags/report.js';
import { addThresholdFlags, takeThreshold, type ThresholdFlags } from '../flags/threshold.js';
import { checkOutputs, isStandardOutput, readModelFile } from '../io/files.js';
import { writeModel } from '../io/rescue.js';
import { describeFigures } from '../summaries/figures.js';
import { align, count, figure, metricsOf, rmseRow } from '../summaries/layout.js';
import { describeFusion } from '../summaries/queries.js';
import { describeGoal, describeThreshold } from '../summaries/threshold.js';
import { notice, noticesSoFar, print, printAside, printJson } from '../io/terminal.js';

interface Flags extends FileFlags, TargetFlags, ThresholdFlags, ReportFlags {
  metric?: string;
  by?: string;
  out?: string;
  json?: boolean;
}

const SAME_ROWS =
  'These rows chose the threshold, which flatters its rates. For true ones, evaluate it on others.';

export function evaluateCommand(): Command {
  const command = new Command('evaluate')
    .description('measure a model on a table, and choose a threshold')
    .argument('<model>', 'a model file, or a PHP solution');
  addSources(command)
    .option('--metric <names>', 'also measure these, such as recall@0.01,equal-error-rate')
    .option('--by <column>', 'also give the figures for each value of this column, or each month')
    .option('-o, --out <model>', 'save a copy of the model that has the chosen threshold')
    .option('--json', 'print one JSON object, with the ROC and precision-recall points');
  addTargetFlags(addThresholdFlags(addReportFlags(command)).optionsGroup('Data:'), "the model's");
  return addFileFlags(addMissingFlag(command, "the model's")).action(run);
}

async function run(modelPath: string, sources: string[], flags: Flags): Promise<void> {
  const [goal, { metric, out, json, report, reportRows, ...others }] = takeThreshold(flags);
  checkReportFlags({ report, reportRows });
  checkOutputs({ model: out, report }, [modelPath, ...pathsOf(sources), flags.expected]);
  const model = await readModelFile(modelPath);
  const [table, options, targets] = await loadTables(sources, others);
  const metrics = metric?.split(',').map((name) => name.trim() as Metric) ?? [];
  const assessment = await assessTable(model, table, {
    ...options,
    ...targets,
    metrics,
    threshold: goal ?? 'f1',
    onNotice: notice,
  });
  const { threshold, stored } = assessment;
  const notices = noticesSoFar();
  if (out !== undefined) {
    if (assessment.queries)
      throw new InputError(
        'Scores only compare within one query, so there is no threshold to save.',
      );
    if (!threshold) throw new InputError('A threshold needs a target of two classes.');
    await writeModel(out, model.withThreshold(threshold.value));
  }
  const taken = out !== undefined && isStandardOutput(out);
  if (json) {
    const {
      data: _data,
      scores: _scores,
      expected: _expected,
      weights: _weights,
      queries: _queries,
      tableRows: _tableRows,
      ...figures
    } = assessment;
    printJson(figures);
  } else {
    // Beside the model's own threshold, a suggestion that nobody asked for would only confuse.
    const shown = goal ?? (stored && out === undefined ? undefined : 'f1');
    (taken ? printAside : print)([
      ...describeMeasures(assessment, metrics),
      ...describeFigures(assessment, flags.by),
      ...describeFusion(assessment),
      ...describeThresholds(assessment, shown),
    ]);
  }
  if (out !== undefined && !taken)
    notice(`Saved the model with the threshold ${threshold?.value} to ${out}.`);
  if (report === undefined) return;
  // Chosen again, since the JSON's threshold has all its digits.
  const { scores, weights } = assessment;
  const chosen =
    goal === undefined && out === undefined
      ? undefined
      : assess(scores, assessment.expected, { weights, threshold: goal ?? 'f1' }).threshold?.value;
  await saveReport(flags, pathsOf(sources), model, assessment, {
    notices,
    metric: assessment.byQuery?.metric ?? metrics[0],
    threshold: chosen,
  });
}

function describeMeasures(assessment: TableAssessment, asked: readonly Metric[]): string[] {
  const names = new Set([
    ...asked.map((metric) => describeMetric(metric).name),
    ...metricsOf(assessment).map(([name]) => name),
  ]);
  const { distance, scores, weights, queryCount } = assessment;
  const reportsRmse = [...names][0] === 'distance';
  return align([
    ...Array.from(names, (name) => [name, figure(assessment[name] ?? NaN)]),
    ...(reportsRmse ? [rmseRow(distance, scores.keys(), weights)] : []),
    ...(queryCount === undefined ? [] : [['queries', count(queryCount)]]),
    ['rows', count(assessment.rows)],
  ]);
}

function describeThresholds(
  { stored, threshold }: TableAssessment,
  goal: ThresholdGoal | number | undefined,
): string[] {
  const own = stored ? ['', ...describeThreshold('The model flags', stored)] : [];
  if (!threshold || goal === undefined) return own;
  if (typeof goal === 'number') return [...own, '', ...describeThreshold('Flagging', threshold)];
  return [
    ...own,
    '',
    ...describeThreshold(`For ${describeGoal(goal)}, flag`, threshold),
    SAME_ROWS,
  ];
}
