// Floors on held-out quality. Each case is data that one part of the learner is there for, and its
// limit lies between what the learner reaches with that part and without it.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { assess, crossValidate, readTable, selectData, train } from 'wowa-gpu';
import { sum } from '../../src/support/arrays.js';
import { draw, labelOf } from '../support/draw.js';

const AUTO = { auto: true, seed: 1, backend: 'cpu', threads: 1 };
const UNSEEN = 4000;

const several = (length, source) => Array.from({ length }, source);

const MEASURES = {
  'share of pairs misranked': (model, { data, expected }) =>
    1 - assess(model.predict(data), expected).auc,
  'log loss': (model, { data, expected }) =>
    -sum(model.probability(data).map((p, row) => Math.log(expected[row] ? p : 1 - p))) / UNSEEN,
  RMSE: (model, { data, expected }) =>
    assess(model.predict(data), expected).distance / Math.sqrt(UNSEEN),
};

function twoSteps(_, uniform) {
  const x = several(2, uniform);
  return [...x, labelOf(sum(x.map((it) => 4 * (it > 0.2) + 4 * (it > 0.8))) - 8, uniform)];
}

/** The curve ends higher than it starts, but most rows lie where it falls. */
function lateRise(_, uniform) {
  const x = uniform();
  return [x, labelOf(2 - 5 * x + 9 * (x > 0.93), uniform)];
}

function nearlySeparable(gauss, uniform) {
  const x = several(8, gauss);
  return [...x, labelOf(3 * x[0] + 2 * x[1], uniform)];
}

function weakAndAlike(gauss, uniform) {
  const x = several(12, gauss);
  return [...x, labelOf(0.4 * sum(x), uniform)];
}

function linearWithTails(gauss) {
  const x = several(4, () => Math.exp(gauss()));
  return [...x, 2 * x[0] - 2 * x[1] + x[2] - x[3] + gauss()];
}

function tellingGaps(gauss, uniform) {
  const [x, y, gone] = [gauss(), gauss(), uniform() < 0.2];
  return [gone ? NaN : x, y, labelOf((gone ? 3 : x) + y, uniform)];
}

function numericStep(gauss, uniform) {
  const x = several(2, uniform);
  return [...x, 8 * (x[0] > 0.37) + 5 * x[1] + 0.5 * gauss()];
}

function largestOfCurves(gauss, uniform) {
  const x = several(3, uniform);
  return [...x, 30 * Math.max(x[0] ** 3, x[1], 1 - x[2]) + 0.5 * gauss()];
}

// Few rows make a result noisy, so those cases take the mean of several draws.
it.each([
  ['the number of pieces', 'log loss', 0.4, twoSteps, 2000, 1],
  ['flips of direction', 'share of pairs misranked', 0.32, lateRise, 2000, 1],
  ['the blend in the calibration', 'log loss', 0.45, nearlySeparable, 60, 6],
  ["the prior's straight shapes", 'RMSE', 3.05, linearWithTails, 60, 6],
  ["the prior's bent shapes", 'log loss', 0.44, twoSteps, 400, 2],
  [
    "the prior's plain means, and its evidence",
    'share of pairs misranked',
    0.265,
    weakAndAlike,
    60,
    6,
  ],
  ['the worth of a missing cell', 'share of pairs misranked', 0.17, tellingGaps, 1000, 1],
  ['splits around a step', 'RMSE', 0.65, numericStep, 1000, 1],
  ['the joint refit', 'RMSE', 0.6, largestOfCurves, 1000, 1],
  ['the penalty on the search', 'share of pairs misranked', 0.24, weakAndAlike, 100, 3],
])('with %s, the held-out %s is under %d', async (_, measure, limit, rowOf, rows, draws) => {
  const unseen = draw(UNSEEN, 0, rowOf);
  let total = 0;
  for (let seed = 1; seed <= draws; seed++) {
    const { model } = await train({ ...AUTO, ...draw(rows, seed, rowOf) });
    total += MEASURES[measure](model, unseen);
  }
  expect(total / draws).toBeLessThan(limit);
});

it('has a held-out AUC above 0.951 on the example of spam', async () => {
  const table = await readTable(readFileSync('examples/spam.csv'));
  const { heldOut } = await crossValidate({ ...AUTO, ...selectData(table) });
  expect(heldOut.auc).toBeGreaterThan(0.951);
});
