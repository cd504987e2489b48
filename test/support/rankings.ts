import { normal, randomStream } from '../../src/support/random.js';
import { tableOf } from './tables.js';

/** Each run sees a document's worth through its own noise, keeps its top 20, and has a level for each query. */
export function runs(count, seed, noises, shown = (score) => score) {
  const random = randomStream(seed);
  const rows = Array.from({ length: count }, (_, query) => {
    const worths = Array.from({ length: 40 }, () => normal(random));
    const lists = noises.map((noise, run) => {
      const [level, unit] = [100 * random(), 10 ** (2 * random())];
      const scores = worths.map((worth) => worth + noise * normal(random));
      const least = scores.toSorted((a, b) => b - a)[19];
      return scores.map((score) => (score < least ? NaN : shown(level + unit * score, run)));
    });
    return worths.map((worth, at) => ({
      query: `q${query}`,
      cells: lists.map((list) => list[at]),
      grade: Math.max(0, Math.floor(2 * worth - 1)),
    }));
  }).flat();
  const [data, expected, queries] = ['cells', 'grade', 'query'].map((key) =>
    rows.map((it) => it[key]),
  );
  return { data, expected, queries };
}

/** The same rows as a file has them, with the runs called r0, r1 and so on. */
export function tableOfRuns({ data, expected, queries }, query = 'topic') {
  const inputs = data[0].map((_, run) => [
    `r${run}`,
    data.map((row) => (Number.isNaN(row[run]) ? '' : row[run])),
  ]);
  return tableOf({ [query]: queries, ...Object.fromEntries(inputs), grade: expected });
}
