// Exported code that fuses the candidates of a query, against `predict`.
import { describe, expect, it } from 'vitest';
import { exportCode, train } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { modelOf } from '../support/models.js';
import { runs } from '../support/rankings.js';
import { RUNNERS } from './runners.js';

/** The query's own names are among them, and one that needs quoting. */
const COLUMNS = ['id', 'cost', 'it\'s "list"'];
const IN_QUERY = [
  { inQuery: { rankShare: 0.4, depth: 20 }, blank: -0.2 },
  { inQuery: { rankShare: 1, depth: 3, falling: true }, blank: 0.1 },
  { inQuery: { rankShare: 0, depth: 100 }, blank: 0 },
];
const WOWA = { kind: 'wowa', interpolation: 'torra', w: [4, 1, 2], p: [1, 2, 3] };
const CELLS = [null, null, null, 0, 0, -0.5, 0.25, 0.61, 0.6100000001, 1 / 3, 3, -7.5, 1234.5678];

function fusion(parameters, missing = 'learn', inputs = IN_QUERY) {
  const preparation = { missing, scale: 'curve', inputs };
  return modelOf(COLUMNS, { version: 3, queryColumn: 'list', preparation, ...parameters });
}

const withoutBlanks = (more) => IN_QUERY.map(({ inQuery }) => ({ inQuery, ...more }));

/** Interleaved queries, from many rows down to one. One has only a row that no run retrieved. */
function candidates(cells) {
  const random = randomStream(1, 'fusion');
  const pick = () => cells[Math.floor(random() * cells.length)];
  const rowOf = (list, cellOf) => ({
    list,
    score: 5,
    ...Object.fromEntries(COLUMNS.map((name) => [name, cellOf()])),
  });
  const rows = Array.from({ length: 90 }, () => rowOf(`q${Math.floor(9 * random() ** 3)}`, pick));
  return [
    ...rows,
    rows[0],
    rowOf('alone', () => 2),
    rowOf('none', () => null),
    rowOf('q0', () => null),
  ];
}

const numberIn = (cell) => ({ inf: Infinity, '-inf': -Infinity })[cell] ?? Number(cell ?? NaN);

describe.each(Object.keys(RUNNERS))('%s', (name) => {
  async function expectAgreement(model, rows = candidates(CELLS)) {
    const data = rows.map((row) => model.columns.map((column) => numberIn(row[column])));
    const scores = model.predict(data, { queries: rows.map((row) => row[model.queryColumn]) });
    expect(new Set(scores).size).toBeGreaterThan(2);
    const found = (await RUNNERS[name](model, rows)).map(({ score }) => score);
    expect(found.map((score) => score === null)).toEqual(Array.from(scores, Number.isNaN));
    expect(
      found.filter((score, row) => score !== null && !(Math.abs(score - scores[row]) <= 1e-9)),
    ).toEqual([]);
  }

  it('fuses with ties, gaps, a distance and ranks past the depth', () =>
    expectAgreement(fusion(WOWA)));

  it('counts a row as retrieved by a run that has no weight', () =>
    expectAgreement(fusion({ ...WOWA, p: [1, 1, 0] })));

  it('fuses scores as text, infinite ones, and the widest and narrowest ranges', async () => {
    await expectAgreement(fusion(WOWA), candidates(['NA', '1.5', '2', '-3e2', 'inf', '-inf']));
    await expectAgreement(fusion(WOWA), candidates([null, 1e308, -1e308, 1e-300, 3e-300, 0, 1]));
  });

  it('fills, drops or has no gaps, as the model does', async () => {
    await expectAgreement(fusion(WOWA, 'mean', withoutBlanks({ fill: 0.25 })));
    await expectAgreement(fusion(WOWA, 'drop', withoutBlanks()));
    await expectAgreement(fusion(WOWA, 'error', withoutBlanks()), candidates(CELLS.slice(3)));
  });

  it('gives no score for a gap that the model does not take', async () => {
    const rows = [
      { list: 'q', ...Object.fromEntries(COLUMNS.map((column, at) => [column, at || null])) },
    ];
    const found = async () => RUNNERS[name](fusion(WOWA, 'error', withoutBlanks()), rows);
    const outcome = await found().then(JSON.stringify, String);
    expect(outcome).toMatch(/SQL|DB/.test(name) ? '[{"score":null}]' : /id.? is missing/);
  });

  it('fuses by a formula and by rules', async () => {
    await expectAgreement(fusion({ kind: 'tree', definitions: [], main: 'sub mul x1 x2 x3' }));
    const rules = [0, 1].map((input) => ({
      when: [{ input, is: '>', threshold: 0.45 }],
      score: input + 1,
    }));
    await expectAgreement(fusion({ kind: 'rules', rules, otherwise: 0 }));
  });

  it('fuses by a model that was trained', async () => {
    const given = runs(4, 1, [1, 1]);
    const search = { auto: true, seed: 1, backend: 'reference', generations: 2, population: 8 };
    const { model } = await train({
      ...given,
      ...search,
      columns: ['a', 'b'],
      queryColumn: 'query',
    });
    const rows = given.data.map(([a, b], row) => ({
      query: Number(given.queries[row][1]),
      a: a || null,
      b: b || null,
    }));
    await expectAgreement(model, rows);
  });
});

it('is short enough in JavaScript to paste', () => {
  expect(exportCode(fusion(WOWA), 'js').split('\n').length).toBeLessThan(120);
});

it('refuses a threshold, which no fused score has a use for', () => {
  expect(() => exportCode(fusion(WOWA).withThreshold(1), 'js')).toThrow(/no threshold/);
});
