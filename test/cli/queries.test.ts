import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { printed, workspace } from '../support/runs.js';

const { path, wowa } = workspace();
// `keyword` orders each query's rows by grade, on a scale of the query's own. `vector` points the other way.
// The ids 1 and 01 are two queries, and each query has a relevant document that neither run retrieved.
const lines = [0, 1, 2, 3].flatMap((grade) =>
  ['1', '01', '2', '3'].map((query, at) =>
    grade === 3 ? `${query},,,1` : `${query},${10 * at + grade},${0.9 - 0.3 * grade},${grade}`,
  ),
);
writeFileSync(path('lists.csv'), ['qid,keyword,vector,grade', ...lines].join('\n'));
writeFileSync(path('renamed.csv'), ['topic,keyword,vector,grade', ...lines].join('\n'));
writeFileSync(path('full.csv'), ['qid,keyword,vector,grade', ...lines.slice(0, 12)].join('\n'));
const BEST = (2 + 1 / Math.log2(3)) / (2 + 1 / Math.log2(3) + 1 / 2);
const TRAIN = ['train', 'lists.csv', '--query', 'qid', '--seed', 1, '--generations', 5];

let trained;
beforeAll(async () => {
  trained = await wowa(...TRAIN, '--folds', 2, '--out', 'model.json');
});

it('train ranks by query, and holds out whole queries', () => {
  const { stdout, stderr } = trained;
  expect(stdout).toContain(`ndcg@10  ${BEST.toFixed(6)} on the training queries`);
  expect(stdout).toContain('12 rows in 4 queries');
  expect(stdout).toContain('2 folds that keep each query together');
  expect(stdout + stderr).not.toMatch(/distance|look like classes|seems to hold queries/);
  expect(JSON.parse(readFileSync(path('model.json'))).queryColumn).toBe('qid');
});

it.concurrent.each([[['lists.csv']], [['renamed.csv', '--query', 'topic']]])(
  'evaluate measures %j by query',
  async (words) => {
    const found = printed(await wowa('evaluate', 'model.json', ...words, '--json'));
    expect(found).toMatchObject({ 'mrr@10': 1, queryCount: 4, rows: 12 });
    expect(found['ndcg@10']).toBeCloseTo(BEST, 12);
    expect(found.threshold).toBeUndefined();
  },
);

it.concurrent('predict gives no score to a document that was not retrieved', async () => {
  const { scores } = printed(await wowa('predict', 'model.json', 'lists.csv', '--json'));
  expect(scores.map((score) => score === null)).toEqual(lines.map((_, row) => row >= 12));
});

it.concurrent('compare scores by query', async () => {
  const flags = ['--query', 'qid', '--population', 8, '--json'];
  expect(printed(await wowa('compare', 'lists.csv', ...flags)).metric).toBe('ndcg@10');
});

it.concurrent('names the flag when queries are only used as groups', async () => {
  const flags = ['--group', 'qid', '--folds', 2, '--generations', 1];
  expect((await wowa('train', 'full.csv', ...flags)).stderr).toContain('add --query qid');
});

it.concurrent.each([
  [['evaluate', 'model.json', 'renamed.csv'], 'lacks its column "qid"'],
  [['evaluate', 'model.json', 'lists.csv', '--recall', 0.9], 'A threshold cannot be used'],
  [['evaluate', 'model.json', 'lists.csv', '--out', 'copy.json'], 'no threshold to save'],
  [['train', 'full.csv', '--metric', 'mrr@5'], 'needs the option --query'],
  [[...TRAIN, '--columns', 'qid,keyword'], 'cannot be both an input and the column of'],
])('refuses %j', async (words, message) => {
  const { status, stderr } = await wowa(...words);
  expect(status).not.toBe(0);
  expect(stderr).toContain(message);
});
