import { describeModel, type Model, type ModelDescription, type Stability } from 'wowa-gpu';
import { weightNames } from '../../wording/terms.js';
import { align, bar, indent } from './layout.js';

/** What a model has learned, for people. With folds, each weight has its range over their models. */
export function showModel(model: Model, stability?: Stability): string[] {
  const { weights, lines, reading, turned, preparation } = describeModel(model);
  const names = weightNames(model).map((it) => (turned.includes(it) ? `${it} (turned)` : it));
  return [
    ...(reading ? [reading] : []),
    ...(weights ? showWeights(weights, names, stability) : lines),
    ...(preparation.length > 0 ? ['', ...preparation] : []),
  ];
}

function showWeights(
  { w, p }: NonNullable<ModelDescription['weights']>,
  columns: readonly string[],
  stability: Stability | undefined,
): string[] {
  const ranks = w.map((_, rank) => rankName(rank, w.length));
  const weights = [...p, ...w];
  const longest = Math.max(...weights);
  const ranges = [...(stability?.p ?? []), ...(stability?.w ?? [])].map(
    ({ lowest, highest }) => `(${lowest.toFixed(2)} to ${highest.toFixed(2)})`,
  );
  const moves = ranges.length > 0 ? ' (and its range over the folds)' : '';
  const lines = indent(
    align(
      [...columns, ...ranks].map((name, at) => [
        name,
        weights[at].toFixed(4),
        ...ranges.slice(at, at + 1),
        bar(weights[at] / longest),
      ]),
    ),
  );
  return [
    `p, the weight of each input${moves}`,
    ...lines.slice(0, p.length),
    '',
    `w, the weight of each rank${moves}`,
    ...lines.slice(p.length),
  ];
}

function rankName(rank: number, ranks: number): string {
  if (rank === 0) return '1 (largest)';
  return rank === ranks - 1 ? `${ranks} (smallest)` : String(rank + 1);
}
