import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  assess,
  crossValidate,
  describeModel,
  modelFromJson,
  readTable,
  selectData,
  train,
  wowa,
} from 'wowa-gpu';
import { normal, randomStream } from '../../src/support/random.js';
import { solveSigned } from '../../src/training/learner/signed-solve.js';
import { draw, labelOf } from '../support/draw.js';

const AUTO = { auto: true, seed: 1, backend: 'cpu', threads: 1 };

const aucOn = (model, { data, expected }) => assess(model.predict(data), expected).auc;

/** Both rise with the label, but `echo` is mostly the noise in `signal`, which it can cancel. */
function sharedNoise(gauss, uniform) {
  const [label, noise] = [Number(uniform() < 0.3), gauss()];
  return [
    Math.exp(label + noise + 0.2 * gauss()),
    1e6 * (0.2 * label + noise + 0.2 * gauss()),
    7,
    label,
  ];
}
const ECHO = { ...draw(600, 1, sharedNoise), columns: ['signal', 'echo', 'constant'] };

describe('auto', () => {
  it('turns an input round that cancels the false alarms of another, and says so', async () => {
    const { model } = await train({ ...AUTO, ...ECHO });
    expect(describeModel(model).turned).toEqual(['echo']);
    // The best possible is Φ(0.8 / 0.4) = 0.977, and the first input alone has 0.756.
    expect(aucOn(model, draw(4000, 2, sharedNoise))).toBeGreaterThan(0.96);
  });

  it('learns from p-values of any size, from duplicates, and from infinities', async () => {
    const rowOf = (gauss, uniform) => {
      const z = gauss();
      const p = 10 ** -(150 + 40 * z);
      return [p, p, z > 2.5 ? Infinity : gauss(), labelOf(4 * z, uniform)];
    };
    const unseen = draw(3000, 4, rowOf);
    const { model } = await train({ ...AUTO, ...draw(800, 3, rowOf) });
    const best = assess(
      unseen.data.map(([p]) => -p),
      unseen.expected,
    ).auc;
    expect(aucOn(model, unseen)).toBeGreaterThan(best - 0.005);
  });

  it('learns what a missing cell is worth, and takes one that it never saw as typical', async () => {
    const rowOf = (gauss, uniform) => {
      const [x, y, gone] = [gauss(), gauss(), uniform() < 0.2];
      return [gone ? NaN : x, y, labelOf((gone ? 4 : x) + y, uniform)];
    };
    const { model } = await train({ ...AUTO, ...draw(1500, 5, rowOf) });
    const [gone, high, unseen, middle] = model.probability([
      [NaN, 0],
      [2, 0],
      [0, NaN],
      [0, 0],
    ]);
    expect(gone).toBeGreaterThan(high);
    expect(unseen).toBeCloseTo(middle, 1);
  });

  it('gives probabilities near the true ones, in the order of the scores, also from its file', async () => {
    const rowOf = (gauss, uniform) => {
      const [x, y] = [gauss(), gauss()];
      return [Math.exp(x), y, labelOf(2 * x - y - 1, uniform)];
    };
    const trained = await train({ ...AUTO, ...draw(4000, 6, rowOf) });
    const model = modelFromJson(JSON.parse(JSON.stringify(trained.model)));
    const { data, expected } = draw(1000, 7, rowOf);
    const found = model.probability(data);
    const errors = data.map(([x, y], row) =>
      Math.abs(found[row] - 1 / (1 + Math.exp(1 + y - 2 * Math.log(x)))),
    );
    expect(errors.reduce((a, b) => a + b) / 1000).toBeLessThan(0.025);
    expect(assess(found, expected).auc).toBe(aucOn(trained.model, { data, expected }));
  });

  it('stays with the plain mean where a few odd positives would mislead a free search', async () => {
    const table = await readTable(readFileSync('test/fixtures/columns/rare-odd-positives.csv'));
    const { heldOut } = await crossValidate({ ...AUTO, ...selectData(table) });
    expect(heldOut.auc).toBeGreaterThan(heldOut.plainMean.auc - 0.002);
  });

  it('leaves the plain sum further with many rows than with few', async () => {
    const rowOf = (_, uniform) => {
      const row = [uniform(), uniform(), uniform()];
      return [...row, labelOf(9 * Math.min(...row) - 2.5, uniform)];
    };
    const smallest = async (rows) => (await train({ ...AUTO, ...draw(rows, 8, rowOf) })).model.w[2];
    const [few, many] = [await smallest(60), await smallest(5000)];
    expect(few).toBeLessThan(0.45);
    expect(many).toBeGreaterThan(0.6);
  });

  it('fits the same curves for a weight of 3 as for three rows', async () => {
    const weights = ECHO.expected.map((_, row) => row % 4);
    const repeat = (list) => list.flatMap((value, row) => Array(weights[row]).fill(value));
    const quick = { ...AUTO, generations: 1, polish: false };
    const weighed = await train({ ...quick, ...ECHO, weights });
    const repeated = await train({
      ...quick,
      data: repeat(ECHO.data),
      expected: repeat(ECHO.expected),
    });
    const truths = repeated.model.probability(ECHO.data);
    weighed.model
      .probability(ECHO.data)
      .forEach((found, row) => expect(found).toBeCloseTo(truths[row], 4));
  });

  it('fits each fold without a look at its held-out rows', async () => {
    const options = {
      ...AUTO,
      ...ECHO,
      generations: 3,
      foldLabels: ECHO.data.map((_, row) => row % 2),
    };
    const data = ECHO.data.map((row, at) => (at % 2 === 0 ? row.map((value) => -3 * value) : row));
    const [first, second] = [
      await crossValidate(options),
      await crossValidate({ ...options, data }),
    ];
    expect(second.folds[0].model.toJSON()).toEqual(first.folds[0].model.toJSON());
  });

  it('gives way to the options that the user gives', async () => {
    const quick = { ...AUTO, ...ECHO, generations: 2 };
    const ranked = (await train({ ...quick, scale: 'rank', missing: 'zero' })).model;
    expect(ranked).toMatchObject({
      preparation: { scale: 'rank', missing: 'zero' },
      calibration: {},
    });
    const { model } = await train({ ...quick, invert: ['signal'], increasing: ['echo'] });
    const [signal, echo] = model.preparation.inputs.map(
      ({ scaling }) => scaling.to.at(-1) - scaling.to[0],
    );
    expect([Math.sign(signal), Math.sign(echo)]).toEqual([-1, 1]);
  });

  it.each([
    { strategy: 'generational' },
    { islands: 2, backend: 'gpu' },
    { metric: 'recall@0.1', backend: 'reference' },
    { metric: 'equal-error-rate' },
    { metric: 'distance' },
    { metric: ['auc', 'size'], population: 40 },
  ])('starts from the sum of the curves with %j', async (options) => {
    const { model, front = [] } = await train({
      ...AUTO,
      ...ECHO,
      generations: 2,
      polish: false,
      ...options,
    });
    expect(aucOn(model, ECHO)).toBeGreaterThan(0.95);
    for (const each of [{ model }, ...front])
      expect(each.model.calibration.slope).toBeGreaterThan(0);
  });

  it.each([
    [{ increasing: ['nope'] }, '"nope"'],
    [
      { increasing: 'all', invert: ['echo'] },
      'covers "echo", which the option "invert" turns round',
    ],
    [{ auto: false, missing: 'learn' }, 'can only be learn with learned curves'],
    [
      {
        increasing: 'all',
        model: { kind: 'custom', wgsl: '', genes: 1, min: 0, max: 1 },
        backend: 'gpu',
      },
      'cannot be kept for a model in WGSL',
    ],
  ])('refuses %#', async (options, message) => {
    await expect(train({ ...AUTO, ...ECHO, ...options })).rejects.toThrow(message);
  });

  it.each([
    ['one input', [[1], [2], [3], [4]], [0, 0, 1, 1]],
    [
      'two rows',
      [
        [1, 5],
        [2, 3],
      ],
      [0, 1],
    ],
    [
      'the widest range',
      [
        [-1.7e308, 0],
        [-1, 0],
        [5e-324, 0],
        [1.7e308, NaN],
      ],
      [0, 0, 1, 1],
    ],
    [
      'a column with no values',
      [
        [NaN, 1],
        [NaN, 2],
        [NaN, 3],
        [NaN, 4],
      ],
      [0, 0, 1, 1],
    ],
  ])('ranks %s', async (_, data, expected) => {
    const { model, fitness } = await train({ ...AUTO, data, expected });
    expect(fitness).toBe(1);
    expect(
      modelFromJson(model.toJSON())
        .probability(data)
        .every((p) => p > 0 && p < 1),
    ).toBe(true);
  });
});

