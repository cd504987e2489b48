import { expect, it } from 'vitest';
import { evenAxis } from '../../src/training/learner/axis.js';
import { Design } from '../../src/training/learner/design.js';
import { randomStream } from '../../src/support/random.js';

// Few inputs sum by height, and many by products of columns.
it.each([3, 40, 41])(
  'the derivatives of a design of %i inputs are those of its scores',
  (inputs) => {
    const random = randomStream(inputs);
    const rows = 150;
    const axes = Array.from({ length: inputs }, (_, input) => ({
      ...evenAxis(input === 0 ? [0, 0.3, 1] : [0, 1]),
      median: 0.4,
      hasGaps: input === 1,
      codes: input === 2 ? [-8, -7] : [],
    }));
    const special = (input) => [0.3, NaN, random() < 0.5 ? -8 : -7][input] ?? 1;
    const values = new Float64Array(rows * inputs).map((_, at) =>
      random() < 0.3 ? special(at % inputs) : random(),
    );
    const design = new Design(axes, { rows, inputs, values });
    const [slopes, curvatures] = [0, 1].map(() => new Float64Array(rows).map(random));
    const columns = Array.from({ length: design.size }, (_, at) =>
      design.scores(new Float64Array(design.size).with(at, 1)),
    );
    const summed = (term) =>
      expect.closeTo(
        slopes.reduce((total, _, row) => total + term(row), 0),
        9,
      );
    const { gradient, hessian } = design.quadratic(slopes, curvatures);
    expect([...gradient]).toEqual(columns.map((own) => summed((row) => slopes[row] * own[row])));
    expect([...hessian]).toEqual(
      columns.flatMap((own) =>
        columns.map((other) => summed((row) => curvatures[row] * own[row] * other[row])),
      ),
    );
  },
);
