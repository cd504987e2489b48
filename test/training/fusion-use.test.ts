// What is done with a model that scales within queries, once it is trained.
import { beforeAll, expect, it } from 'vitest';
import { plainMean, predictTable, train } from 'wowa-gpu';
import { runs, tableOfRuns } from '../support/rankings.js';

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
  expect([...plainMean(model, data, { queries })]).toEqual([0.5, 0.5, 0.5, NaN, 0.125]);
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
