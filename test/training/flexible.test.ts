import { describe, expect, it } from 'vitest';
import { assess, crossValidate, modelFromJson, train } from 'wowa-gpu';
import { monotonicityOf } from '../../src/data/preparation/curve.js';
import stored from '../fixtures/model-v3-flexible.json';
import { draw, labelOf } from '../support/draw.js';

const AUTO = { auto: true, seed: 1, backend: 'cpu', threads: 1 };
const FLEXIBLE = { ...AUTO, flexible: true };
const several = (length, source) => Array.from({ length }, source);
const pairsOf = ({ preparation }) => (preparation.pairs ?? []).map(({ columns }) => columns.join());
/** Its pairs, and its curves that turn or have codes. */
const freedomsOf = (model) =>
  pairsOf(model).length + model.preparation.inputs.filter((it) => !monotonicityOf(it)).length;
const aucOn = (model, { data, expected }) => assess(model.predict(data), expected).auc;

/** Rows whose inputs come from `inputs`, with a label by these log-odds. */
const logistic = (inputs, logOdds) =>
  Object.assign(
    (gauss, uniform) => {
      const x = inputs(gauss, uniform);
      return [...x, labelOf(logOdds(x), uniform)];
    },
    { logOdds },
  );
const normals = (count) => (gauss) => several(count, gauss);

const crossed = logistic(normals(4), ([a, b, c]) => 3 * Math.tanh(2 * a) * Math.tanh(2 * b) + c);
const valley = logistic(normals(3), ([a, b]) => 1.5 * a * a - 1.5 + b);
const together = logistic(normals(5), ([a, b, , d]) => 5 * (b > 0.3 && d < 0) - 2 + a / 2);
const disagreeing = logistic(
  (gauss) => ((shared) => several(3, () => shared + 0.1 * gauss()))(gauss()),
  ([a, b]) => 25 * Math.abs(a - b) - 3,
);
const coded = logistic(
  (gauss, uniform) => [
    uniform() < 0.3 ? -7 - Number(uniform() < 0.5) : Math.floor(80 * uniform()),
    gauss(),
  ],
  ([a, b]) => b + ({ '-7': -3, '-8': 3 }[a] ?? 1 - a / 40),
);
const spiked = logistic(
  (gauss, uniform) => [uniform() < 0.04 ? 99 : 300 * uniform(), gauss()],
  ([a, b]) => b / 2 + (a === 99 ? 4 : a / 300 - 2),
);

describe('flexible comes near the best that can be done', () => {
  it.each([
    ['inputs that only matter together', crossed, ['0,1']],
    ['a curve that turns', valley, []],
    ['a rule of two conditions', together, ['1,3']],
    ['two scores that disagree', disagreeing, ['0,1']],
    ['two special codes', coded, []],
    ['a code amid the numbers', spiked, []],
  ])('with %s', async (_, makeRow, pairs) => {
    const [seen, unseen] = [draw(3000, 1, makeRow), draw(4000, 2, makeRow)];
    const best = assess(unseen.data.map(makeRow.logOdds), unseen.expected).auc;
    const { model } = await train({ ...FLEXIBLE, ...seen });
    expect(aucOn(model, unseen)).toBeGreaterThan(best - 0.015);
    expect([...new Set(pairsOf(model))]).toEqual(pairs);
    expect(aucOn((await train({ ...AUTO, ...seen })).model, unseen)).toBeLessThan(best - 0.025);
    const reopened = modelFromJson(JSON.parse(JSON.stringify(model)));
    expect(reopened.predict(unseen.data)).toEqual(model.predict(unseen.data));
  });

  it.each([
    ['normal', (gauss) => gauss()],
    ['uniform', (_, uniform) => 4 * uniform()],
    ['long-tailed', (gauss) => Math.exp(gauss() / 2)],
  ])('for a target a·b of %s inputs', async (_, input) => {
    const makeRow = (gauss, uniform) => {
      const x = several(3, () => input(gauss, uniform));
      return [...x, x[0] * x[1] + 0.2 * gauss()];
    };
    const { model } = await train({ ...FLEXIBLE, ...draw(2000, 1, makeRow) });
    const { data, expected } = draw(4000, 2, makeRow);
    expect(assess(model.predict(data), expected).distance / Math.sqrt(4000)).toBeLessThan(
      1.15 * 0.2,
    );
  });

  it('among many inputs of which none matters alone', async () => {
    const makeRow = logistic(normals(40), (x) => 3 * Math.tanh(x[17] * x[33]));
    const { model } = await train({ ...FLEXIBLE, ...draw(1500, 1, makeRow), generations: 2 });
    expect(new Set(pairsOf(model))).toEqual(new Set(['17,33']));
  });
});

