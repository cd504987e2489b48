import { basename } from 'node:path';
import { Command } from 'commander';
import { drawMonitoring, type Monitoring, monitorTable } from 'wowa-gpu';
import {
  monitoringFacts,
  SHIFT_HEADS,
  SHIFT_MEANING,
  shiftCells,
} from '../../wording/monitoring.js';
import {
  addFileFlags,
  addKeyFlag,
  addMissingFlag,
  addSources,
  type FileFlags,
  loadTables,
  pathsOf,
  type TargetFlags,
} from '../flags/data.js';
import { checkReportFlags } from '../flags/report.js';
import { checkOutput, inputName, readModelFile, writeOutput } from '../io/files.js';
import { scratchFor } from '../io/scratch.js';
import { notice, noticesSoFar, print, printJson } from '../io/terminal.js';
import { wrap } from '../io/width.js';
import { align } from '../summaries/layout.js';

interface Flags extends FileFlags, Pick<TargetFlags, 'missing' | 'na' | 'key'> {
  query?: string;
  report?: string;
  json?: boolean;
}

const CHANGED = 3;

export function monitorCommand(): Command {
  const command = new Command('monitor')
    .description(`tell whether rows have changed since training; exits with ${CHANGED} if so`)
    .argument('<model>', 'a model file, best one from --auto');
  addSources(command)
    .option('--query <column>', "the column of queries (default: the model's)")
    .option('--report <file.html>', 'save a page with the verdict and the charts')
    .option('--json', 'print one JSON object');
  return addFileFlags(addMissingFlag(addKeyFlag(command), "the model's, or else drop")).action(run);
}

async function run(modelPath: string, sources: string[], flags: Flags): Promise<void> {
  const paths = pathsOf(sources);
  checkReportFlags(flags);
  checkOutput(flags.report, [modelPath, ...paths]);
  const model = await readModelFile(modelPath);
  const scratch = scratchFor(model, flags);
  const [table, { missing, na, query, report, json }] = await loadTables(sources, flags, scratch);
  const monitoring = await monitorTable(model, table, { missing, na, query, onNotice: notice });
  if (json) printJson(monitoring);
  else print(describeMonitoring(monitoring));
  if (report !== undefined) {
    const name = paths.map((path) => basename(inputName(path))).join(', ');
    await writeOutput(report, drawMonitoring(monitoring, { name, notices: noticesSoFar() }).html);
    notice(`Saved the report to ${report}.`);
  }
  if (monitoring.changed) process.exitCode ??= CHANGED;
}

function describeMonitoring(monitoring: Monitoring): string[] {
  const { verdict, inputs, score, rows } = monitoring;
  const prose = (texts: string[]): string[] => texts.flatMap((text) => wrap(text, process.stdout));
  const body = [
    ...inputs.map((input) => [input.column, ...shiftCells(input)]),
    ['(the score)', ...shiftCells(score)],
  ];
  const shown = (_: string, at: number): boolean => body.some((row) => row[at] !== '');
  const table = [['Input', ...SHIFT_HEADS], ...body].map((row) => row.filter(shown));
  return [
    ...prose([verdict, ...inputs.flatMap(({ fault }) => fault?.message ?? [])]),
    '',
    ...align(table),
    '',
    ...prose([...monitoringFacts(monitoring), ...(rows.training ? [SHIFT_MEANING] : [])]),
  ];
}
