// On pure noise every method does equally well, so each "better" and each "worse" is a false verdict.
import { expect, it } from 'vitest';
import { assessTable, createReport, crossValidate, train } from 'wowa-gpu';
import { sum } from '../../src/support/arrays.js';
import { normal, randomStream } from '../../src/support/random.js';
import { tableOf } from '../support/tables.js';

const RUNS = 200;
/** Of 200 runs, a rate of 2.5% gives more than this 4 times in 1,000, and a rate of 9% 95 times in 100. */
const MOST_FALSE = 11;
const ROWS = 120;
const QUERIES = 30;
const COLUMNS = ['a', 'b', 'c'];
const search = { backend: 'reference', population: 6, generations: 2, polish: false, auto: true };

/** Rows of one group share their class and most of their inputs, so a fold that split them would leak. */
function noise(random, weighted, groupSize = 1) {
  const data = [];
  const expected = [];
  for (let group = 0; group < ROWS / groupSize; group++) {
    const centre = COLUMNS.map(() => normal(random));
    for (let member = 0; member < groupSize; member++) {
      data.push(centre.map((value) => value + 0.3 * normal(random)));
      expected.push(Number(group % 5 < 2));
    }
  }
  const amounts = expected.map(() => Math.exp(normal(random)));
  const total = sum(amounts);
  return { data, expected, weights: weighted ? amounts.map((it) => it / total) : undefined };
}

const folds = (split, groupSize) => async (random, weighted, seed) => {
  const rows = noise(random, weighted, groupSize);
  const keys = split && { [split[0]]: rows.expected.map((_, row) => split[1](row)) };
  const { differences, baselines } = await crossValidate({ ...rows, ...keys, ...search, seed });
  return differences.filter(({ baseline }) => baselines.includes(baseline));
};

const differencesIn = ({ contents }) => contents.standings.flatMap((it) => it.difference ?? []);

/** As `wowa evaluate --report` does it. */
const evaluated = (options) => async (random, weighted, seed) => {
  const names = { columns: COLUMNS, target: 'y' };
  const { model } = await train({
    ...noise(random, weighted),
    ...search,
    ...names,
    ...options,
    seed,
  });
  const { data, expected, weights } = noise(random, weighted);
  const inputs = COLUMNS.map((name, at) => [name, data.map((row) => row[at])]);
  const table = await tableOf({
    ...Object.fromEntries(inputs),
    y: expected,
    ...(weights && { w: weights }),
  });
  const rows = await assessTable(model, table, { weight: weights && 'w' });
  return differencesIn(await createReport(model, rows));
};

/** Queries differ in their share of relevant rows, which no run tells apart. Those of a group are the same. */
function noisyRuns(random, groupSize = 1) {
  const rows = Array.from({ length: QUERIES / groupSize }, (_, group) => {
    const share = 0.1 + 0.4 * random();
    const list = Array.from({ length: 15 }, () => ({
      data: COLUMNS.map((__, run) => (run > 0 && random() < 0.3 ? NaN : normal(random))),
      expected: random() < share ? Math.ceil(3 * random()) : 0,
    }));
    return Array.from({ length: groupSize }, (__, member) =>
      list.map((row) => ({ ...row, queries: `${group}/${member}`, groups: group })),
    );
  }).flat(2);
  const keys = ['data', 'expected', 'queries', ...(groupSize > 1 ? ['groups'] : [])];
  return Object.fromEntries(keys.map((key) => [key, rows.map((row) => row[key])]));
}

const queryFolds = (groupSize) => async (random, _, seed) =>
  (await crossValidate({ ...noisyRuns(random, groupSize), ...search, seed })).differences;

/** Queries take no weights. */
const QUERY_PATHS = {
  'folds by query': queryFolds(),
  'folds by groups of queries': queryFolds(2),
  async 'a report on new queries'(random, _, seed) {
    const { model } = await train({ ...noisyRuns(random), ...search, seed });
    return differencesIn(await createReport(model, noisyRuns(random)));
  },
};

const PATHS = {
  ...QUERY_PATHS,
  'stratified folds': folds(),
  'folds by group': folds(['groups', (row) => Math.floor(row / 3)], 3),
  'folds by time': folds(['times', (row) => row]),
  'folds by label': folds(['foldLabels', (row) => Math.floor(row / 20)]),
  'a report on new rows': evaluated(),
  'a report of a plain model on new rows': evaluated({ auto: false }),
};

const shares = [];

it.for(
  Object.keys(PATHS).flatMap((path) =>
    (path in QUERY_PATHS ? ['equal'] : ['equal', 'uneven']).map((weights) => [path, weights]),
  ),
)(
  '%s, with %s weights, seldom finds a difference in noise',
  { timeout: 900_000 },
  async ([path, weights], { annotate }) => {
    const counts = { better: {}, worse: {}, close: {} };
    for (let run = 0; run < RUNS; run++) {
      const differences = await PATHS[path](
        randomStream(run, path, weights),
        weights === 'uneven',
        run,
      );
      expect(differences).toHaveLength(3);
      for (const { baseline, outcome } of differences)
        counts[outcome][baseline] = (counts[outcome][baseline] ?? 0) + 1;
    }
    await annotate(`Of ${RUNS} runs: ${JSON.stringify({ ...counts, close: undefined })}`);
    const wrong = [counts.better, counts.worse].flatMap(Object.values);
    expect(Math.max(...wrong)).toBeLessThanOrEqual(MOST_FALSE);
    shares.push(sum(Object.values(counts.better)) / (3 * RUNS));
  },
);

it('all paths together say "better" in about 2.5% of runs, or somewhat fewer', () => {
  const share = sum(shares) / shares.length;
  expect(share).toBeLessThan(0.03);
  // An interval that held everything would pass all the rest.
  expect(share).toBeGreaterThan(0.01);
});
