// What is done with a model that scales within queries, once it is trained.
import { beforeAll, expect, it } from 'vitest';
import { assessTable, modelFromJson, plainMean, predictTable, selectData, train } from 'wowa-gpu';
import fixture from '../fixtures/model-v3-fusion.json';
import { runs, tableOfRuns } from '../support/rankings.js';
import { tableOf } from '../support/tables.js';

const SEARCH = { auto: true, seed: 1, backend: 'reference', generations: 2, population: 16 };
const OPTIONS = {
  ...SEARCH,
  ...runs(12, 1, [1, 1]),
  columns: ['r0', 'r1'],
  target: 'grade',
  queryColumn: 'topic',
};

let model;
beforeAll(async () => ({ model } = await train(OPTIONS)));

function listening() {
  const told = [];
  return { told, onNotice: (text) => told.push(text) };
}

it('scores and explains a table whose queries are interleaved, across batches', async () => {
  const { data, expected, queries } = runs(230, 2, [1, 1]);
  const order = [...data.keys()].sort((a, b) => (a % 40) - (b % 40));
  const mixed = (values) => order.map((row) => values[row]);
  const table = await tableOfRuns({
    data: mixed(data),
    expected: mixed(expected),
    queries: mixed(queries),
  });
  const { told, onNotice } = listening();
  const { scores, reasons, carried } = await predictTable(model, table, {
    explain: true,
    onNotice,
  });
  expect([...scores]).toEqual(mixed(model.predict(data, { queries })));
  const gaps = scores.map((score, row) =>
    reasons.parts.reduce((rest, { values }) => rest - values[row], score - reasons.base),
  );
  expect(gaps.every((gap, row) => Math.abs(gap) < 1e-9 || Number.isNaN(scores[row]))).toBe(true);
  expect(carried.map(({ name }) => name)).toEqual(['topic']);
  expect(told).toEqual([expect.stringMatching(/^No score for [\d,]+ rows that no run retrieved/)]);
});

it('asks for the column of queries where the file calls it otherwise', async () => {
  const rows = runs(2, 3, [1, 1]);
  const table = await tableOfRuns(rows, 'qid');
  await expect(predictTable(model, table)).rejects.toThrow(
    /lacks its column "topic".*"query".*"qid"/,
  );
  const { scores } = await predictTable(model, table, { query: 'qid' });
  expect(scores).toEqual(model.predict(rows.data, rows));
});

it.for(['zero', 'drop'])(
  'with missing %s, never scores a row that no run retrieved',
  async (missing) => {
    const rows = runs(2, 3, [1, 1]);
    const { scores } = await predictTable(model, await tableOfRuns(rows), { missing });
    const data = rows.data.map((cells) =>
      cells[missing === 'drop' ? 'some' : 'every'](Number.isNaN)
        ? [NaN, NaN]
        : cells.map((cell) => cell || 0),
    );
    expect(scores).toEqual(model.predict(data, rows));
  },
);

it('takes the plain mean of scores from 0 to 1 within each query', () => {
  const data = [
    [10, 4],
    [700, NaN],
    [30, NaN],
    [NaN, NaN],
    [15, 2],
  ];
  const queries = ['a', 'b', 'a', 'a', 'a'];
  expect([...plainMean(model, data, { queries })]).toEqual([0.5, 0, 0.5, NaN, 0.125]);
  expect(() => plainMean(model, data)).toThrow(/needs the option "queries"/);
});

it('trains the same model under flexible, and says so once', async () => {
  const { told, onNotice } = listening();
  const result = await train({ ...OPTIONS, auto: undefined, flexible: true, onNotice });
  expect(result.model.toJSON()).toEqual(model.toJSON());
  expect(told).toEqual([expect.stringMatching(/"flexible" adds nothing/)]);
});

it('goes on from such a model', async () => {
  const { fitness } = await train(OPTIONS);
  expect((await train({ ...OPTIONS, from: model })).fitness).toBeGreaterThan(fitness - 0.01);
});

it('takes no column of words for a category under flexible', async () => {
  const { data, expected, queries } = runs(4, 1, [1]);
  const source = data.map((_, row) => ['web', 'news', 'wiki'][row % 3]);
  const table = await tableOf({
    q: queries,
    source,
    r0: data.map(([it]) => it || ''),
    grade: expected,
  });
  const { told, onNotice } = listening();
  const chosen = selectData(table, { flexible: true, query: 'q', onNotice });
  expect(chosen).toMatchObject({ columns: ['r0'], flexible: true });
  expect(told).toEqual(['Left out the column "source": it holds text, such as "web".']);
});

it('takes neither gaps nor another level of scores for a broken input', async () => {
  const rows = runs(6, 4, [1, 1], (score, run) => (run === 0 ? 1000 * score : NaN));
  const { told, onNotice } = listening();
  await predictTable(model, await tableOfRuns(rows), { onNotice });
  expect(told).toEqual([expect.stringMatching(/no run retrieved/)]);
});

it('measures a table beside the baselines, in the metric that is asked for', async () => {
  const table = await tableOfRuns(runs(8, 5, [1, 1]));
  const { byQuery, verdict, ...figures } = await assessTable(model, table, { metrics: ['ndcg@3'] });
  expect(byQuery).toMatchObject({
    metric: 'ndcg@3',
    queries: 8,
    means: { model: expect.closeTo(figures['ndcg@3'], 12) },
  });
  expect(verdict).toMatch(/^On these queries, the model is .*reciprocal rank fusion/);
  const seen = await assessTable(model, await tableOfRuns(OPTIONS));
  expect(seen.verdict).toMatch(/^There is no verdict/);
});

it('gives tied rows the mean of their ranks in reciprocal rank fusion', async () => {
  // The relevant row has 1/63 + 1/61. The first has 1/61.5 + 1/63, and at rank 1 it would tie with it.
  const data = [
    [5, 7],
    [5, NaN],
    [NaN, 8],
    [4, 9],
  ];
  const rows = { data, expected: [0, 0, 0, 1], queries: data.map(() => 'q') };
  const { byQuery } = await assessTable(model, await tableOfRuns(rows), { metrics: ['mrr@10'] });
  expect(byQuery.means.rankFusion).toBe(1);
});

it('opens the kept file, and scores by it', () => {
  const scores = modelFromJson(fixture).predict(
    [
      [12, 0.4],
      [8, NaN],
      [4, 0.2],
    ],
    { queries: [1, 1, 1] },
  );
  // Rank 2 of a depth of 3 is worth ½, and rank 3 is worth 1 − ln 3 / ln 4.
  const last = (1 - Math.log(3) / Math.log(4)) / 2;
  expect([...scores]).toEqual(
    [0.25 + 0.75 * 0.125, 0.25 * 0.5 - 0.75 * 0.2, 0.25 * last + 0.75].map((it) =>
      expect.closeTo(it, 12),
    ),
  );
});
