import type { Model } from 'wowa-gpu';
import { align, bar, indent } from './layout.js';

/** What a model has learned, for people. Each kind of model has its own form. */
export function describeModel(model: Model): string[] {
  const learned = model.kind === 'wowa' ? describeWowa(model) : model.describe().split('\n');
  const title = model.kind === 'rules' ? ['The first rule that a row meets gives its score'] : [];
  return [...title, ...learned, ...describePreparation(model)];
}

function describePreparation({ preparation, columns }: Model): string[] {
  if (!preparation) return [];
  const { missing, scale, inputs } = preparation;
  const inverted = columns.filter((_, input) => inputs[input].mirror !== undefined);
  const steps = [
    ['missing', missing === 'error' ? '' : missing],
    ['scale', scale === 'none' ? '' : scale],
    ['invert', inverted.join(', ')],
  ].filter(([, step]) => step !== '');
  return steps.length === 0
    ? []
    : ['', 'Before they are merged, the inputs are prepared', ...indent(align(steps))];
}

function describeWowa({ w, p, columns }: Model<'wowa'>): string[] {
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
