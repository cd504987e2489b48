import { expect, it } from 'vitest';
import { describeModel, modelFromJson } from 'wowa-gpu';
import { applyTerms, preparationOf, termsOf } from '../../src/data/preparation/terms.js';

const scaling = { from: [0, 4], to: [0, 1] };

it('gives each row a value for each term, whichever columns they read', () => {
  const rows = 2500;
  const values = Float64Array.from({ length: 2 * rows }, (_, at) => (at % 7 === 0 ? NaN : at % 6));
  const terms = [
    { shape: 'steps', columns: [1], scale: 'minmax', fill: 2, scaling, mirror: 1 },
    { shape: 'curve', columns: [0], scaling, blank: 9 },
    { shape: 'steps', columns: [1], scale: 'none' },
  ];
  const wanted = Array.from({ length: rows }, (_, row) => {
    const [a, b] = values.subarray(2 * row);
    return [Number.isNaN(b) ? 0.5 : 1 - b / 4, Number.isNaN(a) ? 9 : Math.min(a / 4, 1), b];
  });
  expect(applyTerms({ rows, inputs: 2, values }, terms)).toEqual({
    rows,
    inputs: 3,
    values: Float64Array.from(wanted.flat()),
  });
});

it.each([
  { missing: 'zero', scale: 'rank', inputs: [{ fill: 0, scaling, mirror: 1 }] },
  { missing: 'learn', scale: 'curve', inputs: [{ scaling, blank: 0.5 }] },
])('writes the terms of $scale as it read them', (preparation) => {
  const terms = termsOf({ columns: ['a'], preparation });
  expect(preparationOf(terms, preparation.missing)).toStrictEqual(preparation);
});

it('reads a file whose curve is mirrored', () => {
  const preparation = {
    missing: 'learn',
    scale: 'curve',
    inputs: [{ scaling, mirror: 2, blank: 7 }],
  };
  const weights = { kind: 'wowa', interpolation: 'torra', w: [1], p: [1] };
  const model = modelFromJson({
    format: 'wowa-gpu/model',
    version: 2,
    ...weights,
    columns: ['a'],
    preparation,
  });
  expect([...model.predict([[1], [8], [NaN]])]).toEqual([1.75, 1, 7]);
  expect(describeModel(model).turned).toEqual(['a']);
});
