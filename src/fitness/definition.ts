// What a user says of a fitness, checked.
import * as v from 'valibot';
import type { DeviceData } from '../backends/gpu/user-wgsl/device-data.js';
import { standsAlone, wordsOf } from '../backends/gpu/user-wgsl/tokens.js';
import type { Constraints, Directions, Fitness } from '../evolution/fitness.js';
import type { Genes, Genome } from '../evolution/genomes/genome.js';
import { wgslEntries, type WgslFunction } from '../models/custom/spec.js';
import { quote, refusal } from '../support/errors.js';
import { notify, type OnNotice } from '../support/notices.js';
import { callback, oneOf, satisfying, wholeNumber } from '../support/schema.js';
import { deviceData, type FitnessData } from './data.js';
import { chosenGenome, MOST_GENES, searchedGenome } from './genome.js';

/** A fitness of your own: in WGSL, in JavaScript, or in both. */
export interface FitnessOptions<
  Value = number[],
  D extends Directions = Directions,
  Data extends FitnessData = FitnessData,
> extends Partial<Pick<WgslFunction, 'name' | 'min' | 'max'>> {
  /**
   * Declares `fn fitness(genes: array<T, GENES>) -> f32`, or `-> array<f32, N>` for N objectives,
   * and may declare `fn constraints` likewise. T is f32 for real genes, and i32 for all others.
   */
  wgsl?: string;
  /** A real, integer, bit, list or permutation genome, from `wowa-gpu/evolution`. */
  genome?: Genome<Genes, Value>;
  /** In place of a `genome`: so many real genes, from `min` to `max`. */
  genes?: number;
  /** Typed arrays, which the WGSL reads by their names. Leave them alone while they are in use. */
  data?: Data;
  /** The twin: the same function in JavaScript, for the `cpu` backend and for comparing. */
  fitness?: (genes: Value, data: Data) => NoInfer<Fitness<D> | Promise<Fitness<D>>>;
  /** What an individual has to meet, at 0 and below. Beside `fn constraints`, it is their twin. */
  constraints?: (genes: Value, data: Data) => Constraints | Promise<Constraints>;
  /** Default `maximise`. A list gives one for each of several objectives. NaN ranks worst. */
  direction?: D;
  /** Default `gpu`, or `cpu` without `wgsl`. `auto` takes the twin unless there is a hardware GPU. */
  backend?: 'gpu' | 'cpu' | 'auto';
  /** Told of what you should know, such as a device that was lost and replaced. */
  onNotice?: OnNotice;
}

const direction = oneOf(['maximise', 'minimise']);
const isGenome = (value: unknown): boolean =>
  Object(value).length >= 1 && typeof Object(value).allocate === 'function';
const isNamed = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Object]';

export function fitnessEntries(): v.ObjectEntries {
  return {
    ...v.partial(v.object(wgslEntries())).entries,
    genes: v.optional(wholeNumber(1, MOST_GENES)),
    genome: v.optional(satisfying('a genome, such as bitGenome(10)', isGenome)),
    data: v.optional(satisfying('typed arrays by name, such as { cities }', isNamed)),
    fitness: v.optional(callback()),
    constraints: v.optional(callback()),
    direction: v.optional(
      v.lazy((input) =>
        Array.isArray(input) ? v.pipe(v.array(direction), v.nonEmpty('is empty')) : direction,
      ),
    ),
    backend: v.optional(oneOf(['gpu', 'cpu', 'auto'])),
    onNotice: v.optional(callback()),
  };
}

type Checked = FitnessOptions<unknown>;

export interface Definition extends Pick<
  Checked,
  'wgsl' | 'name' | 'fitness' | 'constraints' | 'onNotice'
> {
  /** With f32 for real genes, on either backend. */
  readonly genome: Genome;
  readonly data: FitnessData;
  readonly deviceData: DeviceData;
  /** Whether the WGSL has constraints of its own. */
  readonly constrainedInWgsl: boolean;
  /** Unknown without a `direction`. */
  readonly objectives: number | undefined;
  readonly backend: NonNullable<Checked['backend']>;
}

/** Takes options that have passed {@link fitnessEntries}. */
export function defineFitness(options: Checked): Definition {
  const { wgsl, name, fitness, constraints, onNotice, data = {} } = options;
  if (wgsl === undefined && !fitness) {
    throw refusal('wgsl', 'is missing. Give it, or a JavaScript "fitness"');
  }
  if (wgsl !== undefined) noteStrayConstraints(wgsl, onNotice);
  return {
    wgsl,
    name,
    fitness,
    constraints,
    onNotice,
    genome: searchedGenome(chosenGenome(options)),
    data,
    deviceData: deviceData(data),
    constrainedInWgsl: wgsl !== undefined && standsAlone(wgsl, 'constraints'),
    objectives: options.direction && [options.direction].flat().length,
    backend: options.backend ?? (wgsl === undefined ? 'cpu' : 'gpu'),
  };
}

/** Under a name that is nearly right, constraints would be left out of the search without a word. */
function noteStrayConstraints(wgsl: string, onNotice: OnNotice | undefined): void {
  const stray = wordsOf(wgsl).find(
    (word) => word !== 'constraints' && /^constr?ai?nt?s?$/i.test(word) && standsAlone(wgsl, word),
  );
  if (!stray) return;
  notify(
    onNotice,
    'unused-option',
    `Nothing calls the function ${quote(stray)}. To constrain the search, name it "constraints".`,
  );
}
