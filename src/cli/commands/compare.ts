import { Command } from 'commander';
import {
  compareBackends,
  compareKernels,
  type Comparison,
  type FitnessComparison,
  InputError,
  type KernelComparison,
} from 'wowa-gpu';
import { addDataFlags, type DataFlags, loadData } from '../flags/data.js';
import { addScoringFlags, number, type ScoringFlags } from '../flags/common.js';
import { adapterName, align, count, counted, duration } from '../summaries/layout.js';
import { addModelFlags, isWgsl, loadModelFlags, type ModelFlags } from '../flags/model.js';
import { addFitnessFlags, blameTwin, type FitnessFlags, loadFitness } from '../flags/fitness.js';
import { describeDisagreements } from '../summaries/fitness.js';
import { kernelLine, kernelsFoot, kernelsHead } from '../summaries/kernels.js';
import { notice, print, printJson } from '../io/terminal.js';

interface Flags extends DataFlags, ModelFlags, ScoringFlags, FitnessFlags {
  population?: number;
  json?: boolean;
}

const WITHOUT_A_FILE = ['population', 'threads', 'seed', 'json'];
const ONLY_OF_A_FITNESS = ['genome', 'data', 'twin'];
const ALSO_OF_A_FITNESS = ['genes', 'min', 'max', 'population', 'seed', 'json'];

export function compareCommand(): Command {
  const command = new Command('compare').description(
    'score one population on the GPU and on the CPU; with no file, check every kernel',
  );
  addScoringFlags(addModelFlags(addDataFlags(command)))
    .option(
      '--population <n>',
      'individuals to score (default: 4096, or fewer with no file)',
      number,
    )
    .optionsGroup('With a .wgsl file of a fitness, in place of the data:');
  command.registeredArguments[0].argOptional();
  return addFitnessFlags(command)
    .optionsGroup('Results:')
    .option('--json', 'print one JSON object')
    .action(run);
}

function run(sources: string[], flags: Flags, command: Command): Promise<void> {
  const [path] = sources;
  if (sources.length === 0) return compareBuiltIn(flags, command);
  const ofFitness = isWgsl(path);
  const fits = (key: string): boolean =>
    ALSO_OF_A_FITNESS.includes(key) || ONLY_OF_A_FITNESS.includes(key) === ofFitness;
  const stray = strayFlag(command, fits);
  if (stray) {
    const use = ofFitness ? 'a table of data' : 'a .wgsl file';
    throw new InputError(`${stray} goes with ${use}, and not with ${path}.`);
  }
  if (ofFitness && sources.length > 1) throw new InputError('Give one .wgsl file to compare.');
  return ofFitness ? compareTwins(path, flags) : compareOnRows(sources, flags);
}

/** The first flag that was given and does not fit. */
function strayFlag(command: Command, fits: (key: string) => boolean): string | undefined {
  const given = command.options.filter((flag) => flag.attributeName() in command.opts());
  return given.find((flag) => !fits(flag.attributeName()))?.long;
}

async function compareBuiltIn(
  { json, population, threads, seed }: Flags,
  command: Command,
): Promise<void> {
  const stray = strayFlag(command, (key) => WITHOUT_A_FILE.includes(key));
  if (stray) throw new InputError(`${stray} needs a file to compare on. Put the file before it.`);
  const results: KernelComparison[] = [];
  for await (const result of compareKernels({ population, threads, seed })) {
    if (!json) print([...(results.length === 0 ? kernelsHead(result) : []), kernelLine(result)]);
    results.push(result);
  }
  if (json) printJson({ jobs: results });
  else print(kernelsFoot(results));
  const faulty = results.filter(({ outcome }) => outcome !== 'right').length;
  if (faulty > 0) {
    throw new Error(
      `The GPU did not pass ${faulty} of ${results.length} jobs. Use --backend cpu, and put this output in a bug report.`,
    );
  }
}

async function compareTwins(path: string, { json, ...flags }: Flags): Promise<void> {
  if (flags.twin === undefined) {
    throw new InputError(`To compare ${path}, give the same function in JavaScript with --twin.`);
  }
  const [{ wgsl = '', ...fitness }, { population, seed }] = await loadFitness(path, flags);
  const comparison = await compareBackends({ ...fitness, wgsl, population, seed }).catch(
    blameTwin(path, flags),
  );
  if (json) printJson(comparison);
  else print(summariseTwins(path, comparison));
}

async function compareOnRows(
  sources: string[],
  { json, ...flags }: Omit<Flags, 'data'>,
): Promise<void> {
  const [{ target: _target, positive: _positive, na: _na, ...data }, options] = await loadData(
    sources,
    await loadModelFlags(flags),
  );
  const comparison = await compareBackends({ ...data, ...options, onNotice: notice });
  if (json) printJson(comparison);
  else print(summarise(comparison));
}

function summarise(comparison: Comparison): string[] {
  const { gpu, cpu, metric, population, rows, inputs, sample, largestDifference } = comparison;
  const errors = [
    'largest difference from f64',
    ...[gpu, cpu].map((it) => it.largestError.toExponential(1)),
  ];
  return [
    `${metric} of ${counted(population, 'individual')}, ` +
      `on ${counted(rows, 'row')} of ${counted(inputs, 'input')}`,
    '',
    ...align(
      speedRows(comparison).map((row, at) => [...row, errors[at]]),
      '<>>>',
    ),
    '',
    ...closingLines(comparison, [
      ['gpu and cpu', `differ by at most ${largestDifference.toExponential(1)}`],
      ['f64 sample', `${count(sample)} of the individuals`],
    ]),
  ];
}

function summariseTwins(path: string, comparison: FitnessComparison): string[] {
  return [
    `${path} and its twin, on ${counted(comparison.population, 'random individual')}`,
    '',
    ...align(speedRows(comparison), '<>>'),
    '',
    ...describeDisagreements(comparison),
    '',
    ...closingLines(comparison, []),
  ];
}

function speedRows({ gpu, cpu }: Comparison | FitnessComparison): string[][] {
  const speeds = Object.entries({ gpu, cpu }).map(([backend, timing]) => [
    backend,
    count(timing.individualsPerSecond),
    duration(timing.setUpSeconds),
  ]);
  return [['', 'individuals/s', 'set-up'], ...speeds];
}

function closingLines(
  { gpu, cpu, seed }: Comparison | FitnessComparison,
  more: string[][],
): string[] {
  const ratio = gpu.individualsPerSecond / cpu.individualsPerSecond;
  return align([
    ['faster', `${ratio > 1 ? 'gpu' : 'cpu'}, ${Math.max(ratio, 1 / ratio).toFixed(1)} times`],
    ...more,
    ...(gpu.adapter ? [['adapter', adapterName(gpu.adapter)]] : []),
    ['seed', String(seed)],
  ]);
}
