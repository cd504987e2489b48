// The usual test functions for real genes, moved and turned so that no gene acts alone.
import { dot } from '../src/support/linear.js';
import { normal, randomStream } from '../src/support/random.js';

const sumOver = (z: number[], term: (value: number, at: number) => number): number =>
  z.reduce((total, value, at) => total + term(value, at), 0);

/** Each has its least value, 0, where z is 0. */
export const TEST_FUNCTIONS = {
  sphere: (z: number[]): number => sumOver(z, (x) => x * x),
  ellipsoid: (z: number[]): number => sumOver(z, (x, at) => 1e6 ** (at / (z.length - 1)) * x * x),
  rosenbrock: (z: number[]): number =>
    sumOver(z.slice(0, -1), (x, at) => 100 * (z[at + 1] + 1 - (x + 1) ** 2) ** 2 + x * x),
  rastrigin: (z: number[]): number =>
    sumOver(z, (x) => 10 + x * x - 10 * Math.cos(2 * Math.PI * x)),
};

export type TestFunction = keyof typeof TEST_FUNCTIONS;

export interface Placement {
  /** The optimum, within [−4, 4]. */
  readonly shift: number[];
  /** Orthonormal rows. */
  readonly rotation: number[][];
}

export function placementOf(genes: number, seed: number): Placement {
  const random = randomStream(seed, 'placement', genes);
  const shift = Array.from({ length: genes }, () => 8 * random() - 4);
  const rotation: number[][] = [];
  while (rotation.length < genes) {
    let row = shift.map(() => normal(random));
    for (const earlier of rotation) {
      const along = dot(row, earlier);
      row = row.map((value, gene) => value - along * earlier[gene]);
    }
    const length = Math.hypot(...row);
    rotation.push(row.map((value) => value / length));
  }
  return { shift, rotation };
}

export function placed(
  name: TestFunction,
  { shift, rotation }: Placement,
): (genes: number[]) => number {
  return (genes: number[]): number => {
    const moved = genes.map((value, gene) => value - shift[gene]);
    return TEST_FUNCTIONS[name](rotation.map((row) => dot(row, moved)));
  };
}
