import type { Dataset } from '../data/dataset.js';
import type { TermRange } from '../data/preparation/terms.js';
import type { Pipeline } from '../evolution/breeding/pipeline.js';
import type { SearchDefaults } from '../evolution/config/plan.js';
import type { Genome } from '../evolution/genomes/genome.js';
import type { Scorer } from './scorer.js';

/** The weights of a WOWA operator. */
export interface WowaWeights {
  readonly w: readonly number[];
  readonly p: readonly number[];
}

/** What holds a search back from overfitting: a penalty for leaving the weights that the learner chose. */
export interface Regulariser {
  /** The individual that comes nearest to `centre`, if one comes near. */
  genesNear(centre: WowaWeights): Float32Array | undefined;
  /** The log-likelihood that the individual at `at` has to gain before it is preferred to `centre`. */
  penalty(genes: Float32Array, at: number, centre: WowaWeights): number;
  /** The genome with its random individuals drawn near `start`, where a small search is then enough. */
  around?(start: Float32Array): Genome<Float32Array>;
  /** Settings of the model whose defaults differ under it. */
  readonly defaults?: object;
}

/** How a kind of model is fitted to a numeric target, beyond what breeding does. */
export interface LeastSquares {
  /** Whether individuals are judged after their best line a + b·f(x), which their genes leave out. */
  readonly scales: boolean;
  /** The parts of a line that the individual at `at` may have. See tree/line.ts. */
  readonly freedomOf: (genes: Float32Array, at: number) => number;
  /** The individual with its line on these rows written into it. */
  written(genes: Float32Array, dataset: Dataset): Float32Array;
  /** The size that it has at most, once that is done. */
  size(genes: Float32Array, at: number): number;
  /** By what a search multiplies the distance of an individual that may be far off between these rows. */
  handicapOn(dataset: Dataset): (genes: Float32Array, at: number) => number;
  /** Variants of the finalists, with constants that are fitted to these rows. */
  tuned(finalists: readonly Float32Array[], dataset: Dataset): Iterable<Float32Array>;
}

/** One kind of model at one size: how it is bred, what its genes mean, and how it scores in f64. */
export interface Family<Parameters> {
  readonly kind: string;
  readonly genome: Genome<Float32Array>;
  /** Checks genomes from outside, and returns them as the kernels can take them. */
  admit(genomes: Float32Array): Float32Array;
  /** What one individual's genes stand for, as plain data that a model file can hold. */
  decode(genes: Float32Array): Parameters;
  /** The reverse of `decode`, for data in which the model's input `i` is input `places[i]`. */
  encode(parameters: Parameters, places: readonly number[]): Float32Array;
  scorer(parameters: Parameters): Scorer;
  /** If it computes in f32: the scorer with each rounding `strayed`, which shows what a GPU may give. */
  strayScorer?(parameters: Parameters, turn: number): Scorer;
  /** What the model has learned, as lines for people. */
  describe(parameters: Parameters, columns: readonly string[]): string[];
  /** The objective `size` of the individual whose genes start at `at`. */
  size(genes: Float32Array, at: number): number;
  /** Variants to prefer if they score no worse. Taking one after another must come to an end. */
  simplify?(genes: Float32Array): Float32Array[];
  readonly regulariser?: Regulariser;
  /** Whether a rise in the inputs that are marked is sure never to lower the score of the individual at `at`. */
  readonly isMonotone?: (
    genes: Float32Array,
    at: number,
    rising: readonly boolean[],
    bounds: readonly TermRange[],
  ) => boolean;
  /** With `rising`, no line turns an individual round. */
  readonly leastSquares?: (rising: boolean) => LeastSquares | undefined;
  /** Its settings where the spec is silent. */
  readonly defaults?: object;
  /** The search that suits it, where that is not WOWA's. */
  readonly search?: Partial<SearchDefaults>;
  /** How to breed when size is an objective, if the usual way would neglect small models. */
  readonly resizing?: Pipeline;
}
