import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from 'wowa-gpu';
import { makeFolds } from '../../src/data/splitters/folds.js';
import { splitAt } from '../../src/data/splitters/splitter.js';
import { sum } from '../../src/support/arrays.js';
import { randomStream } from '../../src/support/random.js';
import peer from '../fixtures/scikit-learn-folds.json';

const range = (length) => Array.from({ length }, (_, index) => index);
const forAll = (cases, check) => fc.assert(fc.property(cases, check), { seed: 1, numRuns: 400 });

function deal(fields, count, seed = 1) {
  const typed = Object.entries(fields).map(([key, list]) => [key, Float64Array.from(list)]);
  return makeFolds(Object.fromEntries(typed), count, randomStream(seed, 'folds'));
}

function sidesOf(folds) {
  return range(folds.count).map((fold) => {
    const { training, heldOut } = splitAt(folds, fold);
    return { training: [...training], heldOut: [...heldOut] };
  });
}

/** Rows from each group's count of negatives and positives. */
function rowsOf(counts) {
  const rows = counts.flatMap((pair, group) =>
    pair.flatMap((count, label) => range(count).map(() => [group, label])),
  );
  return { groups: rows.map(([group]) => group), expected: rows.map(([, label]) => label) };
}

/** The squared differences between each fold's share of each class and an even share. */
function unevenness(expected, foldOf, count) {
  const share = (fold, label) =>
    expected.filter((own, row) => own === label && foldOf[row] === fold).length /
    expected.filter((own) => own === label).length;
  return sum(range(2 * count).map((at) => (share(at >> 1, at % 2) - 1 / count) ** 2));
}

const holders = (counts) => Math.min(...[0, 1].map((at) => counts.filter((it) => it[at]).length));

describe('folds by group', () => {
  const count = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(40));
  const shapes = fc.record({
    counts: fc.array(fc.tuple(count, count), { minLength: 2, maxLength: 14, size: 'max' }),
    folds: fc.integer({ min: 2, max: 6 }),
    seed: fc.nat(),
  });

  it('keep each group whole, and give every fold both classes whenever that can be done', () => {
    forAll(shapes, ({ counts, folds, seed }) => {
      fc.pre(holders(counts) >= folds);
      const { groups, expected } = rowsOf(counts);
      const sides = sidesOf(deal({ groups, expected }, folds, seed));
      expect(sides.flatMap((it) => it.heldOut).sort((a, b) => a - b)).toEqual([...groups.keys()]);
      for (const { training, heldOut } of sides) {
        const seen = new Set(training.map((row) => groups[row]));
        expect(heldOut.filter((row) => seen.has(groups[row]))).toEqual([]);
        expect(new Set(heldOut.map((row) => expected[row])).size).toBe(2);
      }
    });
  });

  it('leave no fold empty under a numeric target', () => {
    forAll(shapes, ({ counts, folds, seed }) => {
      const { groups } = rowsOf(counts);
      fc.pre(new Set(groups).size >= folds && groups.length > 2);
      const { foldOf } = deal({ groups, expected: [...groups.keys()] }, folds, seed);
      expect(new Set(foldOf).size).toBe(folds);
      expect(new Set(groups.map((group, row) => `${group} ${foldOf[row]}`)).size).toBe(
        new Set(groups).size,
      );
    });
  });

  it("are at least as even as those of scikit-learn's StratifiedGroupKFold", () => {
    const possible = peer.grouped.filter(({ counts, folds }) => holders(counts) >= folds);
    expect(possible.length).toBeGreaterThan(14);
    for (const { counts, folds, foldOf } of possible) {
      const { groups, expected } = rowsOf(counts);
      const theirs = groups.map((group) => foldOf[group]);
      expect(unevenness(expected, deal({ groups, expected }, folds).foldOf, folds)).toBeLessThan(
        unevenness(expected, theirs, folds) + 1e-12,
      );
    }
  });

  it('count a row by its weight', () => {
    const rows = rowsOf(range(4).map(() => [1, 1]));
    const weights = rows.groups.map((group) => (group === 0 ? 3 : 1));
    const { foldOf } = deal({ ...rows, weights }, 2);
    expect(foldOf.filter((fold) => fold === foldOf[0])).toHaveLength(2);
  });

  it('follow the seed among groups that are alike', () => {
    const rows = rowsOf(range(20).map(() => [2, 1]));
    expect(deal(rows, 4, 7)).toEqual(deal(rows, 4, 7));
    expect(deal(rows, 4, 7)).not.toEqual(deal(rows, 4, 8));
  });
});

