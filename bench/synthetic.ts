import { simplexGenome } from '../src/evolution/genomes/simplex.js';
import { wowaScorer } from '../src/models/wowa/operator.js';
import { below, normal, randomStream, type Seed, shuffle } from '../src/support/random.js';

export interface Sample {
  data: Float64Array;
  expected: Float64Array;
}

export interface DetectorShape {
  rows: number;
  inputs: number;
  /** The share of positive rows. */
  positives?: number;
  /** The share of cells that are 0, as when a detector finds nothing. */
  silent?: number;
  /** Rounds scores to this many steps, which makes ties and equal rows. */
  steps?: number;
  seed?: Seed;
}

/** Scores in [0, 1] from detectors of unequal skill, and the class of each row. */
export function detectors(shape: DetectorShape): Sample {
  const { rows, inputs, positives = 0.5, silent = 0, steps, seed = 1 } = shape;
  const random = randomStream(seed, 'detectors');
  const skills = Array.from({ length: inputs }, () => 1.2 * random());
  const data = new Float64Array(rows * inputs);
  const expected = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const label = Math.floor((row + 1) * positives) - Math.floor(row * positives);
    expected[row] = label;
    for (let input = 0; input < inputs; input++) {
      const score = 1 / (1 + Math.exp(normal(random) - skills[input] * (label - 0.5)));
      const rounded = steps ? Math.round(score * steps) / steps : score;
      data[row * inputs + input] = random() < silent ? 0 : rounded;
    }
  }
  return { data, expected };
}

/** Uniform rows whose targets are the exact scores of random weights. */
export function planted(
  rows: number,
  inputs: number,
  seed: Seed = 1,
): Sample & { genome: Float32Array } {
  const random = randomStream(seed, 'planted');
  const data = Float64Array.from({ length: rows * inputs }, () => random());
  const genome = randomGenomes(1, inputs, `${seed}/weights`);
  const score = wowaScorer(genome.subarray(0, inputs), genome.subarray(inputs), 'torra');
  return {
    data,
    expected: Float64Array.from({ length: rows }, (_, row) => score(data, row * inputs)),
    genome,
  };
}

/** WOWA genomes drawn uniformly from the simplex, as the baseline draws its own. */
export function randomGenomes(count: number, inputs: number, seed: Seed = 1): Float32Array {
  const genome = simplexGenome([inputs, inputs]);
  const genes = genome.allocate(count);
  const random = randomStream(seed, 'genomes');
  for (let index = 0; index < count; index++)
    genome.randomize(genes, index * genome.length, random);
  return genes;
}

/** Result lists of `length` rows each, which are not adjacent. `positives` is the share with a grade of 1 to 3. */
export function resultLists(
  shape: DetectorShape & { length: number },
): Sample & { queries: Uint32Array } {
  const { data, expected } = detectors(shape);
  const random = randomStream(shape.seed ?? 1, 'lists');
  const queries = Uint32Array.from(expected, (_, row) => Math.floor(row / shape.length));
  shuffle(queries, random);
  return { data, expected: expected.map((label) => label * (1 + below(3, random))), queries };
}