describe('flexible holds back', () => {
  const quick = { ...FLEXIBLE, generations: 1, polish: false };

  it.each([
    ['noise', logistic(normals(6), () => 0), false],
    ['noise with uneven weights', logistic(normals(6), () => 0), true],
    ['a rare class of noise', logistic(normals(6), () => -3.5), false],
    ['a plain sum', logistic(normals(6), ([a, b, c]) => a + b - c), false],
    ['numeric noise', (gauss) => several(7, gauss), false],
  ])('on %s', async (_, makeRow, weighted) => {
    const taken = [];
    for (let seed = 1; seed <= 8; seed++) {
      const rows = draw(800, seed, makeRow);
      const weights = weighted ? rows.expected.map((__, row) => 1 + (row % 7) ** 2) : undefined;
      taken.push(freedomsOf((await train({ ...quick, ...rows, weights })).model));
    }
    expect(taken).toEqual(Array(8).fill(0));
  });

  it('where `w` can say it, as for the largest input', async () => {
    const makeRow = (gauss, uniform) => {
      const x = several(3, uniform);
      return [...x, 10 * Math.max(...x) + 0.2 * gauss()];
    };
    expect(pairsOf((await train({ ...FLEXIBLE, ...draw(1500, 1, makeRow) })).model)).toEqual([]);
  });

  it.each([0, 1])('at maxPairs %i', async (maxPairs) => {
    const makeRow = logistic(normals(4), ([a, b, c, d]) => 2 * (a * b + c * d));
    const { model } = await train({ ...quick, ...draw(1500, 1, makeRow), maxPairs });
    expect(pairsOf(model)).toHaveLength(maxPairs);
  });
});

it.each(['wowa', 'tree'])('`increasing` holds through the pairs of a %s model', async (kind) => {
  const makeRow = logistic(normals(3), ([a, b, c]) => 5 * (a > 0 && b > 0) + 2 * a * c + a * a - 2);
  const options = { ...FLEXIBLE, ...draw(2000, 1, makeRow), model: kind, generations: 10 };
  const { model } = await train({ ...options, columns: ['a', 'b', 'c'], increasing: ['a'] });
  expect(pairsOf(model)).toContain('0,1');
  const { data } = draw(2000, 2, (gauss) => several(5, () => 2 * gauss()));
  const before = model.predict(data.map((row) => row.slice(0, 3)));
  const after = model.predict(data.map(([a, b, c, step]) => [a + Math.abs(step), b, c]));
  expect(Math.min(...after.map((score, row) => score - before[row]))).toBeGreaterThan(-1e-12);
});

describe('a category', () => {
  const options = { ...AUTO, columns: ['shop', 'score'], categories: ['shop'] };
  const shops = (count) => (gauss, uniform) => [Math.floor(count * uniform()), gauss()];

  it.each([6, 150])('of %i values gets a worth for each', async (count) => {
    const makeRow = logistic(shops(count), ([shop, score]) => 2 * Math.sin(shop * shop) + score);
    const unseen = draw(4000, 2, makeRow);
    const { model } = await train({ ...options, ...draw(6000, 1, makeRow) });
    const best = assess(unseen.data.map(makeRow.logOdds), unseen.expected).auc;
    expect(aucOn(model, unseen)).toBeGreaterThan(best - 0.02);
    const [unknown, ...known] = model.predict([-1, 0, 1, 2, 3, 4].map((shop) => [shop, 0]));
    expect(unknown).toBeGreaterThan(Math.min(...known));
    expect(unknown).toBeLessThan(Math.max(...known));
  });

  it.each([200, 900])("of %i meaningless values does not learn its rows' labels", async (count) => {
    const makeRow = logistic(shops(count), ([, score]) => score);
    const seen = draw(1500, 1, makeRow);
    const { model, fitness } = await train({ ...options, ...seen });
    const aucOfScore = ({ data, expected }) => assess(data.map(makeRow.logOdds), expected).auc;
    // Any fitted worth flatters its own rows a little. A search that saw those labels would gain 0.06.
    expect(fitness).toBeLessThan(aucOfScore(seen) + 0.05);
    expect(fitness).toBe(aucOn(model, seen));
    const unseen = draw(4000, 2, makeRow);
    expect(aucOn(model, unseen)).toBeGreaterThan(aucOfScore(unseen) - 0.005);
  });

  it('can say when to trust a score', async () => {
    const makeRow = logistic(shops(4), ([shop, score]) => (shop % 2 ? 3 * score : 0));
    const { model } = await train({ ...options, flexible: true, ...draw(2000, 1, makeRow) });
    const [low, high, idleLow, idleHigh] = model.probability([
      [1, -1],
      [1, 1],
      [2, -1],
      [2, 1],
    ]);
    expect(high - low).toBeGreaterThan(0.7);
    expect(Math.abs(idleHigh - idleLow)).toBeLessThan(0.2);
  });
});

