// Linear scaling: what the backends give, and the formulas that training writes.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import { openEvaluator } from '../../src/backends/open.js';
import { toDataset } from '../../src/data/dataset.js';
import { metricNamed } from '../../src/metrics/metric.js';
import { familyOf } from '../../src/models/kinds.js';
import { scoreRows } from '../../src/models/scorer.js';
import { tuneConstants } from '../../src/models/tree/constants.js';
import { treeGrammar } from '../../src/models/tree/spec.js';
import { normal, randomStream } from '../../src/support/random.js';
import { scoreWith } from '../support/backends.js';
import { bred, fitnessOn } from '../support/models.js';

// The build, loaded by Node itself: breeding is several times slower through Vitest's imports.
const { modelFromJson, train } = createRequire(import.meta.url)('../../dist/index.js');

const BACKENDS = ['reference', 'cpu', 'gpu'];
const TREE = { kind: 'tree', definitions: [], linearScaling: true };
const total = (values) => values.reduce((a, b) => a + b, 0);

function rowsOf(target, inputs, { rows = 120, seed = 1, noise = 0, from = 0, to = 1 } = {}) {
  const random = randomStream(seed, 'scaling');
  const data = Array.from({ length: rows }, () =>
    Array.from({ length: inputs }, () => Math.fround(from + (to - from) * random())),
  );
  return { data, expected: data.map((row) => target(...row) + noise * normal(random)) };
}

function rmse(model, { data, expected }) {
  const scores = model.predict(data);
  return Math.sqrt(total(expected.map((y, row) => (y - scores[row]) ** 2)) / expected.length);
}

/** The textbook's regression of y on f, with its residuals summed one by one. */
function regress(f, y, w = y.map(() => 1)) {
  const mean = (values) =>
    values[0] + total(w.map((own, at) => own * (values[at] - values[0]))) / total(w);
  const [df, dy] = [f, y].map((values, _, __, centre = mean(values)) =>
    Array.from(values, (it) => it - centre),
  );
  const dot = (a, b) => total(w.map((own, at) => own * a[at] * b[at]));
  const slope = dot(df, dy) / dot(df, df) || 0;
  const errors = dy.map((it, at) => it - slope * df[at]);
  return {
    distance: Math.sqrt(dot(errors, errors)),
    spread: Math.sqrt(dot(dy, dy)),
    carried: Math.abs(slope * mean(f)) * Math.sqrt(total(w)),
  };
}

function genesOf(model, inputs, main) {
  return familyOf(model, inputs).encode({ kind: 'tree', definitions: [], main }, [0, 1, 2]);
}

function scaledOn(backend, { data, expected, weights }, model, genomes, rising = false) {
  const dataset = toDataset(data, expected, { weights });
  const problem = { dataset, model, metric: metricNamed('distance'), scaling: { rising } };
  return scoreWith(openEvaluator(problem, { backend }), genomes);
}

