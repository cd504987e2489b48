import { expect, it } from 'vitest';
import { assess, modelFromJson, train } from 'wowa-gpu';
import { runs } from '../support/rankings.js';

const AUTO = { auto: true, seed: 1, backend: 'reference', generations: 2, population: 16 };

const ndcg = (scores, { expected, queries }) => assess(scores, expected, { queries })['ndcg@10'];
const fused = (model, rows) => ndcg(model.predict(rows.data, rows), rows);
const alone = (rows, run) =>
  ndcg(
    rows.data.map((cells) => (cells.every(Number.isNaN) ? NaN : cells[run] || -1e9)),
    rows,
  );

it('scales by score and by rank within each query, in any order of the rows', () => {
  const inQuery = { rankShare: 0.5, depth: 3 };
  const inputs = [
    { inQuery, blank: -0.25 },
    { inQuery: { ...inQuery, falling: true }, blank: 0 },
  ];
  const modelOf = (p) =>
    modelFromJson({
      format: 'wowa-gpu/model',
      version: 3,
      kind: 'wowa',
      interpolation: 'linear',
      w: [0.5, 0.5],
      p,
      columns: ['bm25', 'distance'],
      preparation: { missing: 'learn', scale: 'curve', inputs },
    });
  const data = [
    [10, 4],
    [700, NaN],
    [30, 4],
    [NaN, 1],
    [NaN, NaN],
    [15, 2],
  ];
  const options = { queries: ['a', 'b', 'a', 'a', 'a', 'a'] };
  const third = 1 - Math.log(3) / Math.log(4);
  const expectScores = (p, scores) =>
    expect(Array.from(modelOf(p).predict(data, options), (it) => it.toFixed(12))).toEqual(
      scores.map((it) => it.toFixed(12)),
    );
  expectScores([1, 0], [third / 2, 1, 1, -0.25, NaN, (0.25 + 0.5) / 2]);
  expectScores([0, 1], [third / 2, 0, third / 2, 1, NaN, (2 / 3 + 0.5) / 2]);
  expect(() => modelOf([1, 0]).predict(data)).toThrow(/needs the option "queries"/);
});

it('beats each of three like runs on new queries, whatever their levels', async () => {
  const { model } = await train({ ...AUTO, ...runs(40, 1, [1, 1, 1]) });
  const unseen = runs(200, 2, [1, 1, 1]);
  for (const run of [0, 1, 2])
    expect(fused(model, unseen)).toBeGreaterThan(alone(unseen, run) + 0.08);
  const row = unseen.data.findIndex((cells) => cells.some(Number.isFinite));
  const { base, parts } = model.explain(unseen.data, unseen)[row];
  expect(parts.reduce((a, b) => a + b, base)).toBeCloseTo(
    model.predict(unseen.data, unseen)[row],
    9,
  );
  const reopened = modelFromJson(JSON.parse(JSON.stringify(model)));
  expect(reopened.predict(unseen.data, unseen)).toEqual(model.predict(unseen.data, unseen));
});

it('falls back to the one run that is good', async () => {
  const noises = [5, 0.2, 5, 5, 5];
  const { model } = await train({ ...AUTO, ...runs(40, 1, noises) });
  const unseen = runs(200, 2, noises);
  expect(fused(model, unseen)).toBeGreaterThan(alone(unseen, 1) - 0.01);
});

it('turns a distance round, unless it is to be increasing', async () => {
  const rows = runs(30, 1, [1, 1], (score, run) => (run === 1 ? -score : score));
  const falling = async (more) =>
    (await train({ ...AUTO, ...rows, ...more })).model.preparation.inputs.map(
      (it) => it.inQuery.falling,
    );
  expect(await falling()).toEqual([undefined, true]);
  expect(await falling({ increasing: 'all' })).toEqual([undefined, undefined]);
});
