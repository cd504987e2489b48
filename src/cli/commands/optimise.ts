import { Command } from 'commander';
import { optimise, type OptimiseOptions, type OptimiseResult } from 'wowa-gpu';
import { addStopFlags, number, seed } from '../flags/common.js';
import { align, backendName, count, counted, figure } from '../summaries/layout.js';
import { addGeneFlags, type GeneFlags, readWgsl } from '../flags/model.js';
import { startProgress } from '../io/progress.js';
import { CONFIG_HELP, readConfig } from '../flags/search.js';
import { print, printJson } from '../io/terminal.js';
import { STOPS } from '../summaries/train.js';

type Flags = GeneFlags &
  Omit<OptimiseOptions, keyof GeneFlags | 'wgsl'> & { config?: string; json?: boolean };

export function optimiseCommand(): Command {
  const command = new Command('optimise')
    .alias('optimize')
    .description('find the genes that a WGSL function rates best')
    .argument('<wgsl>', 'a file that declares fn fitness(genes: array<f32, GENES>) -> f32');
  addGeneFlags(command)
    .option('--direction <way>', 'maximise (the default) or minimise')
    .option('--population <n>', 'individuals in each generation (default: 1024)', number);
  return addStopFlags(command)
    .option('--islands <n>', 'split the population over this many islands (default: 1)', number)
    .option('--seed <seed>', 'repeats a run (default: a fresh one, which is shown)', seed)
    .option('--config <file>', CONFIG_HELP)
    .option('--json', 'print one JSON object')
    .action(run);
}

async function run(path: string, { config, json, ...given }: Flags): Promise<void> {
  const flags = { ...(config !== undefined && (await readConfig(config))), ...given };
  const wgsl = await readWgsl(path, flags);
  const progress = await startProgress(0, flags.generations);
  const result = await optimise({
    ...flags,
    ...wgsl,
    onGeneration: (state) => progress.show(state),
  }).finally(() => progress.stop());
  if (json) printJson(result);
  else print(summarise(result));
}

function summarise(result: OptimiseResult): string[] {
  const { genes, fitness, generations, evaluations, stopped } = result;
  return [
    ...genes.map((value, gene) => `genes[${gene}] = ${Number(value.toPrecision(7))}`),
    '',
    ...align([
      ['fitness', figure(fitness)],
      [
        'search',
        `${counted(generations, 'generation')} (${STOPS[stopped]}), ${count(evaluations)} evaluations`,
      ],
      ['backend', backendName(result)],
      ['seed', String(result.seed)],
    ]),
  ];
}
