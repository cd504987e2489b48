import * as v from 'valibot';
import { describeValue, InputError } from '../support/errors.js';
import { callback } from '../support/schema.js';
import type { Direction } from './engine/batch.js';
import type { PartnerOptions } from './engine/partners.js';
import type { Population } from './engine/population.js';
import { decodeAt, type Genes } from './genomes/genome.js';

/** Which way is better: for the one objective, or for each of several. */
export type Directions = Direction | readonly Direction[];

/** One number, or one for each objective. It may be infinite, and NaN ranks worst. */
export type Fitness<D extends Directions> = D extends Direction ? number : readonly number[];

/** The fitness of a batch. It may carry `violations`: how far each individual is from meeting the constraints. */
export type FitnessList<D extends Directions> = (
  ArrayLike<Fitness<D>> | Float32Array | Float64Array
) & { readonly violations?: ArrayLike<number> };

/** One value for each constraint, or a lone one. A constraint is met at 0 and below. */
export type Constraints = number | readonly number[];

/** In coevolution, or on islands of their own kinds: where an individual lives, and what it is scored with. All callers share it, so change nothing. */
export interface Company<Value> {
  /** The individual's own island, from 0. */
  readonly island: number;
  /** The partners that each island offers, its best first. */
  readonly partners: readonly (readonly Value[])[];
}

/** The option `coevolution`. */
export type Coevolution = boolean | PartnerOptions;

/** The second argument, which only coevolution passes. */
type Second<C extends Coevolution, Others> = [C] extends [false] ? [] : [company: Others];

/** How good individuals are. Give `fitness` or `batchFitness`. */
export interface Scoring<G extends Genes, Value, D extends Directions, C extends Coevolution> {
  /** Scores a copy of one individual. The promises of one generation are awaited together. */
  fitness?: (
    individual: Value,
    ...company: Second<C, Company<Value>>
  ) => Fitness<D> | Promise<Fitness<D>>;
  /** Scores many at once, from their genes one individual after another, as a GPU would. */
  batchFitness?: (
    genes: G,
    ...companies: Second<C, Company<Value>[]>
  ) => FitnessList<D> | Promise<FitnessList<D>>;
  /** What an individual has to meet. Its violation is the sum of the values above 0. */
  constraints?: (
    individual: Value,
    ...company: Second<C, Company<Value>>
  ) => Constraints | Promise<Constraints>;
}

export const scoringEntries = {
  fitness: v.optional(callback()),
  batchFitness: v.optional(callback()),
  constraints: v.optional(callback()),
};

/** The individuals that need a fitness. */
export interface Request<G extends Genes, Value> {
  readonly count: number;
  genes(): G;
  /** A new copy of each. */
  individuals(): Value[];
  /** In coevolution, one for each. */
  readonly companies: Company<Value>[] | undefined;
}

/** What the user's functions say of a request, in the form that `tell` takes. */
export async function score<G extends Genes, Value, D extends Directions>(
  { fitness, batchFitness, constraints }: Scoring<G, Value, D, true>,
  request: Request<G, Value>,
): Promise<[FitnessList<D>, Constraints[] | undefined]> {
  const { count, companies } = request;
  if (count === 0) return [[], []];
  const values = fitness
    ? await settled(callEach(fitness, request))
    : await withCompany(
        batchFitness as NonNullable<typeof batchFitness>,
        request.genes(),
        companies,
      );
  return [values, constraints && (await settled(callEach(constraints, request)))];
}

export function callEach<Value, Result>(
  measure: (individual: Value, company: Company<Value>) => Result,
  request: Request<Genes, Value>,
): Result[] {
  const { companies } = request;
  return request.individuals().map((each, index) => withCompany(measure, each, companies?.[index]));
}

/** What each island's individuals are scored with. Outside coevolution, that is no partners. */
export function companiesOf<Value>(
  islands: number,
  offered: readonly Population[] = [],
): Company<Value>[] {
  const partners = offered.map(({ genome, genes, size }) =>
    Object.freeze(
      Array.from({ length: size }, (_, at) => decodeAt(genome, genes, at * genome.length) as Value),
    ),
  );
  Object.freeze(partners);
  return Array.from({ length: islands }, (_, island) => ({ island, partners }));
}

/** Outside coevolution there is no second argument, which a function like `Math.hypot` would read. */
function withCompany<Subject, Others, Result>(
  measure: (subject: Subject, company: Others) => Result,
  subject: Subject,
  company: Others | undefined,
): Result {
  return company ? measure(subject, company) : (measure as (subject: Subject) => Result)(subject);
}

function settled<T>(results: (T | Promise<T>)[]): T[] | Promise<T[]> {
  return results.some(isPending) ? Promise.all(results) : (results as T[]);
}

function isPending(result: unknown): boolean {
  return typeof result === 'object' && result !== null && 'then' in result;
}

/** The violations of the constraints that were measured apart, plus those that came with the fitness. */
export function allViolations(
  ...sources: (ArrayLike<unknown> | undefined)[]
): Float64Array | undefined {
  const [first, second] = sources.flatMap((values) => (values ? [violationsOf(values)] : []));
  return first?.length && second ? second.map((value, at) => value + first[at]) : (second ?? first);
}

/** Each individual's violation. A constraint that is NaN is missed by as much as can be. */
function violationsOf(constraints: ArrayLike<unknown>): Float64Array {
  if (!isList(constraints)) throw new InputError('The constraints must come as an array.');
  return Float64Array.from(constraints, (values) => {
    if (isPending(values)) {
      throw new InputError('tell() cannot wait for "constraints", so give it their values.');
    }
    let violation = 0;
    for (const value of isList(values) ? values : [values]) {
      if (typeof value !== 'number') {
        throw new InputError(
          `A constraint must be a number, which is met at 0 and below, not ${describeValue(value)}.`,
        );
      }
      violation += Number.isNaN(value) ? Infinity : Math.max(0, value);
    }
    return violation;
  });
}

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Every objective of one individual, then the next. A typed array is taken to be so already. */
export function flatten(results: ArrayLike<unknown>, objectives: number): ArrayLike<number> {
  if (ArrayBuffer.isView(results)) return results as ArrayLike<number>;
  if (!Array.isArray(results)) throw new InputError('The fitness values must come as an array.');
  const flat = new Float64Array(results.length * objectives);
  for (let index = 0; index < results.length; index++) {
    const result = results[index];
    for (let objective = 0; objective < objectives; objective++) {
      const value = objectives === 1 ? result : result?.length === objectives && result[objective];
      // A forgotten `return` must not pass for NaN.
      if (typeof value !== 'number') throw misshapen(result, objectives);
      flat[index * objectives + objective] = value;
    }
  }
  return flat;
}

function misshapen(result: unknown, objectives: number): InputError {
  const wanted = objectives === 1 ? 'a number' : `an array of ${objectives} numbers`;
  const found = Array.isArray(result) ? `an array of ${result.length}` : typeof result;
  return new InputError(`With this "direction", a fitness must be ${wanted}, not ${found}.`);
}
