import type { Command } from 'commander';
import { InputError, type TrainOptions } from 'wowa-gpu';
import type { SavedPopulation } from 'wowa-gpu/evolution';
import { readModelFile, readWhole, writeOutput } from '../io/files.js';
import { number } from './common.js';
import { TABLE_FLAGS } from './data.js';

/** The flags that do not go to the library as they are. */
export interface SearchFlags {
  config?: string;
  from?: string;
  savePopulation?: string;
  metric?: string;
}

/** What concerns the data, other files or other machines is left to the flags and the command. */
const NOT_IN_CONFIG = new Set(
  [
    TABLE_FLAGS,
    ['data', 'weights', 'groups', 'times', 'foldLabels', 'queries', 'queryColumn'],
    ['findings', 'reading', 'folds'],
    ['from', 'keepPopulation', 'savePopulation', 'out', 'json', 'config'],
    ['checkpoint', 'checkpointNote', 'resume', 'redis', 'waitSeconds', 'keepData'],
    ['wgsl', 'name', 'signal', 'onGeneration', 'onScoring', 'onCheckpoint', 'onNotice'],
  ].flat(),
);

export const CONFIG_HELP =
  'more options as JSON, such as {"elites": 2}: see docs/evolution.md. Flags override it';

export function addSearchFlags(command: Command): Command {
  return command
    .option('--islands <n>', 'split the population over this many islands (default: 1)', number)
    .option(
      '--evaluations <n>',
      'the most individuals to score; given alone, the only limit',
      number,
    )
    .option('--strategy <name>', 'differential (the default for wowa), cma-es, auto, and others')
    .option(
      '--selection <name>',
      'tournament, roulette, sus, truncation, random or local; for wowa, this puts a genetic algorithm in place of differential evolution',
    )
    .option(
      '--sample <rows>',
      'search on this many rows, and finish on all (default: 16000 or more, for large files)',
      number,
    )
    .option('--no-sample', 'search on all rows, however many')
    .option('--from <file>', 'start from an earlier model or a saved population')
    .option(
      '--shortfall <name>',
      'when --from holds too few: truncate (the default for a population), wrap, or fill (the default for a model)',
    )
    .option('--config <file>', CONFIG_HELP);
}

/** The library's options for the config and these flags, and the flags that are left. */
export async function loadSearch<Flags extends SearchFlags>({
  config,
  from,
  savePopulation,
  metric,
  ...others
}: Flags): Promise<[Partial<TrainOptions>, Omit<Flags, keyof SearchFlags>]> {
  const objectives = metric?.split(',').map((name) => name.trim());
  const options = {
    ...(config !== undefined && (await readConfig(config))),
    ...(objectives && {
      metric: (objectives.length > 1 ? objectives : objectives[0]) as TrainOptions['metric'],
    }),
    ...(from !== undefined && { from: await readStart(from) }),
    ...(savePopulation !== undefined && { keepPopulation: true }),
  };
  return [options, others];
}

/** A name that ends in `.bin` gets the binary form, and any other the readable one. */
export async function writePopulation(path: string, population: SavedPopulation): Promise<void> {
  const { encodePopulation } = await import('wowa-gpu/evolution');
  const form = /\.bin$/i.test(path) ? 'binary' : 'text';
  await writeOutput(path, encodePopulation(population, { form }));
}

export async function readConfig(path: string): Promise<object> {
  // The decoder drops a byte-order mark, which JSON.parse would refuse.
  const config: unknown = await readWhole('read the config', path, (bytes) =>
    JSON.parse(new TextDecoder().decode(bytes)),
  );
  if (typeof config !== 'object' || config === null || Array.isArray(config)) {
    throw new InputError(`The config ${path} must hold one JSON object of options.`);
  }
  const barred = Object.keys(config).find((key) => NOT_IN_CONFIG.has(key));
  if (barred === undefined) return config;
  throw new InputError(
    `The config ${path} cannot set "${barred}", which the command line decides.`,
  );
}

/** Nothing if the bytes are not those of a saved population. */
export async function populationIn(bytes: Buffer): Promise<SavedPopulation | undefined> {
  if (!bytes.subarray(0, 32).includes('wowa-gpu/population')) return undefined;
  return (await import('wowa-gpu/evolution')).decodePopulation(bytes);
}

async function readStart(path: string): Promise<TrainOptions['from']> {
  return (await readWhole('start from', path, populationIn)) ?? readModelFile(path);
}
