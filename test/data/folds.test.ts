import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from 'wowa-gpu';
import { makeFolds } from '../../src/data/splitters/folds.js';
import { splitAt } from '../../src/data/splitters/splitter.js';
import { randomStream, shuffle } from '../../src/support/random.js';

const range = (length) => Array.from({ length }, (_, index) => index);
const assign = (expected, folds, seed = 1) =>
  makeFolds({ expected: Float64Array.from(expected) }, folds, randomStream(seed, 'folds')).foldOf;
const spread = (counts) => Math.max(...counts) - Math.min(...counts);

function classes(positives, negatives, seed = 1) {
  const labels = range(positives + negatives).map((row) => (row < positives ? 1 : 0));
  shuffle(labels, randomStream(seed, 'labels'));
  return labels;
}

function countsByFold(foldOf, folds, isCounted = () => true) {
  return range(folds).map(
    (fold) => foldOf.filter((own, row) => own === fold && isCounted(row)).length,
  );
}

describe('folds', () => {
  const shapes = fc.record({
    folds: fc.integer({ min: 2, max: 10 }),
    extra: fc.tuple(fc.nat(30), fc.nat(30)),
    seed: fc.nat(),
  });
  const forAll = (check) => fc.assert(fc.property(shapes, check), { seed: 1, numRuns: 300 });

  it('share out each class, and all the rows, to within one row', () => {
    forAll(({ folds, extra, seed }) => {
      const labels = classes(folds + extra[0], folds + extra[1], seed);
      const foldOf = assign(labels, folds, seed);
      expect(Math.max(...foldOf)).toBe(folds - 1);
      for (const isCounted of [(row) => labels[row] === 1, (row) => labels[row] === 0, undefined]) {
        expect(spread(countsByFold(foldOf, folds, isCounted))).toBeLessThanOrEqual(1);
      }
    });
  });

  it('share out the rows below any value of a numeric target', () => {
    forAll(({ folds, extra, seed }) => {
      const random = randomStream(seed, 'targets');
      const expected = range(folds + 1 + extra[0]).map(() => random());
      const foldOf = assign(expected, folds, seed);
      for (const bound of expected) {
        const counts = countsByFold(foldOf, folds, (row) => expected[row] <= bound);
        expect(spread(counts)).toBeLessThanOrEqual(1);
      }
    });
  });

  it.each([
    ['two classes', classes(20, 40)],
    ['a numeric target', range(60)],
  ])('follow the seed for %s', (_, expected) => {
    expect(assign(expected, 5, 7)).toEqual(assign(expected, 5, 7));
    // Which rows share a fold, since other numbers on the same folds would be no other split.
    const companions = (seed) => {
      const foldOf = assign(expected, 5, seed);
      return splitAt({ foldOf }, foldOf[0]).heldOut.join();
    };
    expect(new Set(range(10).map(companions)).size).toBe(10);
  });

  it('split the rows into the held-out fold and the rest', () => {
    expect(splitAt({ foldOf: Int32Array.of(1, 0, 2, 1, 0) }, 1)).toEqual({
      training: Uint32Array.of(1, 2, 4),
      heldOut: Uint32Array.of(0, 3),
    });
  });

  it.each([
    [classes(3, 20), 4, 'the rarer class has only 3 rows'],
    [classes(20, 1), 2, 'the rarer class has only 1 row'],
    [range(5), 6, 'the data has only 5 rows'],
  ])('are refused when $2', (expected, folds, cause) => {
    expect(() => assign(expected, folds)).toThrow(
      new InputError(`Cannot make ${folds} folds: ${cause}, and every fold needs one.`),
    );
  });
});