describe.each(BACKENDS)('the scaled distance on %s', (backend) => {
  const distancesOf = (rows, mains, model = TREE, rising = false) =>
    scaledOn(
      backend,
      rows,
      model,
      Float32Array.from(mains.flatMap((main) => [...genesOf(model, 2, main)])),
      rising,
    );

  it.each([0, 1e9])(
    'is that of a regression in f64, with weights and an offset of %d',
    async (offset) => {
      const rows = rowsOf((a, b, c) => offset + 3 * a * b - c, 3, {
        rows: 300,
        noise: 0.1,
        from: -1,
      });
      rows.data.fill(rows.data[0], 0, 20);
      const weights = rows.expected.map((_, row) => 10 ** ((row % 7) - 3));
      const model = { kind: 'tree', linearScaling: true };
      const { family, genomes, each } = bred(model, rows, 60, 2);
      const found = await scaledOn(backend, { ...rows, weights }, model, genomes);
      const { freedomOf } = family.leastSquares(false);
      const roomy = [...each.keys()].filter((index) => freedomOf(each[index], 0) === 7);
      expect(roomy.length).toBeGreaterThan(40);
      for (const index of roomy) {
        const scores = scoreRows(
          family.scorer(family.decode(each[index])),
          toDataset(rows.data, rows.expected),
        );
        const { distance, carried } = regress(scores, rows.expected, weights);
        expect(found[index]).toBeGreaterThan(distance * (1 - 1e-5));
        expect(found[index]).toBeLessThan(distance * (1 + 1e-5) + 2 ** -24 * carried);
      }
    },
  );

  it('does not cancel near a perfect fit', async () => {
    const rows = rowsOf((a, b) => 1e6 - 40 * (a + b), 2, { rows: 5000, noise: 1e-3 });
    const [found] = await distancesOf(rows, ['add x1 x2']);
    const { distance, spread } = regress(
      rows.data.map(([a, b]) => Math.fround(a + b)),
      rows.expected,
    );
    expect(distance / spread).toBeLessThan(1e-4);
    expect(found / distance).toBeCloseTo(1, 2);
  });

  it('gives a constant no more than the mean, and a huge or tiny score no more than its shape', async () => {
    const rows = rowsOf((a) => 5 + 2 * a, 2, { rows: 3000, noise: 0.1 });
    const { distance, spread } = regress(
      rows.data.map(([a]) => a),
      rows.expected,
    );
    const constants = ['0', '0.1', '2e14', 'add x1 1e12', 'div x1 x1'];
    const found = await distancesOf(rows, [
      ...constants,
      'mul x1 1e14',
      'mul x1 1e-12',
      'add x1 4e6',
    ]);
    for (const each of found.slice(0, 5)) expect(each / spread).toBeCloseTo(1, 5);
    for (const each of found.slice(5, 7)) expect(each / distance).toBeCloseTo(1, 5);
    // Written out in f32, its line would lose digits.
    expect(found[7]).toBeGreaterThan(2 * distance);
  });

  it('uses only as much of a line as the formula can be given', async () => {
    const rows = rowsOf((a) => 5 - 2 * a, 2);
    const [x, y] = [rows.data.map(([a]) => a), rows.expected];
    const { spread } = regress(x, y);
    const lengthOf = (errors) => Math.hypot(...errors);
    const slope = total(x.map((it, at) => it * y[at])) / total(x.map((it) => it * it));
    const cases = [
      [TREE, true, spread],
      [{ ...TREE, operators: ['sub', 'max'] }, false, 1.5 * spread],
      [{ ...TREE, maxDepth: 3 }, false, 1.5 * spread],
      [
        { ...TREE, operators: ['div', 'max'] },
        false,
        lengthOf(y.map((it, at) => it - slope * x[at])),
      ],
      [{ ...TREE, maxDepth: 2 }, false, lengthOf(y.map((it, at) => it - x[at]))],
    ];
    for (const [model, rising, truth] of cases) {
      const [found] = await distancesOf(rows, ['max x1 x1'], model, rising);
      expect(found / truth).toBeCloseTo(1, 5);
    }
  });

  it('is not what createEvaluator gives', async () => {
    const rows = rowsOf((a) => a + 1, 2, { rows: 100 });
    const [found] = await fitnessOn(backend, { ...rows, model: TREE }, genesOf(TREE, 2, 'x1'));
    expect(found).toBeCloseTo(10, 4);
  });
});

it('tunes constants under every operator, and in a definition', () => {
  const model = { kind: 'tree', definitions: [{ type: 'macro', arity: 1 }] };
  const family = familyOf(model, 2);
  const formula = ([p, q, r, s]) => ({
    kind: 'tree',
    definitions: [{ type: 'macro', arity: 1, body: `div a add ${p} mul a a` }],
    main: `sub m1 m1 x1 if x1 x2 min ${q} x2 mul ${r} max x1 ${s}`,
  });
  const truth = formula([0.35, 0.42, -2.5, 0.3]);
  const scorer = family.scorer(truth);
  const { data, expected } = rowsOf((...row) => scorer(row, 0), 2);
  const start = family.encode(formula([0.6, 0.5, -1, 0.4]), [0, 1]);
  const tuned = tuneConstants(treeGrammar(model, 2), start, toDataset(data, expected), false);
  expect(family.decode(tuned)).toEqual(truth);
});

it.each([
  ['div x1 x2', false],
  ['div x2 x1', true],
  ['div 1 sub x2 2.5', true],
  ['div 1 sub x2 4', false],
  // Its pole lies just beyond the rows.
  ['div 1 sub x2 3.01', true],
  ['div 1 add 0.1 mul x1 x1', false],
  ['div 1 add 0.1 mul x1 x2', true],
  ['div 1 if x1 0 x2 -1', true],
  ['div 1 max x1 0.5', false],
  ['min 1 f1 x1', true],
  ['f1 x2', false],
])('sees a pole in %s: %s, where x1 is within ±1 and x2 from 1 to 3', (main, hasPole) => {
  const { data, expected } = rowsOf(() => 0, 2, { rows: 200, from: -1 });
  const rows = toDataset(
    data.map(([a, b]) => [a, b + 2]),
    expected,
  );
  const head = { type: 'function', arity: 1 };
  const family = familyOf({ ...TREE, definitions: [head] }, 2);
  const formula = { kind: 'tree', definitions: [{ ...head, body: 'div 1 a' }], main };
  const handicapOf = family.leastSquares(false).handicapOn(rows);
  expect(handicapOf(family.encode(formula, [0, 1]), 0)).toBe(hasPole ? 2 : 1);
});

