// What the front ends know of a model's terms, which the package does not export.
import type { Shape } from '../data/preparation/terms.js';
import type { Model } from '../training/model/model.js';

export function namesByShape({ columns, preparation }: Model): Record<Shape, string[]> {
  const learned = preparation?.scale === 'curve';
  return { steps: learned ? [] : columns, curve: learned ? columns : [] };
}

/** What each weight of `p` belongs to. */
export function weightNames(model: Model): string[] {
  return Object.values(namesByShape(model)).flat();
}
