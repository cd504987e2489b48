import { type Metric, train, type TrainOptions, type TrainResult } from 'wowa-gpu';
import { hasTwoClasses } from '../src/data/classes.js';
import { metricNamed } from '../src/metrics/metric.js';
import { runPython } from './baselines.js';
import { runForJson } from './process.js';
import { figure, median, table } from './report.js';
import type { Context } from './sets.js';
import { detectors, planted, type Sample } from './synthetic.js';

type Found = Pick<TrainResult, 'fitness' | 'seconds'>;

const PLANTED_ROWS = 1000;

const SEARCHES: Record<string, Partial<TrainOptions>> = {
  default: {},
  'no polish': { polish: false },
  'genetic, no polish': { strategy: 'generational', polish: false },
};

/** The command with its defaults, as a whole process, beside the search alone of scipy_search.py. */
export function benchCommand({ files, seeds }: Context): void {
  const columns = ['Data', 'Metric', 'Seed', 'Ours', 'Seconds', 'SciPy', 'Seconds', 'Ratio'];
  const row = table('wowa train beside SciPy', columns);
  for (const { name, csv, dataset } of files) {
    for (const metric of hasTwoClasses(dataset.expected) ? ['distance', 'auc'] : ['distance']) {
      let theirs: Found | undefined;
      for (let seed = 1; seed <= seeds; seed++) {
        const started = performance.now();
        const command = [
          'dist/cli.js',
          'train',
          csv,
          '--metric',
          metric,
          '--seed',
          `${seed}`,
          '--json',
        ];
        const ours: TrainResult = runForJson(process.execPath, command);
        const seconds = (performance.now() - started) / 1000;
        // On the steps of AUC, SciPy's own stopping rule ends the search at once. Its fixed
        // generations take a minute whatever the seed, so one run serves for all.
        if (!theirs || metric === 'distance') {
          const limits = metric === 'auc' ? ['100', '0'] : [];
          theirs = runPython<Found>('scipy', 'scipy_search.py', csv, metric, `${seed}`, ...limits);
        }
        row(
          name,
          metric,
          `${seed}`,
          ours.fitness.toPrecision(8),
          figure(seconds),
          theirs.fitness.toPrecision(8),
          figure(theirs.seconds),
          figure(theirs.seconds / seconds),
        );
      }
    }
  }
}

/** What the default search finds on data of several shapes, beside two simpler searches. */
export async function benchSearch({ files, seeds }: Context): Promise<void> {
  const row = table(`Median and worst fitness of ${seeds} seeds`, [
    'Data',
    'Metric',
    ...Object.keys(SEARCHES),
  ]);
  async function compare(
    name: string,
    metric: Metric | 'RMSE',
    sampleOf: (seed: number) => Sample,
  ): Promise<void> {
    const trained = metric === 'RMSE' ? 'distance' : metric;
    const show = (fitness: number): string =>
      metric === 'RMSE'
        ? (fitness / Math.sqrt(PLANTED_ROWS)).toExponential(0)
        : fitness.toPrecision(6);
    const cells: string[] = [];
    for (const search of Object.values(SEARCHES)) {
      const found: number[] = [];
      for (let seed = 1; seed <= seeds; seed++) {
        const { data, expected } = sampleOf(seed);
        found.push(
          (await train({ ...search, data, expected, metric: trained, seed, backend: 'cpu' }))
            .fitness,
        );
      }
      cells.push(
        `${show(median(found))}, ${show(metricNamed(trained).direction === 'maximise' ? Math.min(...found) : Math.max(...found))}`,
      );
    }
    row(name, metric, ...cells);
  }

  const samples: [string, Sample][] = [
    ...files.map(({ name, dataset }): [string, Sample] => [
      name,
      { data: dataset.values, expected: dataset.expected },
    ]),
    ['12 detectors', detectors({ rows: 1000, inputs: 12, silent: 0.3 })],
  ];
  for (const [name, sample] of samples) {
    await compare(name, 'distance', () => sample);
    if (hasTwoClasses(sample.expected)) await compare(name, 'auc', () => sample);
  }
  for (const inputs of [4, 8, 16]) {
    await compare(`planted, ${inputs} inputs`, 'RMSE', (seed) =>
      planted(PLANTED_ROWS, inputs, seed),
    );
  }
}