describe('folds by time', () => {
  it.each(peer.byTime)("are those of scikit-learn's TimeSeriesSplit on $rows rows", (peers) => {
    const times = range(peers.rows);
    expect(sidesOf(deal({ times, expected: times }, peers.sides.length))).toEqual(peers.sides);
  });

  it('train on all that is earlier than a fold, and on nothing of the same time', () => {
    const lists = fc.array(fc.oneof(fc.constant(4), fc.nat(12)), { minLength: 3, maxLength: 50 });
    forAll(fc.tuple(lists, fc.integer({ min: 2, max: 6 })), ([times, folds]) => {
      fc.pre(new Set(times).size > folds);
      const sides = sidesOf(deal({ times, expected: [...times.keys()] }, folds));
      for (const { training, heldOut } of sides) {
        const held = heldOut.map((row) => times[row]);
        const within = (row) => times[row] >= Math.min(...held) && times[row] <= Math.max(...held);
        expect(Math.min(training.length, heldOut.length)).toBeGreaterThan(0);
        expect(training).toEqual([...times.keys()].filter((row) => times[row] < Math.min(...held)));
        expect(heldOut).toEqual([...times.keys()].filter(within));
      }
    });
  });
});

it("the user's folds are those of scikit-learn's PredefinedSplit", () => {
  const { labels, sides } = peer.given;
  const folds = deal({ foldLabels: labels, expected: [...labels.keys()] }, 5);
  expect(sidesOf(folds)).toEqual(sides);
  expect(folds.labels).toEqual([2, 7, 30]);
});

it.each([
  [
    { groups: [1, 1, 2, 2, 3, 3], expected: [0, 1, 0, 1, 0, 1] },
    'Cannot make 5 folds: the data has only 3 groups, and every fold needs one. Set the option "folds" to 3 or fewer.',
  ],
  [
    { groups: [1, 2, 3, 4, 5, 5], expected: [0, 0, 0, 0, 0, 1] },
    'Cannot make 5 folds: the positive rows are in only 1 group, and every fold needs one.',
  ],
  [
    { times: [1, 1, 2, 2, 3, 3], expected: [0, 1, 0, 1, 0, 1] },
    'Cannot make 5 folds by time: the rows have only 3 distinct times, and that takes 6. Set the option "folds" to 2 or fewer.',
  ],
  [
    { times: range(12), expected: [0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0] },
    'Cannot make 5 folds by time: there is no positive row among the 2 rows that the first fold trains on. Set the option "folds" to 4, which works.',
  ],
  [
    { times: range(12), expected: [0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0] },
    'Cannot make 5 folds by time: there is no positive row among the 2 rows that fold 3 holds out, so it cannot be measured. Fewer folds do not help: both classes must occur early and late.',
  ],
  [
    { foldLabels: [0, 0, 4, 4], expected: [0, 1, 1, 1] },
    'Cannot use these fold labels: there is no negative row among the 2 rows that the fold labelled 4 holds out, so it cannot be measured.',
  ],
  [
    { foldLabels: [-1, -1, 4, 4], expected: [0, 1, 0, 1] },
    'The fold labels name 1 fold, and there must be from 2 to 1,000.',
  ],
])('a split that cannot work is explained: case %#', (rows, message) => {
  expect(() => deal(rows, 5)).toThrow(new InputError(message));
});
