import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  assess,
  createEvaluator,
  crossValidate,
  InputError,
  modelFromJson,
  optimise,
  train,
} from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { readInPlace } from '../../src/backends/gpu/user-wgsl/long-arrays.js';
import { causeIn } from '../../src/backends/gpu/user-wgsl/adopt.js';
import { bred, expectSameFitness, fitnessOn, modelOf } from '../support/models.js';

const sample = detectors({ rows: 301, inputs: 2 });
const HEAD = 'fn score(genes: array<f32, GENES>, row: array<f32, INPUTS>) -> f32';
const logistic = {
  kind: 'custom',
  wgsl: readFileSync('examples/logistic.wgsl', 'utf8'),
  genes: 3,
  min: -5,
  max: 5,
};
const scoresOf = ([a, b, bias]) =>
  sample.expected.map(
    (_, row) => 1 / (1 + Math.exp(-a * sample.data[2 * row] - b * sample.data[2 * row + 1] - bias)),
  );
const predict = (wgsl, rows) =>
  modelOf(['x'], { kind: 'custom', wgsl, genes: 1, min: 0, max: 9, values: [3] }).predictAsync(
    rows,
  );

describe('a score in WGSL', () => {
  it.each(['distance', 'auc', 'average-precision'])('gets the metric %s', async (metric) => {
    const { genomes, each } = bred(logistic, sample, 20);
    const found = await fitnessOn('auto', { ...sample, model: logistic, metric }, genomes);
    each.forEach((genes, at) =>
      expect(found[at]).toBeCloseTo(assess(scoresOf(genes), sample.expected)[metric], 3),
    );
  });

  it('reads long arrays in place, and leaves alone what only looks like them', async () => {
    const wgsl = `
      struct Holder { genes: array<f32, 2> }
      fn pick(values: array<f32, GENES>, at: i32) -> f32 { return values[at]; }
      fn first(values: array<f32, GENES>) -> f32 { return values[0]; }
      fn hidden(genes: array<f32, GENES>) -> f32 {
        { let genes = array(7.0); return genes[0]; }
      }
      ${HEAD} {
        var copy = genes;
        copy[0] = 100;
        let holder = Holder(array(1000.0, 0.0));
        let nested = row[u32(genes[2])] * pick(genes, 39);
        return nested + first(genes) + first(copy) + hidden(genes) + holder.genes[0];
      }`;
    const values = Array.from({ length: 40 }, (_, gene) => gene + 1);
    const columns = values.map((value) => `x${value}`);
    const model = modelOf(columns, { kind: 'custom', wgsl, genes: 40, min: 0, max: 40, values });
    const rows = [1, 2, 3, 4, 5].map((factor) => values.map((value) => value * factor));
    expect([...(await model.predictAsync(rows))]).toEqual(
      rows.map((row) => row[3] * 40 + 1 + 100 + 7 + 1000),
    );
  });

  it('indexes no long array that a helper is always handed', () => {
    const code =
      'fn f ( a : A , b : B ) { g ( h ( 1 , 2 ) , a ) + b [ 0 ] } fn g ( c : C , d : A ) { d [ i ] }';
    expect(readInPlace(code.split(' '), { name: 'f', position: 0 }, 'read').join('')).toBe(
      'fnf(a:A,b:B){g(h(1,2),a)+b[0]}fng(c:C,d:A){read(u32(i))}',
    );
  });

  it('trains, and scores on the device from its file', async () => {
    const result = await train({
      ...sample,
      model: logistic,
      metric: 'distance',
      population: 32,
      generations: 15,
      seed: 1,
    });
    const model = modelFromJson(JSON.parse(JSON.stringify(result.model)));
    expectSameFitness('distance', await model.predictAsync(sample.data), scoresOf(model.values));
    expect(result.backend).toBe('gpu');
    expect(result.fitness).toBeCloseTo(assess(scoresOf(model.values), sample.expected).distance, 5);
    expect(result.fitness).toBeLessThan(Math.sqrt(301) / 2);
    expect(() => model.predict(sample.data)).toThrow('Use predictAsync');
  });

  it('is measured on held-out folds', async () => {
    const run = { folds: 2, population: 8, generations: 2, polish: false, seed: 1 };
    const { folds } = await crossValidate({ ...sample, ...run, model: logistic });
    for (const { model, rows, auc } of folds) {
      const [scores, expected] = [scoresOf(model.values), sample.expected].map((all) =>
        rows.map((row) => all[row]),
      );
      expect(auc).toBeCloseTo(assess(scores, expected).auc, 3);
    }
  });

  it('may use any name, even one of ours or a built-in one', async () => {
    const wgsl = `/* fn select /* nested */ } */ // @group(1) override
      const x = 2.0; const LARGEST = 5.0; const user_x = 100.0;
      struct Job { x: f32, job: vec2f }
      alias Floats = Job;
      var<private> cells = 7.0;
      fn min(run: f32) -> f32 { return run + 1e1; }
      fn main(job: Floats) -> f32 { let user_cells = 1000.0; return job.x + job.job.x * cells + user_cells; }
      ${HEAD} { return min(main(Job(row[0], vec2(x)))) + genes[0] * LARGEST + user_x; }`;
    expect([...(await predict(wgsl, [[0.5]]))]).toEqual([0.5 + 14 + 1000 + 10 + 15 + 100]);
  });

  it('is kept finite, with NaN as the lowest score', async () => {
    const bits = 'array(0x7fc00000u, 0x7f800000u, 0xff800000u, 1u, 0xbf000000u)';
    const scores = await predict(`${HEAD} { return bitcast<f32>(${bits}[u32(row[0])]); }`, [
      [0],
      [1],
      [2],
      [3],
      [4],
    ]);
    expect([...scores]).toEqual([-(2 ** 48), 2 ** 48, -(2 ** 48), 0, -0.5]);
  });

  it.each([
    [
      `// é\r\n${HEAD} {\r\n  /* a */ return gens[0];\r\n}`,
      /^mine.wgsl:3:18: unresolved value 'gens'/,
    ],
    [`${HEAD} {\n  return f32(job.stride);\n}`, /^mine.wgsl:2:14: unresolved value 'job'/],
    [`${HEAD} { return genes[3]; }`, /^mine.wgsl:1:\d+: index 3 out of bounds/],
    [`${HEAD} { return 1;`, /^mine.wgsl, at its end: /],
    [`\n @group(0) @binding(0) var<storage> a: f32;`, /^mine.wgsl:2:2: @group cannot be used here/],
    [
      'fn score(x: f32) -> f32 { return x; }',
      /must declare fn score\(genes: .*GENES is 3 and INPUTS is 2/,
    ],
    ['', /must declare fn score/],
  ])('says where it is wrong: %j', async (wgsl, message) => {
    const opening = createEvaluator({ ...sample, model: { ...logistic, wgsl, name: 'mine.wgsl' } });
    await expect(opening).rejects.toThrow(InputError);
    await expect(opening).rejects.toThrow(message);
  });

  it.each([
    ['\nno definition of `gens`\n  ┌─ wgsl:2:9\n2 │ let a = gens;\n\n', 'no definition of `gens`'],
    ["\n'score' is invalid\n  ┌─ :2:1\n  │\n  = wrong type\n\n", "'score' is invalid: wrong type"],
  ])("keeps the cause of an error in Firefox's layout: %j", (message, cause) => {
    expect(causeIn(message)).toBe(cause);
  });

  it.each([
    [{ backend: 'cpu' }, 'runs on the gpu backend, and not on cpu'],
    [{ backend: 'reference' }, 'and not on reference'],
    [{ model: { ...logistic, min: [0, 0] } }, 'has 2 bounds for 3 genes'],
    [{ model: { ...logistic, genes: undefined } }, '"model.genes" is missing'],
  ])('refuses %j', async (options, message) => {
    await expect(train({ ...sample, model: logistic, ...options })).rejects.toThrow(message);
  });
});

describe('a fitness in WGSL', () => {
  it('finds the best spread of five points', async () => {
    const wgsl = readFileSync('examples/spread.wgsl', 'utf8');
    const { fitness } = await optimise({ wgsl, genes: 10, min: 0, max: 1, seed: 1 });
    expect(fitness).toBeCloseTo(Math.SQRT1_2, 3);
  });

  it.each([
    [undefined, 1024],
    [4, 1024],
    [[{ size: 10 }, { size: 20 }], 30],
  ])('has the default population on the islands %j', async (islands, evaluations) => {
    const wgsl = 'fn fitness(genes: array<f32, 1>) -> f32 { return genes[0]; }';
    const options = { wgsl, genes: 1, min: 0, max: 1, generations: 1, islands };
    expect(await optimise(options)).toMatchObject({ evaluations });
  });

  it('minimises within the bounds of each gene, with NaN as the worst', async () => {
    const wgsl = `fn fitness(genes: array<f32, 2>) -> f32 {
      return bitcast<f32>(select(bitcast<u32>(genes[0] - genes[1]), 0x7fc00000u, genes[0] < 2.0));
    }`;
    const run = { direction: 'minimise', population: 64, generations: 60, seed: 1 };
    const { genes, fitness } = await optimise({
      wgsl,
      genes: 2,
      min: [0, -9],
      max: [5, 7],
      ...run,
    });
    [2, 7, -5].forEach((truth, at) => expect([...genes, fitness][at]).toBeCloseTo(truth, 1));
  });
});