describe('a numeric target', () => {
  const NOISE = 0.5;
  it.each([
    ['a sum of curves', (u) => 5e6 + 10 * u[0] ** 3 + 6 * Math.sqrt(u[1]) - 8 * u[2]],
    ['a long tail', (u) => 1 / (1.05 - u[0]) + 5 * u[1]],
    [
      'a WOWA of curves',
      (u) => 40 * wowa([0.7, 0.2, 0.1], [0.5, 0.3, 0.2], [u[0] ** 2, u[1], 1 - u[2]]),
    ],
    ['a step', (u) => 8 * Number(u[0] > 0.37) + 5 * u[1]],
    ['the smallest', (u) => 30 * Math.min(...u)],
  ])(
    'that is %s is met within 1.15 times the noise, from inputs in any units',
    async (_, truth) => {
      const rowOf = (gauss, uniform) => {
        const u = [uniform(), uniform(), uniform()];
        return [1e9 + 1e3 * u[0], Math.exp(6 * u[1]), 1e-7 * u[2], truth(u) + NOISE * gauss()];
      };
      const { model } = await train({ ...AUTO, ...draw(1500, 9, rowOf) });
      const { data, expected } = draw(3000, 10, rowOf);
      expect(assess(model.predict(data), expected).distance / Math.sqrt(3000)).toBeLessThan(
        1.15 * NOISE,
      );
      expect(model.calibration).toBeUndefined();
    },
  );
});

