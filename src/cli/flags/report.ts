import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { createReport, drawReport, InputError, type ReportOptions, type Seed } from 'wowa-gpu';
import { option, phrase } from '../../wording/messages.js';
import { inputName, isStandardOutput, openInput, writeOutput } from '../io/files.js';
import { notice, shellWord, warningsSoFar } from '../io/terminal.js';
import { number } from './common.js';

export interface ReportFlags {
  report?: string;
  reportRows?: number;
}

/** The library's limit, which is checked here so that no training is lost to it. */
const MOST_ROWS = 500;

export function addReportFlags(command: Command): Command {
  return command
    .option('--report <file.html>', 'save a page with the verdict, the charts and the weights')
    .option('--report-rows <n>', 'list in it the n rows that the model gets most wrong', number);
}

export function checkReportFlags({ report, reportRows }: ReportFlags): void {
  if (report !== undefined && isStandardOutput(report)) {
    throw new InputError(
      phrase`${option('report')} needs a file, since the summary goes to standard output.`,
    );
  }
  if (reportRows === undefined) return;
  if (report === undefined)
    throw new InputError(phrase`${option('reportRows')} needs ${option('report')}.`);
  if (Number.isInteger(reportRows) && reportRows >= 0 && reportRows <= MOST_ROWS) return;
  throw new InputError(
    phrase`${option('reportRows')} must be a whole number from 0 to ${MOST_ROWS}, not ${reportRows}.`,
  );
}

/** Saves the report, if one was asked for. `paths` are those of the data. */
export async function saveReport(
  { report, reportRows }: ReportFlags,
  paths: readonly string[],
  ...[subject, rows, options]: Parameters<typeof createReport>
): Promise<void> {
  if (report === undefined) return;
  const about: ReportOptions = {
    name: paths.map((path) => basename(inputName(path))).join(', '),
    command: commandLine('seed' in subject ? subject.seed : undefined),
    sha256: paths.length === 1 ? await sha256Of(paths[0]) : undefined,
    warnings: warningsSoFar(),
    mistakes: reportRows,
  };
  const { html } = drawReport(await createReport(subject, rows, { ...about, ...options }));
  await writeOutput(report, html);
  notice(`Saved the report to ${report}.`);
}

/** This command, with the seed that it drew and without the password of a cluster. */
function commandLine(seed: Seed | undefined): string {
  const words = process.argv.slice(2).map((word) => word.replace(/(rediss?:\/\/).*@/is, '$1***@'));
  if (seed !== undefined && !words.some((word) => /^--seed(=|$)/.test(word))) {
    words.splice(
      words.includes('--') ? words.indexOf('--') : words.length,
      0,
      '--seed',
      String(seed),
    );
  }
  return ['wowa', ...words].map(shellWord).join(' ');
}

/** A pipe cannot be read again, and a file may have gone since it was read. */
async function sha256Of(path: string): Promise<string | undefined> {
  if (path === '-' || !statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const hash = createHash('sha256');
  for await (const chunk of openInput(path)) hash.update(chunk);
  return hash.digest('hex');
}
