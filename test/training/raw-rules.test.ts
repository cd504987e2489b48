import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeModel, modelFromJson } from 'wowa-gpu';

const RISING = { from: [0, 10, 20, 1000], to: [0, 0.5, 0.5, 1] };
const FALLING = { from: [1e-12, 1e-6, 0.01, 1], to: [1, 0.6, 0.6, 0] };

function rulesOn(curves, when) {
  return modelFromJson({
    format: 'wowa-gpu/model',
    version: 2,
    kind: 'rules',
    columns: ['size', 'p'],
    rules: [{ when, score: 1 }],
    otherwise: 0,
    preparation: {
      missing: 'learn',
      scale: 'curve',
      inputs: curves.map((scaling) => ({ scaling, blank: 0.8 })),
    },
  });
}

it('shows rules on curves in raw values, and says which conditions a missing cell meets', () => {
  const { lines, preparation } = describeModel(
    rulesOn(
      [RISING, FALLING],
      [
        { input: 0, is: '>', threshold: 0.25 },
        { input: 1, is: '<=', threshold: 0.6 },
      ],
    ),
  );
  expect(lines).toEqual(['size > 5 and p >= 0.000001 → 1', 'otherwise → 0']);
  expect(preparation).toContain('Of these conditions, it meets only size > 5.');
});

it('calls an input turned only if the model uses it', () => {
  const turnedWith = (input) =>
    describeModel(rulesOn([RISING, FALLING], [{ input, is: '>', threshold: 0.25 }])).turned;
  expect(turnedWith(0)).toEqual([]);
  expect(turnedWith(1)).toEqual(['p']);
});

it('shows a condition that holds for the values for which the model’s does', () => {
  const signs = {
    '>': (a, b) => a > b,
    '<=': (a, b) => a <= b,
    '<': (a, b) => a < b,
    '>=': (a, b) => a >= b,
  };
  const cases = fc.tuple(
    fc.constantFrom(RISING, FALLING),
    fc.constantFrom('>', '<='),
    fc.integer({ min: -1, max: 11 }),
  );
  fc.assert(
    fc.property(cases, ([curve, is, tenths]) => {
      const model = rulesOn([curve, curve], [{ input: 0, is, threshold: tenths / 10 }]);
      const [, sign, limit] = describeModel(model).lines[0].split(' ');
      const values = [
        -5,
        5000,
        ...curve.from.flatMap((value) => [0.37 * value, value, 1.37 * value]),
      ];
      expect(values.map((value) => Number(signs[sign](value, Number(limit))))).toEqual([
        ...model.predict(values.map((value) => [value, 0])),
      ]);
    }),
    { seed: 1 },
  );
});
