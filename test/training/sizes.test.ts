// Weights and targets of any size.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  createReport,
  crossValidate,
  drawReport,
  InputError,
  modelFromJson,
  selectData,
  train,
  trainAndValidate,
} from 'wowa-gpu';
import { sum } from '../../src/support/arrays.js';
import { draw, labelOf } from '../support/draw.js';
import { read } from '../support/tables.js';

const search = { backend: 'reference', population: 8, generations: 2, polish: false, seed: 1 };
const reopened = (model) => modelFromJson(JSON.parse(JSON.stringify(model)));
const classes = (rows, seed) =>
  draw(rows, seed, (normal, uniform) => {
    const [a, b] = [normal(), normal()];
    return [a, b, a + normal(), labelOf(2 * b - a, uniform)];
  });
const numbers = (rows, seed) =>
  draw(rows, seed, (normal) => {
    const [a, b] = [normal(), normal()];
    return [a, b, normal(), a + 2 * b + normal()];
  });
const amounts = (rows, level, spread) =>
  draw(rows, 'amounts', (normal) => [Math.exp(level + spread * normal())]).expected;

describe('weights', () => {
  it('that are amounts of money give a model that opens again', async () => {
    const table = await read(readFileSync('test/fixtures/faults/amounts.csv'));
    const rows = selectData(table, { weight: 'amount' });
    const { model } = await train({ ...rows, ...search, auto: true });
    expect(reopened(model).predict(rows.data)).toEqual(model.predict(rows.data));
  });

  it.each([
    [13, 3],
    [20, 5],
    [40, 1],
    [100, 20],
    [0, 8],
  ])(
    'around e^%d, with a spread of e^%d, give a model that fits and opens again',
    async (level, spread) => {
      const weights = amounts(30, level, spread);
      for (let seed = 0; seed < 4; seed++) {
        const [ranked, fitted] = await Promise.all(
          [classes, numbers].map((rows) =>
            train({ ...rows(30, seed), ...search, weights, auto: true }),
          ),
        );
        expect(ranked.fitness).toBeGreaterThan(0.8);
        expect(fitted.fitness / Math.sqrt(sum(weights))).toBeLessThan(1);
        for (const { model } of [ranked, fitted]) expect(reopened(model).p).toEqual(model.p);
      }
    },
  );

  it.each([{ auto: true }, {}])(
    'that are small count for the regression too, with %j',
    async (more) => {
      const [whole, small] = await Promise.all(
        [1, 0.001].map((weight) =>
          crossValidate({
            ...classes(200, 1),
            ...search,
            ...more,
            weights: Array(200).fill(weight),
          }),
        ),
      );
      expect(small.heldOut.regression.logLoss).toBeCloseTo(whole.heldOut.regression.logLoss, 9);
      expect(small.differences[0].value).toBeCloseTo(whole.differences[0].value, 9);
    },
  );

  it('that are uneven get advice, which gives them their effective count', async () => {
    const run = async (weights) => {
      const notices = [];
      const onNotice = (message, { kind }) => kind === 'weight' && notices.push(message);
      const { model } = await train({ ...rows, ...search, weights, auto: true, onNotice });
      return { notices, probabilities: [...model.probability(rows.data)] };
    };
    const rows = classes(200, 2);
    const given = amounts(200, 0, 1.5);
    const scaledTo = (total) => given.map((weight) => (weight * total) / sum(given));
    const effective = sum(given) ** 2 / sum(given.map((weight) => weight ** 2));
    const [atMean, advised, right] = await Promise.all([200, 1, effective].map(scaledTo).map(run));
    expect(atMean.notices).toEqual([
      expect.stringMatching(`scale them to a sum of 1.* is ${effective.toPrecision(3)}`),
    ]);
    expect(advised).toEqual({
      notices: [],
      probabilities: right.probabilities.map((it) => expect.closeTo(it, 4)),
    });
    expect((await run(given.map(Math.ceil))).notices).toEqual([]);
  });
});

describe('a numeric target', () => {
  const { data, expected } = numbers(60, 1);
  const inUnits = (unit) => ({ data, expected: expected.map((target) => target * unit) });

  it.each([1e300, 1e170, 1e-170, 1e-300])(
    'near %d gives the model and the report of one near 1',
    async (unit) => {
      const [usual, found] = await Promise.all(
        [1, unit].map(async (size) => {
          const run = await trainAndValidate({ ...inUnits(size), ...search, auto: true });
          const report = await createReport(run, inUnits(size));
          expect(drawReport(report).html).not.toMatch(/NaN|Infinity/);
          const [score] = reopened(run.model).predict(data);
          const { error, high } = report.contents.fit.model[0];
          return [run.fitness, run.validation.heldOut.distance, score, error, high].map(
            (it) => it / size,
          );
        }),
      );
      expect(found).toEqual(usual.map((it) => expect.closeTo(it, 4)));
    },
  );

  it.each([
    [1e307, { auto: true }, 'Scale them down'],
    [1e307, {}, 'Scale them down'],
    [1e-30, { model: 'rules', backend: 'cpu' }, 'Scale the targets up'],
    [1e-300, { model: 'tree', backend: 'cpu' }, 'Scale the targets up'],
  ])('near %d is refused with %j', async (unit, more, advice) => {
    const error = await train({ ...inUnits(unit), ...search, ...more }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(advice);
  });
});
