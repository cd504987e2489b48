import { indices, sum } from '../../support/arrays.js';
import { normal, type Random } from '../../support/random.js';

/**
 * A normal distribution that learns the scale and the slant of a valley from the ranks of its
 * samples: the matrix adaptation form of CMA-ES (Beyer and Sendhoff), which needs no eigenvectors.
 */
export class AdaptiveNormal {
  /** One sample after another, as last drawn. */
  readonly samples: Float64Array;
  readonly #size: number;
  /** Turns a standard normal draw into a direction. Row by row. */
  readonly #matrix: Float64Array;
  /** The recent steps of the mean, summed with decay. Its length tells if steps are too short or long. */
  readonly #path: Float64Array;
  readonly #draws: Float64Array;
  readonly #directions: Float64Array;
  readonly #weights: Float64Array;
  readonly #effective: number;

  constructor(
    readonly mean: Float64Array,
    public step: number,
    readonly count: number,
  ) {
    const size = (this.#size = mean.length);
    this.samples = new Float64Array(count * size);
    this.#draws = new Float64Array(count * size);
    this.#directions = new Float64Array(count * size);
    this.#path = new Float64Array(size);
    this.#matrix = new Float64Array(size * size);
    for (let axis = 0; axis < size; axis++) this.#matrix[axis * size + axis] = 1;
    const raw = Float64Array.from({ length: count >> 1 }, (_, rank) =>
      Math.log((count + 1) / 2 / (rank + 1)),
    );
    const total = sum(raw);
    this.#weights = raw.map((weight) => weight / total);
    this.#effective = 1 / sum(this.#weights.map((weight) => weight * weight));
  }

  draw(random: Random): void {
    const size = this.#size;
    for (let at = 0; at < this.samples.length; at += size) {
      for (let axis = 0; axis < size; axis++) this.#draws[at + axis] = normal(random);
      for (let axis = 0; axis < size; axis++) {
        const direction = dot(this.#matrix, axis * size, this.#draws, at, size);
        this.#directions[at + axis] = direction;
        this.samples[at + axis] = this.mean[axis] + this.step * direction;
      }
    }
  }

  /** Moves toward the samples with the lowest costs. */
  learn(costs: Float64Array): void {
    const size = this.#size;
    const effective = this.#effective;
    const pathRate = (effective + 2) / (size + effective + 5);
    const pathShare = 2 / ((size + 1.3) ** 2 + effective);
    const sampleShare = Math.min(
      1 - pathShare,
      (2 * (effective - 2 + 1 / effective)) / ((size + 2) ** 2 + effective),
    );
    const ranked = indices(this.count).sort((a, b) => costs[a] - costs[b] || a - b);

    scale(this.#path, 1 - pathRate);
    const pathGain = Math.sqrt(effective * pathRate * (2 - pathRate));
    this.#weights.forEach((weight, rank) => {
      addMultiple(this.mean, 0, this.#directions, ranked[rank] * size, size, this.step * weight);
      addMultiple(this.#path, 0, this.#draws, ranked[rank] * size, size, pathGain * weight);
    });

    const pathDirection = this.#path.map((_, axis) =>
      dot(this.#matrix, axis * size, this.#path, 0, size),
    );
    scale(this.#matrix, 1 - (pathShare + sampleShare) / 2);
    for (let axis = 0; axis < size; axis++) {
      addMultiple(
        this.#matrix,
        axis * size,
        this.#path,
        0,
        size,
        (pathShare / 2) * pathDirection[axis],
      );
      for (let rank = 0; rank < this.#weights.length; rank++) {
        const at = ranked[rank] * size;
        const multiple = (sampleShare / 2) * this.#weights[rank] * this.#directions[at + axis];
        addMultiple(this.#matrix, axis * size, this.#draws, at, size, multiple);
      }
    }
    const pathSquare = dot(this.#path, 0, this.#path, 0, size);
    this.step *= Math.exp(Math.min(1, (pathRate / 2) * (pathSquare / size - 1)));
  }
}

function dot(a: Float64Array, aAt: number, b: Float64Array, bAt: number, count: number): number {
  let total = 0;
  for (let axis = 0; axis < count; axis++) total += a[aAt + axis] * b[bAt + axis];
  return total;
}

function addMultiple(
  to: Float64Array,
  toAt: number,
  from: Float64Array,
  fromAt: number,
  count: number,
  multiple: number,
): void {
  for (let axis = 0; axis < count; axis++) to[toAt + axis] += multiple * from[fromAt + axis];
}

function scale(values: Float64Array, factor: number): void {
  for (let at = 0; at < values.length; at++) values[at] *= factor;
}
