import { createEvaluator, type Metric } from 'wowa-gpu';
import { type Contestant, ratesOf } from './rates.js';
import { cpuSecondsOf, figure, table } from './report.js';
import type { Context } from './sets.js';
import { randomGenomes, resultLists } from './synthetic.js';

const SECONDS_PER_CALL = 0.1;
const SHAPE = { rows: 30_000, inputs: 4 };
const LENGTHS = [10, 100, 1000, 10_000];
const RELEVANT = [0.02, 0.2];
const METRICS = ['ndcg@10', 'mrr@10'] as const;

/** The processor time that the metrics by query take, over that of AUC on the same rows. */
export async function benchQueryCosts({ backends }: Pick<Context, 'backends'>): Promise<void> {
  const columns = backends.flatMap((backend) => METRICS.map((metric) => `${metric}, ${backend}`));
  const row = table('Costs by query, over AUC', ['Rows in a list', 'Relevant', ...columns]);
  for (const length of LENGTHS) {
    for (const positives of RELEVANT) {
      const { data, expected, queries } = resultLists({ ...SHAPE, positives, length });
      const ratios: number[] = [];
      for (const backend of backends) {
        const contestants: Contestant[] = [];
        for (const metric of ['auc', ...METRICS] satisfies Metric[]) {
          const targets =
            metric === 'auc' ? { expected: expected.map(Math.sign) } : { expected, queries };
          contestants.push({
            evaluator: await createEvaluator({ data, ...targets, metric, backend, threads: 1 }),
            genomes: (count, seed) => randomGenomes(count, SHAPE.inputs, seed),
          });
        }
        const [auc, ...others] = await ratesOf(contestants, SECONDS_PER_CALL, cpuSecondsOf);
        ratios.push(...others.map((rate) => auc / rate));
      }
      row(String(length), `${100 * positives}%`, ...ratios.map((ratio) => figure(ratio)));
    }
  }
}
