import { createEvaluator, type Metric } from 'wowa-gpu';
import { everyMetric } from '../src/metrics/metric.js';
import { randomStream } from '../src/support/random.js';
import { type Contestant, ratesOf } from './rates.js';
import { figure, table } from './report.js';
import type { Context } from './sets.js';
import { detectors, randomGenomes, type Sample } from './synthetic.js';

const SECONDS_PER_CALL = 0.06;
const RATE = 0.01;

interface Work extends Sample {
  readonly name: string;
  readonly metric: Metric;
  readonly weights?: Float64Array;
  /** Only so many inputs have a `p` above 0. */
  readonly heeded?: number;
}

/** What each metric, row weights, heavy ties and a seventeenth input cost, over the work without them. */
export async function benchCosts({ files, backends }: Context): Promise<void> {
  const row = table('Costs', ['Data', 'Work', 'Over', ...backends]);
  const sets = [
    ...files.map(({ name, dataset }) => ({
      name,
      data: dataset.values,
      expected: dataset.expected,
    })),
    { name: 'rare', ...detectors({ rows: 12_000, inputs: 5, positives: 0.01, silent: 0.5 }) },
  ];
  const coarse = { ...detectors({ rows: 10_000, inputs: 8, steps: 10 }), metric: 'auc' } as const;
  const wide = (inputs: number): Work => ({
    ...detectors({ rows: 10_000, inputs }),
    name: `auc, ${inputs} inputs`,
    metric: 'auc',
  });
  const groups: [string, Work[]][] = [
    ...sets.flatMap((set): [string, Work[]][] => [
      [set.name, rankings(set)],
      [set.name, withAndWithoutWeights({ ...set, name: 'distance', metric: 'distance' })],
    ]),
    [
      'coarse',
      [
        { ...coarse, name: 'auc' },
        { ...coarse, name: 'auc, 121 distinct scores', heeded: 2 },
      ],
    ],
    ['wide', [wide(16), wide(17)]],
  ];

  for (const [data, works] of groups) {
    const rates: number[][] = [];
    for (const backend of backends) {
      const contestants: Contestant[] = [];
      for (const work of works) contestants.push(await contestantFor(work, backend));
      rates.push(await ratesOf(contestants, SECONDS_PER_CALL));
    }
    works.slice(1).forEach(({ name }, at) => {
      row(
        data,
        name,
        works[0].name,
        ...rates.map(([plain, ...others]) => figure(plain / others[at])),
      );
    });
  }
}

/** AUC comes first. */
function rankings(sample: Sample): Work[] {
  const [auc, ...others] = everyMetric(RATE)
    .filter(({ ordinal }) => ordinal)
    .map(({ name }) => ({ ...sample, name, metric: name }));
  return [...withAndWithoutWeights(auc), ...others];
}

function withAndWithoutWeights(work: Work): Work[] {
  const random = randomStream(1, 'weights');
  const weights = work.expected.map(() => 0.1 + 3 * random());
  return [work, { ...work, name: `${work.name}, with weights`, weights }];
}

async function contestantFor(work: Work, backend: 'gpu' | 'cpu'): Promise<Contestant> {
  const { data, expected, metric, weights } = work;
  const inputs = data.length / expected.length;
  const { heeded = inputs } = work;
  return {
    evaluator: await createEvaluator({ data, expected, metric, weights, backend }),
    genomes: (count, seed) =>
      randomGenomes(count, inputs, seed).map((gene, at) =>
        at % (2 * inputs) < inputs + heeded ? gene : 0,
      ),
  };
}
