import type { Random } from '../../support/random.js';

/** The genes of any number of individuals, one individual after another. */
export type Genes = Float32Array | Float64Array | Int32Array | Uint8Array;

/** What each gene of a vector may hold. It lets the standard vector operators work on a genome. */
export interface GeneSpace {
  /** A `choice` is the index of a value in a list, so its order means nothing. */
  readonly kind: 'choice' | 'integer' | 'real';
  /** The inclusive lower bounds, one for each gene. */
  readonly min: ArrayLike<number>;
  /** The inclusive upper bounds. */
  readonly max: ArrayLike<number>;
  /** Set when lengths vary. One more gene then ends the individual, and holds its length. */
  readonly shortest?: number;
}

/**
 * The shape of an individual and its default operators. Each works in place, on the individual
 * whose genes start at `at`. A genome of varying length reserves its largest size.
 */
export interface Genome<G extends Genes = Genes, Value = unknown> {
  /** Genes per individual. */
  readonly length: number;
  /** Zeroed room for `count` individuals. */
  allocate(count: number): G;
  /** Draws a new individual. */
  randomize(genes: G, at: number, random: Random): void;
  /** Turns two parents into two children. */
  cross(genes: G, first: number, second: number, random: Random): void;
  /** Changes the individual a little. */
  mutate(genes: G, at: number, random: Random): void;
  /** Fills the first `count` individuals with a quasi-random cover of the space. */
  spread?(genes: G, count: number, random: Random): void;
  /** Makes an individual legal. It is called on each that is drawn, or that an operator changed. */
  repair?(genes: G, at: number): void;
  /** @internal Set where its own operators end in `repair`. A second one could move the last bits. */
  readonly repairsItself?: boolean;
  /** @internal Set where `repair` only keeps genes within `space`, so that code which does so itself can skip it. */
  readonly onlyClamps?: boolean;
  /** @internal Set where the genes are an order of 0 to `length` − 1. */
  readonly permutes?: boolean;
  /** For genomes that are plain vectors. */
  readonly space?: GeneSpace;
  /** Whether genes from outside, such as a file's, are an individual. Default: `space` decides. */
  isLegal?(genes: G, at: number): boolean;
  /** What counts as a duplicate. Default: equal genes. A fitness is only reused for equal genes. */
  equals?(genes: G, at: number, others: G, otherAt: number): boolean;
  /** A 32-bit number that is the same wherever `equals` holds. */
  hash?(genes: G, at: number): number;
  /** One line for a readable population file. Default: the genes as numbers. */
  format?(genes: G, at: number): string;
  /** Reads what `format` wrote, or throws. */
  parse?(text: string, genes: G, at: number): void;
  /** What a fitness function is given. Default: an array of the genes. */
  decode?(genes: G, at: number): Value;
  /** The reverse of `decode`. It throws for a value that is no individual. */
  encode?(value: Value, genes: G, at: number): void;
}

/** A genome whose individuals can be turned into values and back. */
export type DecodingGenome<G extends Genes, Value> = Genome<G, Value> &
  Required<Pick<Genome<G, Value>, 'decode' | 'encode'>>;

/** Draws a new individual, and repairs it. */
export function drawAt<G extends Genes>(
  genome: Genome<G>,
  genes: G,
  at: number,
  random: Random,
): void {
  genome.randomize(genes, at, random);
  if (!genome.repairsItself) genome.repair?.(genes, at);
}

/** The individual at `at`, as a fitness function sees it. */
export function decodeAt<G extends Genes, Value>(
  genome: Pick<Genome<G, Value>, 'length' | 'decode'>,
  genes: G,
  at: number,
): Value {
  return genome.decode
    ? genome.decode(genes, at)
    : (readNumbers(genes, at, genome.length) as Value);
}

export function readNumbers(genes: Genes, at: number, length: number): number[] {
  const numbers: number[] = Array(length);
  for (let gene = 0; gene < length; gene++) numbers[gene] = genes[at + gene];
  return numbers;
}

/** How many genes the vector at `at` has. */
export function usedLength({ min, shortest }: GeneSpace, genes: Genes, at: number): number {
  return shortest === undefined ? min.length : genes[at + min.length];
}

export type Bounds = Pick<GeneSpace, 'min' | 'max'>;

/** The range of each gene, if the genome is a fixed number of real ones. Weights lie in [0, 1]. */
export function continuousBounds(genome: Genome): Bounds | undefined {
  const { space, length } = genome;
  if (space) return space.kind === 'real' && space.shortest === undefined ? space : undefined;
  return genome.repair && { min: new Float64Array(length), max: new Float64Array(length).fill(1) };
}
