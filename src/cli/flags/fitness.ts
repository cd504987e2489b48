// The flags that describe a fitness of the user's own, for `optimise` and `compare`.
import { accessSync, realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { type FitnessOptions, InputError } from 'wowa-gpu';
import { causeOf } from '../io/causes.js';
import { type ArrayFlag, arrayFlag, readArrays } from './arrays.js';
import { type GeneFlags, readSource } from './model.js';

export interface FitnessFlags extends GeneFlags {
  genome?: string;
  data?: ArrayFlag[];
  twin?: string;
}

type Twin = Pick<FitnessOptions, 'fitness' | 'constraints'>;

export function addFitnessFlags(command: Command): Command {
  return command
    .option('--genome <kind>', 'real (the default), integer, bit or permutation')
    .option(
      '--data <name=file>',
      'the numbers of a file, row after row, which the function reads as name[i]; name:i32=file for whole numbers. Repeat it for more',
      arrayFlag,
    )
    .option(
      '--twin <file>',
      'a JavaScript module that exports the same function as fitness(genes, data), and any constraints',
    );
}

function isModule(path: string): boolean {
  return /\.[cm]?js$/i.test(path);
}

/** The library's options for the function at `path`, and the flags that are left. */
export async function loadFitness<Flags extends FitnessFlags>(
  path: string,
  { genome, genes, min, max, data = [], twin, ...others }: Flags,
): Promise<[FitnessOptions, Omit<Flags, keyof FitnessFlags>]> {
  if (isModule(path) && twin !== undefined) {
    throw new InputError(`--twin goes with a WGSL file, and ${path} is JavaScript itself.`);
  }
  const module = isModule(path) ? path : twin;
  const options = {
    ...(!isModule(path) && { wgsl: await readSource(path), name: path }),
    ...(await genesOf({ genome, genes, min, max })),
    data: await readArrays(data),
    ...(module !== undefined && (await importTwin(module, module === twin))),
  };
  return [options, others];
}

async function genesOf({
  genome = 'real',
  genes,
  min,
  max,
}: FitnessFlags): Promise<Pick<FitnessOptions, 'genome' | 'genes' | 'min' | 'max'>> {
  const kind = String(genome).toLowerCase().replace(/s$/, '');
  const toolkit = (): Promise<typeof import('wowa-gpu/evolution')> => import('wowa-gpu/evolution');
  if (kind === 'real' || kind === 'integer') {
    if (genes === undefined || min === undefined || max === undefined) {
      const others = kind === 'real' ? ' For genes that are not real numbers, add --genome.' : '';
      throw new InputError(`A function of ${kind} genes needs --genes, --min and --max.${others}`);
    }
    if (kind === 'real') return { genes, min, max };
    return { genome: (await toolkit()).integerGenome({ length: counting(genes), min, max }) };
  }
  if (kind !== 'bit' && kind !== 'permutation') {
    throw new InputError(
      `--genome must be real, integer, bit or permutation, not ${JSON.stringify(genome)}.`,
    );
  }
  if (genes === undefined || (min ?? max) !== undefined) {
    throw new InputError(`--genome ${kind} needs --genes, and takes no --min or --max.`);
  }
  const { bitGenome, permutationGenome } = await toolkit();
  return { genome: (kind === 'bit' ? bitGenome : permutationGenome)(counting(genes)) };
}

/** The library would call it the genome's `length`. */
function counting(genes: number): number {
  if (Number.isInteger(genes) && genes >= 1 && genes <= 65_535) return genes;
  throw new InputError(`--genes must be a whole number from 1 to 65,535, not ${genes}.`);
}

/** `besideWgsl`, it may hold the constraints alone. */
async function importTwin(path: string, besideWgsl: boolean): Promise<Twin> {
  let module: Twin & { default?: unknown };
  try {
    accessSync(path);
    module = await import(pathToFileURL(path).href);
  } catch (error) {
    const hint =
      error instanceof SyntaxError && path.endsWith('.js') && /export|import/.test(error.message);
    const cause = causeOf(error).replace(/\.$/, '');
    throw new InputError(`Cannot load ${path}: ${cause}.${hint ? ' Name it .mjs.' : ''}`);
  }
  // CommonJS has its exports under `default`.
  const { fitness = module.default, constraints } = { ...Object(module.default), ...module };
  if (typeof fitness === 'function') return { fitness, constraints };
  if (besideWgsl && constraints) return { constraints };
  throw new InputError(`${path} must export a function: export function fitness(genes, data)`);
}

/** For `catch`: says where in the user's JavaScript an error arose, since the command shows no stack. */
export function blameTwin(path: string, { twin = path }: FitnessFlags): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof Error) || !isModule(twin)) throw error;
    const file = realpathSync(twin);
    const frames = error.stack?.replaceAll(pathToFileURL(file).href, file).split(`${file}:`) ?? [];
    const [place] = /^\d+:\d+/.exec(frames[1] ?? '') ?? [];
    throw place ? new Error(`${twin}:${place}: ${error.message}`, { cause: error }) : error;
  };
}
