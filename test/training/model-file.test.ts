import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  assess,
  describeModel,
  exportToPhp,
  InputError,
  modelFromJson,
  readModel,
  wowa,
} from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { documented } from '../support/reference.js';

const kept = readFileSync('test/fixtures/model-v1.json', 'utf8');
const second = readFileSync('test/fixtures/model-v2.json', 'utf8');
const open = (text) => readModel(Buffer.from(text), { name: 'm' });
const changed = (fields) => JSON.stringify({ ...JSON.parse(kept), ...fields });

describe('a model file', () => {
  // The file is never to be changed: it stands for those that users keep.
  it('of version 1 opens, and scores as it did', async () => {
    const model = await open(kept);
    // Prepared, the rows are (1, ½, 0) and (½, ½, ¾). Q(¼) = ⅜, Q(½) = ⅝ and Q(¾) = 13/16.
    const scores = model.predict([
      [8, 100, 100],
      [NaN, NaN, 25],
    ]);
    expect([...scores]).toEqual([0.5 * (5 / 8) + 0.5 * (13 / 16), 0.5 + 0.25 * (3 / 8)]);
    expect(JSON.parse(JSON.stringify(model))).toEqual(JSON.parse(kept));
  });

  it('of version 2 opens, and scores as it did', async () => {
    const model = await open(second);
    // Prepared, the rows are (¼, 1), (¾, ¼) and (1, 0). Q is the straight line, so p weighs them.
    const rows = [
      [1, -5],
      [NaN, 75],
      [Number.MAX_VALUE, 1e9],
    ];
    expect([...model.predict(rows)]).toEqual([0.4375, 0.625, 0.75]);
    expect([...model.probability(rows)]).toEqual(
      [-1.5, 0, 1].map((odds) => 1 / (1 + Math.exp(-odds))),
    );
    expect(describeModel(model).turned).toEqual(['reputation']);
    expect(JSON.parse(JSON.stringify(model))).toEqual(JSON.parse(second));
  });

  it.each([{ na: ['?'] }, { threshold: 0 }, { typical: [0, 0, 0] }])(
    'with %j is written as version 2, which an older release knows to refuse',
    async (part) => {
      expect((await open(changed({ ...part, version: 2 }))).toJSON().version).toBe(2);
    },
  );

  it('without a calibration gives no probabilities', async () => {
    const model = await open(kept);
    expect(() => model.probability([[1, 1, 1]])).toThrow('has no calibration');
  });

  it('opens after an editor has saved it, and with very large numbers', async () => {
    const text = `\ufeff${kept.replace('1000]', '1700000000000000000]').replaceAll('\n', '\r\n')}`;
    expect((await open(text)).preparation.inputs[1].scaling.from[2]).toBe(1.7e18);
  });

  it.each([
    ['', 'm is empty'],
    ['a,b\n1,2\n', 'm is not a model file'],
    ['{"a": 1}', 'm: This is not a model file'],
    [changed({ version: 4, other: 1 }), 'format version 4, from a later release'],
    [changed({ version: '1' }), 'no valid format version'],
    [changed({ kind: 'forest' }), 'kind "forest"'],
    [changed({ w: undefined }), 'damaged. The field "w" is missing'],
    [changed({ w: [1, 1] }), 'damaged. w has 2 weights'],
    [changed({ p: [1, -1, 1] }), 'damaged. p[1] is -1'],
    [changed({ columns: ['a', 'a', 'b'] }), 'different names'],
    [changed({ extra: 1 }), 'Unknown field "extra"'],
    [kept.replace('[0, 8]', '[8, 0]'), 'rising numbers'],
    [kept.replace('"fill": 4, ', ''), 'right steps'],
    [second.replace('0.5, 0.5, 1]', '0.5, 0.4, 1]'), 'only rise or only fall'],
    [second.replace('"slope": 8', '"slope": -8'), 'must be above 0'],
    [second.replace('[0.25, 0.5]', '[0.25]'), 'one value for each input'],
    [kept.replace('"mean"', '"learn"'), 'right steps'],
    ['a:1:{i:0;i:1;}', 'lacks weights_w'],
  ])('is refused clearly, %#', async (text, message) => {
    await expect(open(text)).rejects.toThrow(message);
  });

  it('is refused wherever it is cut', async () => {
    for (let length = 0; length < kept.trim().length; length++) {
      await expect(open(kept.slice(0, length))).rejects.toThrow(InputError);
    }
  });
});

describe('PHP', () => {
  const modelOf = (w, p, fields) =>
    modelFromJson({
      format: 'wowa-gpu/model',
      version: 1,
      kind: 'wowa',
      interpolation: 'torra',
      w,
      p,
      columns: w.map((_, at) => `c${at}`),
      ...fields,
    });

  it('solutions give the distance that wowa-training documents', async () => {
    const model = await readModel(readFileSync('test/fixtures/solution.ser'));
    const { distance } = assess(model.predict(documented.data), documented.expected);
    expect(distance).toBeCloseTo(documented.distance, 12);
  });

  it('gets no rank weight near 0, and scores that stay close, with zeros in w and p', async () => {
    const property = fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 1, max: 16 }),
      async (seed, n) => {
        const random = randomStream(seed);
        const draw = () =>
          Array.from({ length: n }, () => (random() < 0.4 ? 0 : 0.01 + random())).with(
            Math.floor(random() * n),
            1,
          );
        const [w, p] = [draw(), draw()];
        const exported = exportToPhp(modelOf(w, p));
        const values = w.map(() => random());
        expect(Math.min(...exported.w)).toBeGreaterThan(0.9999e-6);
        expect(Math.abs(wowa(exported.w, exported.p, values) - wowa(w, p, values))).toBeLessThan(
          n * 1e-6,
        );
        expect(await open(exported.solution)).toMatchObject({ w: exported.w, p: exported.p });
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each([0, 1e-12, 1e-7])('keeps a weight of %d in p on its side of a step', (tiny) => {
    const [w, p] = [
      [0.6, 0, 0.4],
      [tiny, 0.5, 0.5],
    ];
    const exported = exportToPhp(modelOf(w, p));
    expect(wowa(exported.w, exported.p, [1, 0, 0])).toBeCloseTo(tiny === 0 ? 0 : 0.3, 4);
    expect(exported.shift).toBeLessThan(1e-5);
  });

  it('reports a shift that it cannot avoid', () => {
    const [w, p] = [
      [0.5, 1e-8, 0, 0.5],
      [1e-9, 0.3, 0.3, 0.4],
    ];
    const exported = exportToPhp(modelOf(w, p));
    const moved = Math.abs(wowa(exported.w, exported.p, [1, 0, 0, 0]) - wowa(w, p, [1, 0, 0, 0]));
    expect(moved).toBeGreaterThan(0.01);
    expect(exported.shift).toBeCloseTo(moved, 4);
  });

  it('is refused a model that it would score differently', async () => {
    expect(() => exportToPhp(modelOf([1], [1], { interpolation: 'linear' }))).toThrow(
      'only the interpolation torra',
    );
    const scaled = await open(changed({ interpolation: 'torra' }));
    expect(() => exportToPhp(scaled)).toThrow('scales or inverts');
  });
});