describe.each([
  ['wowa', true],
  ['tree', true],
  ['rules', true],
  ['wowa', false],
  ['tree', false],
  ['rules', false],
])('increasing, for %s with auto %s', (model, auto) => {
  it('never lets a rise lower the score', async () => {
    const property = fc.asyncProperty(
      fc.nat(),
      fc.constantFrom('all', ['x2'], ['x1', 'x3']),
      async (seed, increasing) => {
        const rowOf = (gauss, uniform) => {
          const [a, b, c] = [gauss(), gauss(), gauss()];
          return [a, b, c, labelOf(2 * Math.abs(a) - 2 * b + a * c + c - 1.5, uniform)];
        };
        const search = {
          seed,
          auto,
          model,
          increasing,
          population: 100,
          generations: 8,
          invert: 'auto',
        };
        const trained = (await train({ ...AUTO, ...draw(300, seed, rowOf), ...search })).model;
        const { data } = draw(300, seed + 1, (gauss) => [3 * gauss(), 3 * gauss(), 3 * gauss(), 0]);
        const before = trained.predict(data);
        trained.columns.forEach((name, input) => {
          if (increasing !== 'all' && !increasing.includes(name)) return;
          const after = trained.predict(
            data.map((row, at) => row.with(input, row[input] + (at % 20) ** 2 / 100)),
          );
          expect(Math.min(...after.map((score, row) => score - before[row]))).toBeGreaterThan(
            -1e-12,
          );
        });
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 5 });
  });
});

it.each(['tree', 'rules'])('keeps %s from fitting noise', async (model) => {
  const rowOf = (gauss, uniform) => {
    const row = Array.from({ length: 6 }, gauss);
    return [...row, labelOf(1.5 * row[0], uniform)];
  };
  const options = { ...AUTO, ...draw(200, 11, rowOf), model, population: 200, generations: 40 };
  const unseen = draw(4000, 12, rowOf);
  const gapOf = ({ model: found, fitness }) => fitness - aucOn(found, unseen);
  const [guarded, free] = [await train(options), await train({ ...options, auto: false })];
  expect(gapOf(guarded)).toBeLessThan(gapOf(free) - 0.03);
  expect(aucOn(guarded.model, unseen)).toBeGreaterThan(aucOn(free.model, unseen));
});

it('solves a system with signs to the conditions of an optimum', () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 12 }), (seed, size) => {
    const random = randomStream(seed);
    const rows = draw(size + 2, seed, (gauss) => Array.from({ length: size + 1 }, gauss)).data;
    const matrix = Float64Array.from({ length: size * size }, (_, at) =>
      rows.reduce((total, row) => total + row[at % size] * row[Math.floor(at / size)], 0),
    );
    const aim = Float64Array.from({ length: size }, () => normal(random));
    const signs = Int8Array.from(aim, () => Math.floor(3 * random()) - 1);
    const x = solveSigned(matrix, aim, signs);
    x.forEach((value, at) => {
      const slope = x.reduce(
        (total, other, column) => total + matrix[at * size + column] * other,
        -aim[at],
      );
      expect(value * signs[at]).toBeGreaterThanOrEqual(0);
      expect(value === 0 && signs[at] !== 0 ? Math.min(slope * signs[at], 0) : slope).toBeCloseTo(
        0,
        8,
      );
    });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