it.each(['learn', 'mean', 'zero', 'drop'])(
  'pairs and categories meet gaps under %s',
  async (missing) => {
    const { data, expected } = draw(1200, 1, crossed);
    const gapped = data.map((row, at) =>
      [...row, at % 3].with(at % 5, at % 7 ? (row[at % 5] ?? at % 3) : NaN),
    );
    const options = {
      ...FLEXIBLE,
      columns: ['a', 'b', 'c', 'd', 'e'],
      categories: ['e'],
      generations: 2,
    };
    const { model } = await train({ ...options, data: gapped, expected, missing });
    expect(pairsOf(model)).toContain('0,1');
    const scores = modelFromJson(JSON.parse(JSON.stringify(model))).predict(gapped);
    expect(scores).toEqual(model.predict(gapped));
    const unscored = gapped.map((row) => missing === 'drop' && row.includes(NaN));
    expect(Array.from(scores, Number.isNaN)).toEqual(unscored);
  },
);

it('gives one model on every backend, in folds, and from a checkpoint', async () => {
  const rows = draw(500, 1, crossed);
  const options = { ...FLEXIBLE, ...rows, population: 32, generations: 6, patience: 0 };
  const checkpoints = [];
  const onCheckpoint = (bytes) => checkpoints.push(bytes);
  const whole = await train({ ...options, onCheckpoint, checkpointSeconds: 0 });
  const resumed = await train({ ...rows, resume: checkpoints[2] });
  expect(resumed.model.toJSON()).toEqual(whole.model.toJSON());
  for (const backend of ['gpu', 'reference']) {
    const { model, fitness } = await train({ ...options, backend });
    expect(model.preparation).toEqual(whole.model.preparation);
    expect(fitness).toBeCloseTo(whole.fitness, 2);
  }
  expect((await crossValidate({ ...options, folds: 3 })).heldOut.auc).toBeGreaterThan(0.8);
});

it.each([
  ['inputs that matter together', crossed, /"x1" and "x2" seem to matter together/],
  ['a curve that turns', valley, /"x1" seems to both raise and lower/],
  ['a plain sum', logistic(normals(4), ([a, b]) => a - b), /^$/],
])('auto says whether flexible would gain, on %s', async (_, makeRow, message) => {
  const said = [];
  const onNotice = (text, { kind }) => kind === 'flexible' && said.push(text);
  const { model } = await train({ ...AUTO, ...draw(5000, 1, makeRow), generations: 1, onNotice });
  expect(said.join('')).toMatch(message);
  expect(freedomsOf(model)).toBe(0);
});

it.each([
  [{ flexible: true, auto: false }, /"flexible" implies/],
  [{ flexible: true, scale: 'rank' }, /"flexible" needs learned curves/],
  [{ categories: ['x1'] }, /"categories" needs learned curves/],
  [{ auto: true, maxPairs: 3 }, /"maxPairs" needs/],
  [{ auto: true, categories: ['x1'], increasing: ['x1'] }, /"x1", which is a category/],
])('refuses %j', async (options, message) => {
  await expect(train({ ...draw(50, 1, valley), ...options })).rejects.toThrow(message);
});

it('a stored model with every new shape keeps its scores', () => {
  const model = modelFromJson(stored);
  const rows = [
    [20, 'malicious', 0.6],
    [-8, 'unheard of', 0],
    [NaN, NaN, NaN],
  ];
  const terms = [
    [0.25, 1, 0.6, 0.5, 0.2],
    [0.9, 0.4, 0, 0, 0.25],
    [0.3, 0.6, 0.5, 0.125, 0.5],
  ];
  const means = terms.map((own) => own.reduce((all, value, at) => all + stored.p[at] * value, 0));
  expect([...model.predict(rows)]).toEqual(means.map((mean) => expect.closeTo(mean, 12)));
  expect(JSON.parse(JSON.stringify(model))).toEqual(stored);
  expect(() => modelFromJson({ ...stored, version: 2 })).toThrow(/damaged/);
});
