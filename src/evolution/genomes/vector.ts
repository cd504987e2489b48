import * as v from 'valibot';
import { InputError, refusal } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { below } from '../../support/random.js';
import { check, satisfying, wholeNumber } from '../../support/schema.js';
import { vectorCross, spliceCross } from '../breeding/crossings.js';
import { drawGene, vectorMutate } from '../breeding/mutations.js';
import { writeNumbers } from '../config/from.js';
import { type Genes, type GeneSpace, type Genome, readNumbers, usedLength } from './genome.js';
import { fillEvenly } from './low-discrepancy.js';

/** A genome that is a row of genes, which a fitness function sees as an array. */
export interface VectorGenome<G extends Genes, Item> extends Genome<G, Item[]> {
  /** What each gene may hold. */
  readonly space: GeneSpace;
  /** The first `length` values of the individual at `at`. Default: all of them. */
  decode(genes: Genes, at: number, length?: number): Item[];
  /** The reverse of `decode`. It throws for values that are no individual. */
  encode(items: readonly Item[], genes: Genes, at: number, length?: number): void;
}

/** Inclusive bounds: one for all genes, or one for each. */
export interface Bounds {
  /** May be left out when a bound is a list. */
  length?: number;
  /** The inclusive lower bound, for all genes or for each. */
  min: number | readonly number[];
  /** The inclusive upper bound, for all genes or for each. */
  max: number | readonly number[];
}

const geneCount = wholeNumber(1, LIMITS.genes);

/** `length` genes that are 0 or 1. Its own operators are uniform crossover and a flip. */
export function bitGenome(length: number): VectorGenome<Uint8Array, number> {
  check(v.object({ length: geneCount }), { length });
  const space = {
    kind: 'choice',
    min: new Uint8Array(length),
    max: new Uint8Array(length).fill(1),
  } as const;
  return vectorGenome(space, Uint8Array);
}

/** Whole numbers within bounds. Its own operators are uniform crossover and a redraw. */
export function integerGenome(bounds: Bounds): VectorGenome<Int32Array, number> {
  const limit = 2 ** 31 - 1;
  const bound = satisfying<number>('a whole number that fits 32 bits', (value) => {
    return Number.isInteger(value) && Math.abs(Number(value)) <= limit;
  });
  const space: GeneSpace = { kind: 'integer', ...expand(bounds, bound) };
  return { ...vectorGenome(space, Int32Array), spread: spreadOver(space) };
}

/** Real numbers within bounds. Its own operators are simulated binary and polynomial. */
export function realGenome(bounds: Bounds): VectorGenome<Float64Array, number> {
  const bound = satisfying<number>(
    'a finite number',
    (value) => Number.isFinite(value) && Number.isFinite(2 * Number(value)),
  );
  const space: GeneSpace = { kind: 'real', ...expand(bounds, bound) };
  return {
    ...vectorGenome(space, Float64Array),
    spread: spreadOver(space),
    cross: vectorCross(space, { method: 'simulated-binary' }),
    mutate: vectorMutate(space, { method: 'polynomial' }),
  };
}

/** Each gene takes one of the values in its list. Mutation picks a different one. */
export function listGenome<const Item>(
  lists: readonly (readonly Item[])[],
): VectorGenome<Int32Array, Item> {
  const list = v.pipe(v.array(v.unknown()), v.nonEmpty('must hold a value'));
  check(v.object({ lists: v.pipe(v.array(list), v.nonEmpty('must hold a list')) }), { lists });
  const values = lists.map((items) => [...new Set(items)]);
  const max = values.map(({ length }) => length - 1);
  const places = vectorGenome({ kind: 'choice', min: max.map(() => 0), max }, Int32Array);
  return {
    ...places,
    decode: (genes, at, length) =>
      places.decode(genes, at, length).map((place, gene) => values[gene][place]),
    encode(items, genes, at, length) {
      const found = Array.from(items, (item, gene) => values[gene]?.indexOf(item) ?? 0);
      const missing = found.indexOf(-1);
      if (missing >= 0)
        throw new Error(`gene ${missing} cannot be ${JSON.stringify(items[missing])}`);
      places.encode(found, genes, at, length);
    },
  };
}

