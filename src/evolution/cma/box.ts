import { clamp } from '../../support/arrays.js';
import type { Bounds, Genes } from '../genomes/genome.js';

/**
 * Maps all of space onto the bounds, so that no sample is illegal. In coordinates, each range is 1
 * wide and centred on 0. The map is straight but for a `margin` at each bound, where it bends into
 * a parabola and then turns back. An optimum on a bound thus becomes the bottom of a smooth bowl.
 */
export class Box {
  readonly #min: Float64Array;
  readonly #max: Float64Array;
  readonly #margin: number;
  /** The coordinate of the upper bound. */
  readonly #edge: number;

  constructor({ min, max }: Bounds, margin: number) {
    this.#min = Float64Array.from(min);
    this.#max = Float64Array.from(max);
    this.#margin = margin;
    this.#edge = 0.5 + margin;
  }

  /** Writes the genes of `point` from `at` on. */
  place(point: Float64Array, genes: Genes, at: number): void {
    const [margin, edge] = [this.#margin, this.#edge];
    for (let gene = 0; gene < point.length; gene++) {
      const min = this.#min[gene];
      const max = this.#max[gene];
      let value = point[gene];
      if (Math.abs(value) > edge) {
        const turns = Math.round(value / (2 * edge));
        value = (value - 2 * edge * turns) * (turns % 2 === 0 ? 1 : -1);
      }
      const inside = edge - Math.abs(value);
      if (inside >= 2 * margin) genes[at + gene] = (min + max) / 2 + value * (max - min);
      else {
        const depth = ((max - min) * inside * inside) / (4 * margin);
        genes[at + gene] = value < 0 ? min + depth : max - depth;
      }
    }
  }

  /** The point that gives these genes. Of the many that do, it is the one nearest to `near`. */
  locate(genes: Genes, near?: Float64Array): Float64Array {
    const [margin, edge] = [this.#margin, this.#edge];
    return this.#min.map((min, gene) => {
      const range = this.#max[gene] - min;
      const share = clamp((genes[gene] - (min + range / 2)) / range || 0, -0.5, 0.5);
      const depth = 0.5 - Math.abs(share);
      const value =
        depth >= margin ? share : Math.sign(share) * (edge - 2 * Math.sqrt(margin * depth));
      const turns = Math.round((near?.[gene] ?? 0) / (2 * edge));
      return 2 * edge * turns + (turns % 2 === 0 ? value : -value);
    });
  }
}
