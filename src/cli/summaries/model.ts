import { describeModel, type Model, type ModelDescription } from 'wowa-gpu';
import { align, bar, indent } from './layout.js';

/** What a model has learned, for people. */
export function showModel(model: Model): string[] {
  const { weights, lines, reading, turned, preparation } = describeModel(model);
  const names = model.columns.map((name) => (turned.includes(name) ? `${name} (turned)` : name));
  return [
    ...(reading ? [reading] : []),
    ...(weights ? showWeights(weights, names) : lines),
    ...(preparation.length > 0 ? ['', ...preparation] : []),
  ];
}

function showWeights(
  { w, p }: NonNullable<ModelDescription['weights']>,
  columns: readonly string[],
): string[] {
  const ranks = w.map((_, rank) => rankName(rank, w.length));
  const weights = [...p, ...w];
  const longest = Math.max(...weights);
  const lines = indent(
    align(
      [...columns, ...ranks].map((name, at) => [
        name,
        weights[at].toFixed(4),
        bar(weights[at] / longest),
      ]),
    ),
  );
  return [
    'p, the weight of each input',
    ...lines.slice(0, p.length),
    '',
    'w, the weight of each rank',
    ...lines.slice(p.length),
  ];
}

function rankName(rank: number, ranks: number): string {
  if (rank === 0) return '1 (largest)';
  return rank === ranks - 1 ? `${ranks} (smallest)` : String(rank + 1);
}
