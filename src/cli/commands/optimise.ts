import { Command } from 'commander';
import { type FitnessSearchOptions, InputError, optimise } from 'wowa-gpu';
import type { Directions } from 'wowa-gpu/evolution';
import {
  addCheckpointFlags,
  CheckpointFile,
  type CheckpointFlags,
  describeResume,
  readResume,
} from '../flags/checkpoints.js';
import { addStopFlags, number, seed } from '../flags/common.js';
import { addFitnessFlags, blameTwin, type FitnessFlags, loadFitness } from '../flags/fitness.js';
import { addGeneFlags } from '../flags/model.js';
import { CONFIG_HELP, populationIn, readConfig, writePopulation } from '../flags/search.js';
import { checkOutputs, readWhole } from '../io/files.js';
import { watchForInterrupt } from '../io/interrupt.js';
import { startProgress } from '../io/progress.js';
import { Saves } from '../io/rescue.js';
import { notice, print, printAside, printJson } from '../io/terminal.js';
import { describeGenes, type SearchResult, summariseSearch } from '../summaries/fitness.js';

type CommandOptions = FitnessSearchOptions<number[], Directions>;

/** A flag that is not named here goes to the library as the option of the same name. */
interface Flags
  extends
    FitnessFlags,
    CheckpointFlags,
    Pick<CommandOptions, 'direction' | 'backend' | 'generations' | 'evaluations'> {
  stopAt?: number;
  from?: string;
  savePopulation?: string;
  config?: string;
  json?: boolean;
}

export function optimiseCommand(): Command {
  const command = new Command('optimise')
    .alias('optimize')
    .description('find the genes that a WGSL function rates best')
    .argument(
      '<wgsl>',
      'a file that declares fn fitness(genes: array<f32, GENES>) -> f32, with i32 for genes that are not real; or a twin alone',
    )
    .optionsGroup('Problem:');
  addFitnessFlags(addGeneFlags(command))
    .option(
      '--direction <way>',
      'maximise (the default) or minimise; a list such as minimise,minimise for several objectives',
      (text) => (text.includes(',') ? text.split(',').map((way) => way.trim()) : text),
    )
    .option('--backend <name>', 'gpu (the default), cpu for the twin, or auto')
    .optionsGroup('Search:')
    .option('--population <n>', 'individuals in each generation (default: 1024)', number);
  addStopFlags(command)
    .option(
      '--evaluations <n>',
      'the most individuals to score; given alone, the only limit',
      number,
    )
    .option('--stop-at <fitness>', 'stop once the best is as good as this', number)
    .option('--strategy <name>', 'auto (the default), cma-es, differential, plus, and others')
    .option('--polish', 'end with a local search around the best real genes')
    .option('--islands <n>', 'split the population over this many islands (default: 1)', number)
    .option('--from <file>', 'start from a saved population, or from what --json printed')
    .option('--seed <seed>', 'repeats a run (default: a fresh one, which is shown)', seed)
    .option('--config <file>', CONFIG_HELP);
  return addCheckpointFlags(command)
    .optionsGroup('Results:')
    .option('--save-population <file>', 'save the last generation; binary if the name ends in .bin')
    .option('--json', 'print one JSON object')
    .action(run);
}

