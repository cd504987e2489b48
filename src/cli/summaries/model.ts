import { describeModel, type Model, type ModelDescription, type Stability } from 'wowa-gpu';
import { hasCourse, termRanges } from '../../wording/terms.js';
import { align, bar, indent } from './layout.js';

/** What a model has learned, for people. With folds, each weight has its range over their models. */
export function showModel(model: Model, stability?: Stability): string[] {
  const description = describeModel(model);
  const { weights, lines, reading, preparation } = description;
  return [
    ...(reading ? [reading] : []),
    ...(weights ? showWeights(weights, description, stability) : lines),
    ...(description.terms.some(hasCourse) ? ['', ...showTerms(description)] : []),
    ...(preparation.length > 0 ? ['', ...preparation] : []),
  ];
}

/** The heaviest first, where they have weights. */
function showTerms({ terms, weights }: ModelDescription): string[] {
  const rows = terms
    .map(({ name, line = '' }, at) => ({ cells: [name, line], weight: weights?.p[at] ?? 1 }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
  return ['What each term does', ...indent(align(rows.map(({ cells }) => cells)))];
}

function showWeights(
  { w, p }: NonNullable<ModelDescription['weights']>,
  description: ModelDescription,
  stability: Stability | undefined,
): string[] {
  const { terms, turned } = description;
  const names = terms.map(({ name }) => (turned.includes(name) ? `${name} (turned)` : name));
  const ranks = w.map((_, rank) => rankName(rank, w.length));
  const weights = [...p, ...w];
  const longest = Math.max(...weights);
  const ofTerms = termRanges(description, stability);
  // Folds with other numbers of terms have other ranks.
  const ofRanks = stability?.w?.length === w.length ? stability.w : undefined;
  const ranges = [...(ofTerms ?? []), ...(ofRanks ?? [])].map(
    ({ lowest, highest }) => `(${lowest.toFixed(2)} to ${highest.toFixed(2)})`,
  );
  const moves = ' (and its range over the folds)';
  const lines = indent(
    align(
      [...names, ...ranks].map((name, at) => [
        name,
        weights[at].toFixed(4),
        ...(ofTerms ? [ranges[at] ?? ''] : []),
        bar(weights[at] / longest),
      ]),
    ),
  );
  const noun = terms.some(({ columns }) => columns.length > 1) ? 'input and pair' : 'input';
  return [
    `p, the weight of each ${noun}${ofTerms ? moves : ''}`,
    ...lines.slice(0, p.length),
    '',
    `w, the weight of each rank${ofRanks ? moves : ''}`,
    ...lines.slice(p.length),
  ];
}

function rankName(rank: number, ranks: number): string {
  if (rank === 0) return '1 (largest)';
  return rank === ranks - 1 ? `${ranks} (smallest)` : String(rank + 1);
}
