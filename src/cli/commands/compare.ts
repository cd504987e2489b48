import { Command } from 'commander';
import { compareBackends, type Comparison } from 'wowa-gpu';
import { addDataFlags, type DataFlags, loadData } from '../flags/data.js';
import { addScoringFlags, number, type ScoringFlags } from '../flags/common.js';
import { adapterName, align, count, counted, duration } from '../summaries/layout.js';
import { addModelFlags, loadModelFlags, type ModelFlags } from '../flags/model.js';
import { notice, print, printJson } from '../io/terminal.js';

interface Flags extends DataFlags, ModelFlags, ScoringFlags {
  population?: number;
  json?: boolean;
}

export function compareCommand(): Command {
  const command = new Command('compare').description(
    'score one population on the GPU and on the CPU',
  );
  return addScoringFlags(addModelFlags(addDataFlags(command)))
    .option('--population <n>', 'individuals to score (default: 4096)', number)
    .optionsGroup('Results:')
    .option('--json', 'print one JSON object')
    .action(run);
}

async function run(path: string, { json, ...flags }: Flags): Promise<void> {
  const [{ target: _target, positive: _positive, na: _na, ...data }, options] = await loadData(
    path,
    await loadModelFlags(flags),
  );
  const comparison = await compareBackends({ ...data, ...options, onNotice: notice });
  if (json) printJson(comparison);
  else print(summarise(comparison));
}

function summarise(comparison: Comparison): string[] {
  const { gpu, cpu, metric, population, rows, inputs, sample, largestDifference } = comparison;
  const ratio = gpu.individualsPerSecond / cpu.individualsPerSecond;
  const speeds = Object.entries({ gpu, cpu }).map(([backend, timing]) => [
    backend,
    count(timing.individualsPerSecond),
    duration(timing.setUpSeconds),
    timing.largestError.toExponential(1),
  ]);
  return [
    `${metric} of ${counted(population, 'individual')}, ` +
      `on ${counted(rows, 'row')} of ${counted(inputs, 'input')}`,
    '',
    ...align([['', 'individuals/s', 'set-up', 'largest difference from f64'], ...speeds], '<>>>'),
    '',
    ...align([
      ['faster', `${ratio > 1 ? 'gpu' : 'cpu'}, ${Math.max(ratio, 1 / ratio).toFixed(1)} times`],
      ['gpu and cpu', `differ by at most ${largestDifference.toExponential(1)}`],
      ['f64 sample', `${count(sample)} of the individuals`],
      ...(gpu.adapter ? [['adapter', adapterName(gpu.adapter)]] : []),
      ['seed', String(comparison.seed)],
    ]),
  ];
}