/** Lets a vector have from `shortest` genes up to its full length. Its own crossover is a splice. */
export function variableLength<Item>(
  full: VectorGenome<Genes, Item>,
  shortest = 1,
): VectorGenome<Float64Array, Item> {
  const longest = full.length;
  check(v.object({ shortest: wholeNumber(0, longest) }), { shortest });
  const { kind, min, max } = full.space;
  const differs = (bounds: ArrayLike<number>): boolean => new Set(Array.from(bounds)).size > 1;
  if (full.space.shortest !== undefined || differs(min) || differs(max)) {
    throw new InputError('Genes move when lengths vary, so all of them need the same bounds.');
  }
  const space = { kind, min, max, shortest };
  return {
    length: longest + 1,
    space,
    allocate: (count) => new Float64Array(count * (longest + 1)),
    randomize(genes, at, random) {
      const length = shortest + below(longest - shortest + 1, random);
      for (let gene = 0; gene < longest; gene++) {
        genes[at + gene] = gene < length ? drawGene(space, gene, random) : 0;
      }
      genes[at + longest] = length;
    },
    cross: spliceCross(space, {}),
    mutate: vectorMutate(space, { method: kind === 'real' ? 'polynomial' : 'reset' }),
    decode: (genes, at) => full.decode(genes, at, usedLength(space, genes, at)),
    encode(items, genes, at) {
      if (!(items.length >= shortest && items.length <= longest)) {
        throw new Error(`it must be an array of ${shortest} to ${longest} genes`);
      }
      genes.fill(0, at, at + longest);
      full.encode(items, genes, at, items.length);
      genes[at + longest] = items.length;
    },
  };
}

function vectorGenome<G extends Genes>(
  space: GeneSpace,
  Storage: new (length: number) => G,
): VectorGenome<G, number> {
  const { length } = space.min;
  return {
    length,
    space,
    allocate: (count) => new Storage(count * length),
    randomize(genes, at, random) {
      for (let gene = 0; gene < length; gene++) genes[at + gene] = drawGene(space, gene, random);
    },
    cross: vectorCross(space, { method: 'uniform' }),
    mutate: vectorMutate(space, { method: 'reset' }),
    decode: (genes, at, count = length) => readNumbers(genes, at, count),
    encode: (items, genes, at, count = length) => writeNumbers(items, genes, at, count),
  };
}

/** An even cover of the box that the bounds make. */
function spreadOver({ kind, min, max }: GeneSpace): Genome['spread'] {
  const place = (position: number, gene: number): number => {
    const range = max[gene] - min[gene];
    const step = kind === 'real' ? range * position : Math.floor((range + 1) * position);
    return Math.min(min[gene] + step, max[gene]);
  };
  return (genes, count, random) =>
    fillEvenly(genes.subarray(0, count * min.length), min.length, random, place);
}

function expand(bounds: Bounds, bound: v.GenericSchema<number>): Pick<GeneSpace, 'min' | 'max'> {
  const side = v.lazy((input) => (Array.isArray(input) ? v.array(bound) : bound));
  const given = check(
    v.strictObject({ length: v.optional(geneCount), min: side, max: side }),
    bounds,
  );
  const length = given.length ?? [given.min, given.max].find(Array.isArray)?.length;
  if (!length) throw refusal('length', 'is missing');
  const [min, max] = (['min', 'max'] as const).map((key) => {
    const values = given[key];
    if (typeof values === 'number') return new Float64Array(length).fill(values);
    if (values.length === length) return Float64Array.from(values);
    throw refusal(key, `has ${values.length} bounds for ${length} genes`);
  });
  const crossed = min.findIndex((low, gene) => low > max[gene]);
  if (crossed >= 0) throw refusal('min', `is above "max" for gene ${crossed}`);
  return { min, max };
}
