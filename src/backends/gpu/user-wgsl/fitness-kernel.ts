// Fits a user's `fitness` and `constraints` into shaders/custom/fitness.wgsl.
import fitnessSource from '../../../../shaders/custom/fitness.wgsl?raw';
import { counted, InputError, messageOf } from '../../../support/errors.js';
import { option, phrase } from '../../../support/phrases.js';
import type { Kernel, Workspace } from '../device/workspace.js';
import { type AdoptedCode, adoptCode, causeIn, type UserSource } from './adopt.js';
import { checkDataNames, typesOf } from './data.js';
import type { DeviceData } from './device-data.js';
import { genesSourceOf, MOST_IN_REGISTERS, readInPlace } from './long-arrays.js';
import { PREFIX, standsAlone, tokensOf } from './tokens.js';

/** A user's fitness, with all that it is given. */
export interface FitnessSource extends UserSource {
  readonly genes: number;
  readonly gene: 'f32' | 'i32';
  readonly data: DeviceData;
  /** How many values `fitness` has to return. Default: as many as it does. */
  readonly objectives?: number;
}

/** For each individual, the kernel gives the objectives and then the constraints. */
export interface FitnessKernel {
  readonly kernel: Kernel;
  readonly objectives: number;
  readonly constraints: number;
}

const MOST_VALUES = 1024;
/** The 8 kB that WGSL promises a function. A compiler can take many minutes over a longer copy. */
const MOST_COPIED = 2048;

export async function compileFitness(
  workspace: Workspace,
  source: FitnessSource,
): Promise<FitnessKernel> {
  const { device } = workspace;
  const { wgsl, name = 'The WGSL', genes, gene, data } = source;
  await checkDataNames(device, source, data);
  const constants = { GENES: genes };
  const adopted = await adoptCode(device, source, { constants, arrays: typesOf(data) });
  const parameter = `genes: array<${gene}, GENES>`;
  const objectives = await resultsOf(adopted, 'fitness', parameter);
  if (objectives.length === 0) {
    const { objectives: count = 1 } = source;
    const type = count === 1 ? 'f32' : `array<f32, ${count}>`;
    const lack = adopted.lacks(`fn fitness(${parameter}) -> ${type}`);
    const other = gene === 'f32' ? 'i32' : 'f32';
    if ((await resultsOf(adopted, 'fitness', `genes: array<${other}, GENES>`)).length === 0)
      throw lack;
    const kinds = other === 'f32' ? 'real numbers' : 'integers, bits or a permutation';
    throw new InputError(
      phrase`${lack.message} It takes ${other}, for which ${option('genome')} must be ${kinds}.`,
    );
  }
  if (objectives.length !== (source.objectives ?? objectives.length)) {
    throw new InputError(
      phrase`${name} has a fitness of ${counted(objectives.length, 'objective')}, but
        ${option('direction')} is for ${String(source.objectives)}. Give one direction for each.`,
    );
  }
  const constrained = standsAlone(wgsl, 'constraints');
  const constraints = constrained ? await resultsOf(adopted, 'constraints', parameter) : [];
  if (constrained && constraints.length === 0) {
    throw adopted.lacks(`fn constraints(${parameter}) -> f32, or -> array<f32, N>`);
  }
  const values = [...objectives, ...constraints];
  const rate = `fn user_0rate(${parameter}) {
    let fitness = user_fitness(genes);
    ${constrained ? 'let constraints = user_constraints(genes);' : ''}
    ${values.map((value, slot) => `user_0keep(${slot}u, ${value});`).join('\n')}
  }`;
  const code = withGenes(adopted.code, rate, source);
  const sources = [genesSourceOf(gene), fitnessSource, code];
  const kernel = await workspace
    .compile(sources, { ...constants, VALUES: values.length })
    .catch((cause: unknown) => {
      const reason = causeIn(messageOf(cause));
      throw new Error(`${name} is valid, but this adapter cannot run it: ${reason}`, { cause });
    });
  return { kernel, objectives: objectives.length, constraints: constraints.length };
}

/** Adds `ownGenes`, which gives what `user_0rate` takes: a few genes, or nothing for many. */
function withGenes(
  code: string,
  rate: string,
  { genes, gene, name = 'The WGSL' }: FitnessSource,
): string {
  const whole = `${code}\n${rate}`;
  if (genes <= MOST_IN_REGISTERS) {
    return `${whole}\nfn ownGenes() -> array<${gene}, GENES> { return user_0genes(); }`;
  }
  const entry = { name: 'user_0rate', position: 0 };
  const reading = readInPlace(tokensOf(whole), entry, 'user_0gene', 'user_0genes').join('');
  const copying = reading.split('\n').findIndex((line) => line.includes('user_0genes()')) + 1;
  if (copying > 0 && genes > MOST_COPIED) {
    const place = copying <= code.split('\n').length ? `${name}:${copying}` : name;
    throw new InputError(
      `${place}: ${counted(genes, 'gene')} are too many to copy. Read them as genes[i], give ` +
        'nothing else their name, and hand them only to helpers that get no other array in their place.',
    );
  }
  return `${reading}\nfn ownGenes() -> u32 { return 0u; }`;
}

/**
 * An expression for each f32 that a function returns, or none if it has another signature. The
 * compiler is asked, since the type may hide behind an alias or a constant.
 */
async function resultsOf(
  { accepts }: AdoptedCode,
  name: 'fitness' | 'constraints',
  parameter: string,
): Promise<string[]> {
  const has = (index: string): Promise<boolean> =>
    accepts(`fn probe(${parameter}) -> f32 { return ${PREFIX}${name}(genes)${index}; }`);
  if (await has('')) return [name];
  let [known, beyond] = [0, 1];
  for (; await has(`[${beyond - 1}]`); [known, beyond] = [beyond, 2 * beyond]) {
    if (beyond > MOST_VALUES) break;
  }
  while (beyond - known > 1) {
    const middle = (known + beyond) >> 1;
    if (await has(`[${middle - 1}]`)) known = middle;
    else beyond = middle;
  }
  if (known > MOST_VALUES) {
    throw new InputError(`fn ${name} may return at most ${counted(MOST_VALUES, 'value')}.`);
  }
  return Array.from({ length: known }, (_, index) => `${name}[${index}]`);
}
