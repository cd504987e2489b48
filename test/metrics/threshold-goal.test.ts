import fc from 'fast-check';
import { expect, it } from 'vitest';
import { assess } from 'wowa-gpu';
import { shortestBetween } from '../../src/support/decimals.js';

const seeded = { seed: 16, numRuns: 300 };
const share = fc.integer({ min: 0, max: 20 }).map((twentieths) => twentieths / 20);
const rows = fc
  .array(
    fc.record({
      score: fc.integer({ min: -12, max: 12 }).map((seventh) => seventh / 7),
      label: fc.integer({ min: 0, max: 1 }),
      weight: fc.integer({ min: 1, max: 3 }),
    }),
    { minLength: 2, maxLength: 30 },
  )
  .filter((all) => new Set(all.map(({ label }) => label)).size === 2);

/** By counting, with a row of weight 3 as three rows. */
function counted(all, threshold) {
  const repeated = all.flatMap((row) => Array.from({ length: row.weight }, () => row));
  const count = (label, flagged) =>
    repeated.filter((row) => row.label === label && row.score >= threshold === flagged).length;
  const [hits, alarms, misses] = [count(1, true), count(0, true), count(1, false)];
  return {
    truePositives: hits,
    falsePositives: alarms,
    falseNegatives: misses,
    recall: hits / (hits + misses),
    falsePositiveRate: alarms / (alarms + count(0, false)),
    precision: hits / (hits + alarms),
  };
}

const everyCut = (all) => [9, ...all.map(({ score }) => score)].map((cut) => counted(all, cut));

function chosen(all, threshold, unit = 1) {
  const column = (key) => all.map((row) => row[key]);
  const weights = column('weight').map((weight) => weight * unit);
  const { value } = assess(column('score'), column('label'), { threshold, weights }).threshold;
  return counted(all, value);
}

const unit = fc.constantFrom(1, 0.1, 1e-7);

it('gives the most recall within a false-positive rate', () => {
  const property = fc.property(rows, share, unit, (all, falsePositiveRate, scale) => {
    const found = chosen(all, { falsePositiveRate }, scale);
    const allowed = everyCut(all).filter((cut) => cut.falsePositiveRate <= falsePositiveRate);
    expect(found.falsePositiveRate).toBeLessThanOrEqual(falsePositiveRate);
    expect(found.recall).toBe(Math.max(...allowed.map(({ recall }) => recall)));
  });
  fc.assert(property, seeded);
});

it('gives the fewest false alarms at a recall', () => {
  const property = fc.property(rows, share, unit, (all, recall, scale) => {
    const found = chosen(all, { recall }, scale);
    const allowed = everyCut(all).filter((cut) => cut.recall >= recall);
    expect(found.recall).toBeGreaterThanOrEqual(recall);
    expect(found.falsePositives).toBe(Math.min(...allowed.map((cut) => cut.falsePositives)));
  });
  fc.assert(property, seeded);
});

it('gives the most recall at a precision', () => {
  const property = fc.property(rows, share, unit, (all, precision, scale) => {
    const allowed = everyCut(all).filter((cut) => cut.recall > 0 && cut.precision >= precision);
    fc.pre(allowed.length > 0);
    const found = chosen(all, { precision }, scale);
    expect(found.precision).toBeGreaterThanOrEqual(precision);
    expect(found.recall).toBe(Math.max(...allowed.map(({ recall }) => recall)));
  });
  fc.assert(property, seeded);
});

it('refuses a precision that is out of reach', () => {
  expect(() => assess([3, 2, 1], [0, 1, 1], { threshold: { precision: 0.7 } })).toThrow(
    'No threshold reaches a precision of 0.7 on these rows: the best is 0.6666.',
  );
});

it('gives the least cost', () => {
  const cost = fc.integer({ min: 1, max: 9 });
  const property = fc.property(rows, cost, cost, (all, falsePositive, falseNegative) => {
    const total = (cut) => falsePositive * cut.falsePositives + falseNegative * cut.falseNegatives;
    const found = chosen(all, { costs: { falsePositive, falseNegative } });
    expect(total(found)).toBe(Math.min(...everyCut(all).map(total)));
  });
  fc.assert(property, seeded);
});

it('reports what counting gives at its short value, and at a given one', () => {
  const goals = fc.constantFrom('f1', { recall: 1 }, { falsePositiveRate: 0 }, 1 / 7, 0.5);
  const property = fc.property(rows, goals, (all, threshold) => {
    const [scores, labels, weights] = ['score', 'label', 'weight'].map((key) =>
      all.map((row) => row[key]),
    );
    const found = assess(scores, labels, { threshold, weights }).threshold;
    expect(found).toMatchObject(counted(all, found.value));
    expect(String(found.value).length).toBeLessThanOrEqual(threshold === 1 / 7 ? 19 : 4);
  });
  fc.assert(property, seeded);
});

it.each([
  [0.0948, 0.09532154602418874, 0.095],
  [0.1, 0.2, 0.2],
  [0.1, 0.9, 0.5],
  [0.95, 1.5, 1],
  [-0.3, 0.01, 0],
  [-0.3, -0.2, -0.2],
  [1234, 1289, 1260],
  [0.3, 0.30000000000000004, 0.30000000000000004],
  [-1.7e308, -1e308, -1e308],
])('the shortest number above %d and up to %d is %d', (low, high, shortest) => {
  expect(shortestBetween(low, high)).toBe(shortest);
});

it('finds no longer a number than a search of all decimals does', () => {
  const digits = (whole) => String(Math.abs(whole)).replace(/0+$/, '').length;
  const ends = fc.tuple(fc.integer({ min: -3000, max: 3000 }), fc.integer({ min: 1, max: 1500 }));
  const property = fc.property(ends, ([low, width]) => {
    const inside = Array.from({ length: width }, (_, at) => low + 1 + at);
    const found = Math.round(shortestBetween(low / 1000, (low + width) / 1000) * 1e6) / 1000;
    expect(inside).toContain(found);
    expect(digits(found)).toBe(Math.min(...inside.map(digits)));
  });
  fc.assert(property, { ...seeded, numRuns: 1000 });
});

it('says when the rows are too few for the rate', () => {
  const notices = [];
  const options = { threshold: { falsePositiveRate: 0.01 }, onNotice: (it) => notices.push(it) };
  assess([1, 2, 3], [0, 0, 1], options);
  assess([1, 2, 3], [0, 0, 1], { metrics: ['auc', 'recall@0.1'], onNotice: options.onNotice });
  expect(notices).toEqual([
    expect.stringMatching(/about 1,000 negative rows.* 2 negative rows/),
    expect.stringMatching(/recall@0.1: it needs about 100 negative rows/),
  ]);
});

it.each([
  [{ recall: 0.9, precision: 0.9 }, 'just one of'],
  [{}, 'just one of'],
  [{ recall: 90 }, '"threshold.recall" must be a number from 0 to 1'],
  [{ costs: { falsePositive: 0, falseNegative: 1 } }, 'must be a number above 0'],
  [NaN, 'a finite number'],
])('refuses the goal %o', (threshold, message) => {
  expect(() => assess([1, 2], [0, 1], { threshold })).toThrow(message);
});
