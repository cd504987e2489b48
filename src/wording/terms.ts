// What the front ends know of a model's terms, which the package does not export.
import type { Scale } from '../data/preparation/scaling.js';
import type { Shape } from '../data/preparation/terms.js';
import type { Model } from '../training/model/model.js';

const SHAPES: Record<Scale, Shape> = {
  none: 'steps',
  minmax: 'steps',
  rank: 'steps',
  curve: 'curve',
};

export function namesByShape({ columns, preparation }: Model): Record<Shape, string[]> {
  return {
    steps: [],
    curve: [],
    category: [],
    pair: [],
    query: [],
    [SHAPES[preparation?.scale ?? 'none']]: columns,
  };
}

/** What each weight of `p` belongs to. */
export function weightNames(model: Model): string[] {
  return Object.values(namesByShape(model)).flat();
}
