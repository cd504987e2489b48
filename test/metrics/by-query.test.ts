import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { assess, describeMetric } from 'wowa-gpu';
import { below, randomStream } from '../../src/support/random.js';

const CASES = readFileSync('test/fixtures/scikit-learn-ndcg.jsonl', 'utf8').trim().split('\n');

it.each(CASES.map((line) => JSON.parse(line)))(
  "gives scikit-learn's nDCG with $name",
  ({ queries, grades, scores, measures }) => {
    const metrics = Object.keys(measures);
    const found = assess(scores, grades, { queries: queries.map((it) => `q${it}`), metrics });
    for (const metric of metrics) expect(found[metric]).toBeCloseTo(measures[metric], 13);
  },
);

const orders = (rows) =>
  rows.length < 2
    ? [rows]
    : rows.flatMap((row, at) => orders(rows.toSpliced(at, 1)).map((rest) => [row, ...rest]));

it('gives the mean reciprocal rank over every order of the ties', () => {
  const random = randomStream(1, 'ties');
  for (let trial = 0; trial < 150; trial++) {
    const rows = Array.from({ length: 1 + below(6, random) }, () => ({
      score: below(3, random),
      grade: random() < 0.35 ? 1 + below(2, random) : 0,
    }));
    const depth = 1 + below(6, random);
    const values = orders(rows).map((order) => {
      const rank = 1 + order.toSorted((a, b) => b.score - a.score).findIndex((it) => it.grade > 0);
      return rank > 0 && rank <= depth ? 1 / rank : 0;
    });
    const [scores, grades] = ['score', 'grade'].map((key) => rows.map((row) => row[key]));
    const found = assess(scores, grades, { queries: rows.map(() => 7), metrics: [`mrr@${depth}`] });
    expect(found[`mrr@${depth}`]).toBeCloseTo(values.reduce((a, b) => a + b) / values.length, 12);
  }
});

it('counts a document that was not retrieved toward the ideal, and never ranks it', () => {
  const found = assess([2, NaN, 1], [0, 3, 1], { queries: ['a', 'a', 'a'] });
  const second = 1 / Math.log2(3);
  expect(found).toMatchObject({ rows: 2, queryCount: 1, 'mrr@10': 0.5 });
  expect(found['ndcg@10']).toBeCloseTo(second / (3 + second), 14);
});

it('scores 0 where nothing is relevant, and leaves out a query with nothing retrieved', () => {
  const notices = [];
  const options = { queries: [5, 5, 6, 6, 7], onNotice: (text) => notices.push(text) };
  const found = assess([2, 1, 2, 1, NaN], [1, -2, 0, -1, 1], options);
  expect(found).toMatchObject({ queryCount: 2, 'ndcg@10': 0.5, 'mrr@10': 0.5 });
  expect(notices).toEqual(['Left out 1 query for which nothing was retrieved.']);
});

it('gives no AUC, curve or threshold with queries', () => {
  expect(Object.keys(assess([1, 2], [0, 1], { queries: [1, 1] })).sort()).toEqual([
    'distance',
    'mrr@10',
    'ndcg@10',
    'queryCount',
    'rows',
  ]);
});

it.each([
  [{ metrics: ['ndcg@10'] }, 'ndcg@10 ranks the rows within each query, so it needs'],
  [{ queries: [1, 1], metrics: ['auc'] }, 'auc measures all rows together'],
  [{ queries: [1, 1], threshold: 1.5 }, 'A threshold cannot be used with'],
  [{ queries: [1, 1], falsePositiveRate: 0.1 }, 'A threshold cannot be used with'],
  [{ queries: [1, 1], weights: [1, 2] }, 'each query counts once'],
  [{ queries: [1] }, '"queries" has 1 value, for 2 rows'],
  [{ queries: [1, NaN] }, 'queries[1] is NaN'],
  [{ queries: 'query' }, 'must be an array'],
  ...['ndcg', 'ndcg@0', 'mrr@2.5', 'ndcg@10%', 'mrr@1001'].map((name) => [
    { queries: [1, 1], metrics: [name] },
    'K is a number of places from 1 to 1,000',
  ]),
])('refuses %j', (options, message) => {
  expect(() => assess([1, 2], [0, 1], options)).toThrow(message);
});

it('describes a metric with its depth', () => {
  expect(describeMetric('nDCG@5')).toEqual({
    name: 'ndcg@5',
    title: 'nDCG@5',
    direction: 'maximise',
    needs: 'queries',
  });
});
