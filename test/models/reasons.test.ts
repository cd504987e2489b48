import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '../../src/support/arrays.js';
import { randomStream } from '../../src/support/random.js';
import { bred, modelOf, rowsOf, WGSL_MODEL } from '../support/models.js';

const names = (inputs) => Array.from({ length: inputs }, (_, input) => `s${input}`);
const withTypical = (typical, parameters) =>
  modelOf(names(typical.length), { ...parameters, version: 2, typical });
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** Shapley's own formula, from `predict` on every mixture of the two rows. */
function shapley(model, row) {
  const n = row.length;
  const sets = Array.from({ length: 2 ** n }, (_, set) => set);
  const worth = model.predict(
    sets.map((set) =>
      row.map((value, input) => ((set >> input) & 1 ? value : model.typical[input])),
    ),
  );
  const chances = row.map((_, size) => (factorial(size) * factorial(n - size - 1)) / factorial(n));
  const sizes = sets.map((set) => set.toString(2).replaceAll('0', '').length);
  return row.map((_, input) => {
    const others = sets.filter((set) => !((set >> input) & 1));
    return sum(others.map((set) => chances[sizes[set]] * (worth[set | (1 << input)] - worth[set])));
  });
}

function expectShapley(model, row, tolerance = 1e-12) {
  const [{ base, parts }] = model.explain([row]);
  const truth = shapley(model, row);
  const scale = Math.max(1, ...truth.map(Math.abs), Math.abs(base));
  expect(base).toBe(model.predict([model.typical])[0]);
  expect(Math.abs(base + sum(parts) - model.predict([row])[0])).toBeLessThan(1e-12 * scale);
  expect(Math.max(...parts.map((part, at) => Math.abs(part - truth[at])))).toBeLessThan(
    tolerance * scale,
  );
  return parts;
}

it('gives WOWA its Shapley values, with ties and zero weights', () => {
  const cases = fc.integer({ min: 1, max: 7 }).chain((length) => {
    const list = (min, max) =>
      fc.array(fc.integer({ min, max }), { minLength: length, maxLength: length });
    const weights = list(0, 3).filter((all) => sum(all) > 0);
    const interpolation = fc.constantFrom('torra', 'schumaker', 'linear');
    return fc.tuple(fc.record({ w: weights, p: weights, interpolation }), list(-2, 3), list(-2, 3));
  });
  const property = fc.property(cases, ([parameters, typical, row]) => {
    const parts = expectShapley(withTypical(typical, { kind: 'wowa', ...parameters }), row);
    const idle = parts.filter((_, at) => parameters.p[at] === 0 || row[at] === typical[at]);
    expect(idle).toEqual(idle.map(() => 0));
  });
  fc.assert(property, { seed: 16, numRuns: 300 });
});

it.each(['tree', 'rules'])('gives a %s model its Shapley values', (kind) => {
  const rows = rowsOf([-1, 0, 0.25, 0.61, 1, 3], 40, 6);
  const { family, each } = bred({ kind }, rows, 40, 3);
  let moved = 0;
  each.forEach((genes, at) => {
    const model = withTypical([0.25, 0, 1, 0.5, 0, 0.61], family.decode(genes));
    const parts = expectShapley(model, [...rows.data.subarray(6 * at, 6 * at + 6)]);
    const unused = parts.filter((_, input) => !model.describe().includes(`s${input}`));
    expect(unused).toEqual(unused.map(() => 0));
    moved += Number(parts.some((part) => part !== 0));
  });
  expect(moved).toBeGreaterThan(10);
});

function wideWowa(inputs) {
  const random = randomStream(inputs, 'wide');
  const draw = (power) => Array.from({ length: inputs }, () => random() ** power);
  const model = withTypical(
    draw(1).map((value) => 0.3 * value),
    { kind: 'wowa', interpolation: 'torra', w: draw(3), p: draw(2).with(3, 0) },
  );
  return { model, rows: [draw(0.3), draw(1)] };
}

it('comes near them by sampling, where too many inputs have moved', () => {
  const { model, rows } = wideWowa(15);
  for (const row of rows) expectShapley(model, row, 0.005);
  const main = `${'add '.repeat(12)}mul x1 max x2 x3 ${names(12)
    .map((_, at) => `x${at + 4}`)
    .join(' ')}`;
  expectShapley(withTypical(model.typical, { kind: 'tree', definitions: [], main }), rows[0], 0.01);
});

it('adds up at 256 inputs, whatever rows come before, and a higher value never has a negative part', () => {
  const { model, rows } = wideWowa(256);
  const reasons = model.explain(rows);
  reasons.forEach(({ base, parts }, at) => {
    expect(base + sum(parts)).toBeCloseTo(model.predict(rows)[at], 13);
    expect(parts[3]).toBe(0);
    const signed = parts.map((part, input) => part * (rows[at][input] - model.typical[input]));
    expect(Math.min(...signed)).toBeGreaterThan(-1e-15);
  });
  expect(model.explain([rows[1]])).toEqual([reasons[1]]);
});

const MEAN = { kind: 'wowa', interpolation: 'linear', w: [1, 1], p: [3, 1] };
const ranks = { scaling: { from: [0, 8], to: [0, 1] } };

it.each([
  ['zeros', undefined, { base: 0, parts: [3, 2] }],
  [
    'the means',
    { missing: 'mean', scale: 'none', inputs: [{ fill: 4 }, { fill: 4 }] },
    { base: 4, parts: [0, 1] },
  ],
  [
    'the medians',
    { missing: 'error', scale: 'rank', inputs: [ranks, ranks] },
    { base: 0.5, parts: [0, 0.125] },
  ],
])('without a typical row, measures from %s', (_, preparation, reasons) => {
  expect(modelOf(['a', 'b'], { ...MEAN, preparation }).explain([[4, 8]])).toEqual([reasons]);
});

it('has no parts for a row without a score, and refuses WGSL', () => {
  const preparation = { missing: 'drop', scale: 'none', inputs: [{}, {}] };
  const [{ parts }] = modelOf(['a', 'b'], { ...MEAN, preparation }).explain([[NaN, 1]]);
  expect(parts).toEqual([NaN, NaN]);
  expect(() => modelOf(['a'], WGSL_MODEL).explain([[1]])).toThrow('WGSL cannot give reasons');
});