describe('training for a numeric target', () => {
  const quick = {
    model: 'tree',
    backend: 'cpu',
    threads: 1,
    seed: 1,
    population: 200,
    generations: 12,
  };
  const curved = rowsOf((a, b) => 40 - 7 * a * b + b, 2, { noise: 0.1 });
  const nodesOf = ({ main }) => main.split(' ').length;

  it.each([
    ['3.7 * x1 - 12.5', (a) => 3.7 * a - 12.5, { to: 10 }],
    ['1000 - 0.031 * x1', (a) => 1000 - 0.031 * a, { to: 50 }],
    ['x1', (a) => a, {}],
    ['x1 + 5', (a) => a + 5, {}],
    ['0.002 * x1', (a) => 0.002 * a, {}],
    ['250 * x1 - 0.8 * x2 + 4', (a, b) => 250 * a - 0.8 * b + 4, { from: -5, to: 5 }],
    ['1.5 * x1 - 2.25 * x2 + 9 * x3 + 7', (a, b, c) => 1.5 * a - 2.25 * b + 9 * c + 7, {}],
  ])('finds the line %s for every seed', async (text, line, range) => {
    const parts = (formula) => formula.split(/ \+ | (?=- )/).sort();
    for (let seed = 1; seed <= 4; seed++) {
      const { model } = await train({
        ...quick,
        ...rowsOf(line, line.length, { ...range, seed }),
        seed,
      });
      expect(parts(model.describe().replace('score = ', ''))).toEqual(parts(text));
    }
  });

  it('fits no noise with a divisor that reaches 0 between the rows', async () => {
    const [seen, unseen] = [60, 5000].map((rows) =>
      rowsOf((a) => 3.7 * a - 12.5, 2, { rows, noise: 0.5, from: -5, to: 5, seed: rows }),
    );
    const model = { ...TREE, operators: ['add', 'sub', 'mul', 'div'] };
    for (let seed = 1; seed <= 8; seed++) {
      const found = await train({ ...quick, ...seen, model, seed, generations: 40 });
      expect(rmse(found.model, unseen)).toBeLessThan(0.65);
    }
  });

  it('still finds a true ratio whose divisor crosses 0', async () => {
    const [seen, unseen] = [1, 2].map((seed) =>
      rowsOf((a, b) => (3 * a) / b + 1, 2, { from: -1, seed }),
    );
    expect(rmse((await train({ ...quick, ...seen })).model, unseen)).toBeLessThan(1e-4);
  });

  it("has well under linear regression's error on Friedman's first problem", async () => {
    const friedman = (a, b, c, d, e) =>
      10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e;
    const [seen, unseen] = [1, 2].map((seed) =>
      rowsOf(friedman, 10, { rows: 400, noise: 1, seed }),
    );
    const errors = [];
    for (let seed = 1; seed <= 3; seed++)
      errors.push(
        rmse(
          (await train({ ...quick, ...seen, seed, population: 1024, generations: 60 })).model,
          unseen,
        ),
      );
    // The best linear function of the inputs has an error of 2.63.
    expect(total(errors) / 3).toBeLessThan(2);
  });

  it.each([
    {},
    { backend: 'gpu' },
    { polish: false },
    { weights: curved.expected.map((_, row) => row % 4) },
    { model: { ...TREE, operators: ['sub', 'div'] } },
    { model: { ...TREE, operators: ['add', 'min'] } },
    { model: { ...TREE, operators: ['mul', 'max'] } },
    { model: { ...TREE, operators: ['min', 'if'] } },
    { model: { ...TREE, maxNodes: 16 } },
    { model: { ...TREE, maxDepth: 3 } },
    { model: { ...TREE, linearScaling: false } },
  ])('writes the formula that it judged, within its settings: case %#', async (options) => {
    let last;
    const { model, fitness } = await train({
      ...quick,
      ...curved,
      ...options,
      onGeneration: (progress) => (last = { best: progress.best, model: progress.model() }),
    });
    const { weights = curved.expected.map(() => 1) } = options;
    const scores = last.model.predict(curved.data);
    const distance = Math.sqrt(
      total(curved.expected.map((y, row) => weights[row] * (y - scores[row]) ** 2)),
    );
    const handicaps = last.model.describe().includes('/') ? [1, 2] : [1];
    expect(handicaps.map((it) => (it * distance) / last.best)).toContainEqual(expect.closeTo(1, 4));
    expect(fitness).toBeLessThan(last.best * (1 + 1e-4));
    const allowed = options.model?.operators;
    const used = model.main.match(/[a-z]{2,}/g) ?? [];
    expect(used.filter((name) => allowed && !allowed.includes(name))).toEqual([]);
    const { trainedOn: _, ...file } = JSON.parse(JSON.stringify(model));
    expect(modelFromJson(file).toJSON().version).toBe(1);
    // A start is refused if it breaks a limit.
    const again = await train({
      ...quick,
      ...curved,
      ...options,
      from: model,
      generations: 1,
      population: 2,
      polish: false,
    });
    expect(again.fitness).toBeLessThan(fitness * (1 + 1e-6));
  });

  it('wraps no second line around a scaled model that it starts from', async () => {
    const { model } = await train({ ...quick, ...curved });
    const moved = { ...curved, expected: curved.expected.map((y) => 3 * y - 8) };
    const brief = { generations: 1, population: 2, polish: false };
    const again = await train({ ...quick, ...moved, ...brief, from: model });
    expect(rmse(again.model, moved) / rmse(model, curved)).toBeCloseTo(3, 3);
    expect(nodesOf(again.model)).toBeLessThanOrEqual(nodesOf(model) + 2);
  });

  it('leaves the genes as they are when it is turned off', async () => {
    const options = {
      ...quick,
      ...rowsOf((a) => 3.7 * a - 12.5, 1),
      generations: 1,
      polish: false,
    };
    expect((await train(options)).fitness).toBeLessThan(1e-4);
    const off = await train({ ...options, model: { kind: 'tree', linearScaling: false } });
    expect(off.fitness).toBeGreaterThan(1);
  });

  it.each([false, true])('turns no promise of increasing round, with auto: %s', async (auto) => {
    const rows = rowsOf((a, b) => b - 5 * a, 2);
    const { model } = await train({ ...quick, ...rows, model: TREE, auto, increasing: ['x1'] });
    const [low, high] = [0, 0.3].map((step) =>
      model.predict(rows.data.map(([a, b]) => [a + step, b])),
    );
    expect(high.filter((score, row) => score < low[row])).toHaveLength(0);
  });

  it('is off with auto, unless it is asked for', async () => {
    const options = { ...quick, ...curved, auto: true, generations: 1, polish: false };
    const [usual, off, on] = await Promise.all(
      [undefined, false, true].map((linearScaling) =>
        train({ ...options, model: { kind: 'tree', linearScaling } }),
      ),
    );
    expect(usual.model.main).toBe(off.model.main);
    expect(on.fitness).toBeLessThan(off.fitness);
  });

  it('gives a front of distinct formulas, with their written sizes', async () => {
    const { front } = await train({
      ...quick,
      ...curved,
      model: TREE,
      metric: ['distance', 'size'],
    });
    const sizes = front.map(({ fitness }) => fitness.size);
    expect(sizes).toEqual(front.map(({ model }) => nodesOf(model)));
    expect(sizes).toEqual([...new Set(sizes)].sort((a, b) => b - a));
    expect(sizes.slice(-2)).toEqual([5, 1]);
    expect(rmse(front[0].model, curved)).toBeLessThan(0.3);
  });

  it('fits the line of a sampled run to all the rows', async () => {
    const rows = rowsOf((a, b) => 3 * a * b + 20, 2, { rows: 2000, noise: 0.5 });
    for (const polish of [false, true]) {
      const { model, fitness } = await train({ ...quick, ...rows, sample: 200, polish });
      expect(fitness / regress(model.predict(rows.data), rows.expected).distance).toBeCloseTo(1, 4);
    }
  });

  // Every later release must open these files. Never write them again.
  it.each([
    ['v1-tree', 'unscaled, as it began', 519.5479],
    ['v3', 'scaled', 25.0654],
  ])('resumes the kept checkpoint %s %s', async (name, _, best) => {
    const data = Array.from({ length: 40 }, (_row, row) => [row % 7, row % 5]);
    const expected = data.map(([a, b]) => 100 - 3 * Math.sin(a) * b);
    const resume = readFileSync(`test/fixtures/checkpoint-${name}.bin`);
    const heard = [];
    const { fitness } = await train({
      data,
      expected,
      resume,
      onGeneration: (progress) => heard.push(progress.best),
    });
    expect(heard).toHaveLength(1);
    expect(heard[0]).toBeCloseTo(best, 3);
    expect(fitness).toBeLessThan(best + 1e-3);
  });
});
