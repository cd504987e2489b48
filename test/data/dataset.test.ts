import { describe, expect, it } from 'vitest';
import { createEvaluator, crossValidate, InputError, train } from 'wowa-gpu';
import { selectRows, toDataset, toMatrix } from '../../src/data/dataset.js';

const rows = [
  [1, 2],
  [3, 4],
  [5, 6],
];
const targets = [0, 1, 0];
const withRow = (row) => rows.with(1, row);

describe('a dataset', () => {
  it.each([
    ['arrays', rows],
    ['typed rows', rows.map((row) => Float32Array.from(row))],
    ['a flat Float32Array', Float32Array.from(rows.flat())],
    ['a flat Float64Array', Float64Array.from(rows.flat())],
    ['a view into a larger buffer', Float64Array.of(9, ...rows.flat(), 9).subarray(1, 7)],
  ])('reads %s', (_, data) => {
    expect(toDataset(data, Uint8Array.from(targets))).toEqual({
      rows: 3,
      inputs: 2,
      values: Float64Array.of(1, 2, 3, 4, 5, 6),
      expected: Float64Array.of(0, 1, 0),
    });
  });

  it('gives chosen rows with their targets, in the order asked for', () => {
    expect(selectRows(toDataset(rows, [7, 8, 9]), [2, 0])).toEqual({
      rows: 2,
      inputs: 2,
      values: Float64Array.of(5, 6, 1, 2),
      expected: Float64Array.of(9, 7),
    });
  });

  it('refuses flat values that end within a row', () => {
    expect(() => toMatrix(new Float64Array(5), 2)).toThrow(
      new InputError('"data" has 5 values, which is not rows of 2.'),
    );
  });
});

describe.each([
  ['createEvaluator', createEvaluator],
  ['train', train],
  ['crossValidate', crossValidate],
])('%s names the place and the cause', (_, start) => {
  it.each([
    [{ data: withRow([3]) }, 'data[1] has 1 value, but a row needs 2.'],
    [{ data: withRow([3, 4, 5]) }, 'data[1] has 3 values, but a row needs 2.'],
    [{ data: withRow([3, NaN]) }, 'data[1][1] is NaN, not a finite number.'],
    [{ data: withRow([-Infinity, 4]) }, 'data[1][0] is -Infinity, not a finite number.'],
    [{ data: withRow([3, '4']) }, 'data[1][1] is the text "4", not a finite number.'],
    [{ data: withRow([3, null]) }, 'data[1][1] is null, not a finite number.'],
    [{ data: withRow([3, [4]]) }, 'data[1][1] is an array, not a finite number.'],
    [{ data: withRow([3, 4n]) }, 'data[1][1] is the BigInt 4, not a finite number.'],
    [{ data: withRow([3, Object.create(null)]) }, 'data[1][1] is an object, not a finite number.'],
    [{ data: withRow('34') }, 'data[1] is not a row: each row is an array of numbers.'],
    [{ data: [1, 2, 3] }, 'data[0] is not a row: each row is an array of numbers.'],
    [{ data: 'scores.csv' }, '"data" must be an array of rows, or a typed array.'],
    [
      { data: new DataView(new ArrayBuffer(48)) },
      '"data" must be an array of rows, or a typed array.',
    ],
    [
      { data: new BigInt64Array(6) },
      'data[0] (row 0, input 0) is the BigInt 0, not a finite number.',
    ],
    [{ data: [], expected: [] }, '"data" has no rows.'],
    [{ data: [[], [], []] }, '"data" has no inputs: its rows are empty.'],
    [{ data: new Float32Array(3 * 257) }, 'The data has 257 inputs; the limit is 256.'],
    [
      { data: Float32Array.of(1, 2, 3, NaN, 5, 6) },
      'data[3] (row 1, input 1) is NaN, not a finite number.',
    ],
    [
      { data: new Float64Array(7) },
      '"data" has 7 values, which does not fit the 3 targets in "expected".',
    ],
    [{ expected: [0, 1] }, '"data" has 3 rows, which does not fit the 2 targets in "expected".'],
    [{ expected: [0, 1, NaN] }, 'expected[2] is NaN, not a finite number.'],
    [{ expected: [false, true, false] }, 'expected[0] is false, not a finite number.'],
    [{ expected: 'spam' }, '"expected" must be an array of numbers.'],
    [
      { expected: [1, 1, 1], metric: 'auc' },
      'The metric auc needs two classes, but every target is 1.',
    ],
    [
      { metric: 'f1' },
      'The option "metric" must be one of auc, average-precision, recall@F, partial-auc@F, ' +
        'equal-error-rate, distance, ndcg@K, mrr@K (F is a false-positive rate above 0 and up to 1, ' +
        'such as 0.01, and K is a number of places from 1 to 1,000), not "f1".',
    ],
    [{ metrik: 'auc' }, 'Unknown option "metrik".'],
  ])('$1', async (change, message) => {
    await expect(start({ data: rows, expected: targets, ...change })).rejects.toThrow(
      new InputError(message),
    );
  });
});