async function run(
  path: string,
  { config, checkpoint, resume, json, ...given }: Flags,
): Promise<void> {
  const resumed = resume === undefined ? undefined : await readResume(resume);
  const configured = config === undefined ? {} : await readConfig(config);
  const all = { ...notedFlags(resumed?.note), ...configured, ...given };
  const { stopAt, from, savePopulation, ...flags } = all;
  const file = new CheckpointFile(checkpoint ?? resume, notedFlags(all), resumed);
  checkOutputs(
    { population: savePopulation, checkpoint: file.path },
    [path, config, flags.twin, ...(flags.data ?? []).map((array) => array.path)],
    { checkpoint: from, population: resume },
  );
  file.checkSeconds(flags);
  const [fitness, others] = await loadFitness(path, flags);
  if (flags.backend?.toLowerCase() === 'cpu' && !fitness.fitness) {
    throw new InputError('The cpu backend runs JavaScript, so it needs --twin.');
  }
  if (flags.backend?.toLowerCase() === 'gpu' && fitness.wgsl === undefined) {
    throw new InputError(`The gpu backend runs WGSL, and ${path} is JavaScript.`);
  }
  const { direction, generations, evaluations } = {
    ...resumed?.options,
    ...others,
  } as CommandOptions;
  const options: CommandOptions = {
    ...others,
    ...fitness,
    ...file.options,
    ...(from !== undefined && { from: await readWhole('start from', from, startIn) }),
    ...(stopAt !== undefined && { terminate: reaching(stopAt, direction) }),
    keepPopulation: savePopulation !== undefined,
  };
  if (resumed) notice(describeResume(resumed));
  const interrupt = watchForInterrupt(() =>
    notice('Stopping. Press Ctrl-C again to quit at once.'),
  );
  const real = !fitness.genome;
  try {
    const limits = { generations, evaluations };
    const found = await search({ ...options, signal: interrupt.signal }, limits, real).catch(
      blameTwin(path, flags),
    );
    await deliver(found, real, { json, savePopulation });
  } catch (error) {
    if (error !== interrupt.signal.reason) throw error;
  } finally {
    if (file.status === 'saved' && interrupt.exitCode) {
      notice(`To go on, run the command with --resume ${file.path}`);
    }
  }
  if (file.status === 'failed') throw new Error(`The last checkpoint is not in ${file.path}.`);
  process.exitCode ??= interrupt.exitCode;
}

/** What a checkpoint keeps of the flags. Not --twin: a file that is only read must not choose code to run. */
function notedFlags(flags: unknown): Omit<FitnessFlags, 'twin'> & Pick<Flags, 'stopAt'> {
  const { genome, genes, min, max, data, stopAt } = Object(flags) as Flags;
  return { genome, genes, min, max, data, stopAt };
}

function reaching(goal: number, direction: Directions = 'maximise'): CommandOptions['terminate'] {
  const [way, ...others] = [direction].flat();
  if (others.length > 0) throw new InputError('--stop-at is for a fitness of one objective.');
  const sign = /^min/i.test(way) ? -1 : 1;
  // WGSL would give the nearest f32 for a goal that it reaches exactly.
  const least = Math.min(sign * goal, sign * Math.fround(goal));
  return ({ best }) =>
    best !== undefined && !best.violation && sign * Number(best.fitness) >= least;
}

async function startIn(bytes: Buffer): Promise<CommandOptions['from']> {
  const population = await populationIn(bytes);
  if (population) return population;
  const text = new TextDecoder().decode(bytes);
  const json = /^\s*[[{]/.test(text) ? JSON.parse(text) : {};
  if (Array.isArray(json)) return Array.isArray(json[0]) ? json : [json];
  if (json.genes)
    return ((json.front ?? [json]) as SearchResult['front']).map(({ genes }) => genes);
  throw new Error('it is not a saved population, a result of --json, or a JSON list of genes');
}

async function search(
  options: CommandOptions,
  limits: Pick<CommandOptions, 'generations' | 'evaluations'>,
  real: boolean,
): Promise<SearchResult> {
  const progress = await startProgress(0, limits);
  let best: number[] | undefined;
  try {
    return await optimise({
      ...options,
      onNotice: notice,
      onGeneration(state) {
        best = state.genes;
        progress.show(state);
      },
    });
  } catch (error) {
    if (best) {
      notice('The search has failed. These were its best genes so far:');
      printAside(describeGenes(best, real));
    }
    throw error;
  } finally {
    progress.stop();
  }
}

async function deliver(
  { population, ...found }: SearchResult,
  real: boolean,
  { json, savePopulation }: Flags,
): Promise<void> {
  const saves = new Saves();
  if (savePopulation && population) {
    await saves.attempt(() => writePopulation(savePopulation, population));
  }
  await saves.attempt(() => (json ? printJson(found) : print(summariseSearch(found, real))));
  saves.finish();
}
