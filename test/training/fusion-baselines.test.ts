// A fusion against reciprocal rank fusion, the equal sum and the best single run.
import { beforeAll, expect, it } from 'vitest';
import { assess, createReport, crossValidate, drawReport, trainAndValidate } from 'wowa-gpu';
import { sum } from '../../src/support/arrays.js';
import { runs } from '../support/rankings.js';

const SEARCH = { auto: true, seed: 1, backend: 'reference', generations: 2, population: 8 };
const COUNT = 11;
/** The second run is the better one, and is a distance. */
const ROWS = runs(COUNT, 1, [2, 0.3], (score, run) => (run === 1 ? -score : score));
const NAMES = [...new Set(ROWS.queries)];
const foldLabels = ROWS.queries.map((name) => NAMES.indexOf(name) % 3);

/** Each baseline's score of a row, from the textbook. */
function byHand({ data, queries }, row) {
  if (data[row].every(Number.isNaN)) return { rankFusion: NaN, equalSum: NaN, bestInput: NaN };
  const standings = [1, -1].map((way, run) => {
    const own = way * data[row][run];
    const all = data.flatMap((cells, at) =>
      queries[at] === queries[row] && cells[run] ? way * cells[run] : [],
    );
    const [rank, low] = [1 + all.filter((it) => it > own).length, Math.min(...all)];
    return Number.isNaN(own) ? [0, 0] : [1 / (60 + rank), (own - low) / (Math.max(...all) - low)];
  });
  return {
    rankFusion: sum(standings.map(([it]) => it)),
    equalSum: sum(standings.map(([, it]) => it)),
    bestInput: standings[1][0],
  };
}

function ndcgByQuery(scores, { expected, queries }) {
  return [...new Set(queries)].map((name) => {
    const own = (values) => [...values].filter((_, row) => queries[row] === name);
    return assess(own(scores), own(expected), { queries: own(queries) })['ndcg@10'];
  });
}

const baselineOn = (rows, key) =>
  ndcgByQuery(
    rows.data.map((_, row) => byHand(rows, row)[key]),
    rows,
  );
const mean = (values) => sum(values) / values.length;

/** Half the width of Student's interval, for 11 values. */
function marginOf(values) {
  const variance = sum(values.map((it) => (it - mean(values)) ** 2)) / (COUNT - 1);
  return 2.228139 * Math.sqrt(variance / COUNT);
}

let result;
beforeAll(async () => {
  result = await trainAndValidate({
    ...SEARCH,
    ...ROWS,
    columns: ['bm25', 'distance'],
    foldLabels,
  });
});

it('measures folds against the three baselines, with means and intervals over the queries', () => {
  const { baselines, heldOut, differences, scores, verdict, byQuery } = result.validation;
  expect(baselines).toEqual(['rankFusion', 'equalSum', 'bestInput']);
  const own = ndcgByQuery(scores.model, ROWS);
  expect(heldOut['ndcg@10']).toBeCloseTo(mean(own), 12);
  baselines.forEach((key, at) => {
    const theirs = baselineOn(ROWS, key);
    const gaps = own.map((figure, query) => figure - theirs[query]);
    expect(heldOut[key]['ndcg@10']).toBeCloseTo(mean(theirs), 12);
    expect(differences[at].value).toBeCloseTo(mean(gaps), 12);
    expect(differences[at].high - mean(gaps)).toBeCloseTo(Math.SQRT2 * marginOf(gaps), 5);
  });
  expect(byQuery.bestInputs).toEqual(['distance']);
  expect(verdict).toMatch(/^On held-out queries, the model is better than reciprocal rank fusion/);
});

it('names the queries that gained and lost most', () => {
  const { scores, byQuery } = result.validation;
  const theirs = baselineOn(ROWS, 'rankFusion');
  const gains = ndcgByQuery(scores.model, ROWS).map((own, at) => [NAMES[at], own - theirs[at]]);
  const [gained, lost] = [1, -1].map((way) =>
    gains
      .filter(([, gain]) => way * gain > 1e-9)
      .sort((a, b) => way * (b[1] - a[1]))
      .map(([name]) => name),
  );
  expect(byQuery).toMatchObject({ queries: COUNT, better: gained.length, worse: lost.length });
  expect(byQuery.gained.map(({ query }) => query)).toEqual(gained.slice(0, 5));
  expect(byQuery.lost.map(({ query }) => query)).toEqual(lost.slice(0, 5));
});

it('has none of this without queries', async () => {
  const rows = { data: ROWS.data.slice(0, 80), expected: ROWS.expected.slice(0, 80) };
  const validation = await crossValidate({ ...SEARCH, ...rows, folds: 2 });
  expect(JSON.stringify(validation)).not.toMatch(/rankFusion|equalSum|byQuery/);
});

it('reports the folds, with each run drawn by rank and the reasons of its mistakes', async () => {
  const report = await createReport(result, ROWS, { mistakes: 2 });
  const { standings, inputs, mistakes } = report.contents;
  expect(standings.map(({ value }) => value)).toEqual(
    Object.values(result.validation.byQuery.means).map((it) => expect.closeTo(it, 12)),
  );
  expect(inputs[1]).toMatchObject({
    effect: 'lowers',
    line: expect.stringMatching(/lowest first; not retrieved/),
  });
  expect(inputs[1].curve[0]).toEqual([1, expect.closeTo(1, 12)]);
  const { parts } = result.model.explain(ROWS.data, ROWS)[mistakes[0].row - 1];
  expect(parts).toContain(mistakes[0].reasons[0].part);
  expect(drawReport(report).sections.map(({ id }) => id)).toEqual([
    'verdict',
    'queries',
    'inputs',
    'merging',
    'mistakes',
    'about',
  ]);
});

it('reports a finished model on new queries, whose names stay text', async () => {
  const rows = runs(COUNT, 2, [2, 0.3], (score, run) => (run === 1 ? -score : score));
  rows.queries = rows.queries.map((name) => `<i>${name}`);
  const report = await createReport(result.model, rows);
  const [own, fusion, , best] = report.contents.standings;
  const figures = ndcgByQuery(result.model.predict(rows.data, rows), rows);
  const gaps = baselineOn(rows, 'rankFusion').map((theirs, at) => figures[at] - theirs);
  expect(own.value).toBeCloseTo(mean(figures), 12);
  expect(best.value).toBeCloseTo(mean(baselineOn(rows, 'bestInput')), 12);
  expect(fusion.difference.high - mean(gaps)).toBeCloseTo(marginOf(gaps), 5);
  expect(report.verdict).toMatch(/^On these queries/);
  expect(drawReport(report).html).toContain('&#60;i&#62;q');
});

it('gives no verdict on the queries that the model was trained on', async () => {
  const { verdict, contents } = await createReport(result.model, ROWS);
  expect(verdict).toMatch(/^There is no verdict/);
  expect(contents.byQuery.differences).toEqual([]);
});
