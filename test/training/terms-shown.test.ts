import { describe, expect, it } from 'vitest';
import {
  createReport,
  describeModel,
  drawReport,
  exportToPhp,
  modelFromJson,
  train,
} from 'wowa-gpu';
import { Trainer, TrainerParameters, SolutionAUC } from '../../src/classic/index.js';
import { sum } from '../../src/support/arrays.js';
import { stabilityOf } from '../../src/training/validation/stability.js';
import { termRanges } from '../../src/wording/terms.js';
import { FLEXIBLE_COLUMNS, flexibleModel, TERMS } from '../support/flexible.js';
import { flexibleRows } from '../support/flexible-rows.js';
import { modelOf } from '../support/models.js';

const typical = Array(TERMS).fill(0.5);
const OPTIONS = {
  flexible: true,
  categories: ['shop'],
  columns: FLEXIBLE_COLUMNS,
  seed: 1,
  backend: 'cpu',
};
const ROWS = flexibleRows(1000);
const { model: learned } = await train({ ...ROWS, ...OPTIONS });

/** The model with only these of its pairs, and even weights for those that are not given. */
function withPairs(model, chosen, weights = []) {
  const file = model.toJSON();
  const p = [...file.columns.map(() => 0.1), ...chosen.map((_, at) => weights[at] ?? 0.1)];
  const pairs = chosen.map((at) => file.preparation.pairs[at]);
  return modelFromJson({
    ...file,
    typical: undefined,
    p,
    w: p,
    preparation: { ...file.preparation, pairs },
  });
}

describe('the line of a term', () => {
  it('says each shape in the units of its inputs', () => {
    const { terms } = describeModel(flexibleModel({ typical }));
    expect(terms.map(({ name, line }) => [name, line])).toEqual([
      ['a', 'rises up to 12, then falls; special codes (raises: -7, 0.61; lowers: -8)'],
      ['b', 'falls'],
      ['kind', 'raises: malicious, True; lowers: Benign, 3, 0.30000000000000004'],
      ['shop', 'raises: 17; lowers: 1'],
      [
        'a > 0.25 & b < 3',
        'raises the score where a is above 0.25 (fully at 0.4) and b is below 3 (fully at 1)',
      ],
      [
        'a < 12 & b < 3',
        'lowers the score where a is below 12 (fully at 2) and b is below 3 (fully at 1)',
      ],
      ['kind & shop', 'raises the score where kind is malicious and shop is one of (1, 17)'],
      ['a × b', 'raises the score where a is above 2 and b above 1, or both are below'],
      ['a vs b', 'raises the score where a ranks higher than b'],
    ]);
  });

  it.each([
    [[0, 1, 1, 2], 'rises'],
    [[0, 1, 0.99, 2], 'mostly rises'],
    [[1, 0, 0, 1], 'falls until 10, then rises'],
    [[0, 1, 0, 1], 'rises up to 10, falls until 20, then rises'],
    [[0, 1, 0, 1, 0, 1, 0], 'rises up to 10, falls until 20, then turns 3 more times'],
    [[1, 1], 'level'],
  ])('says of the heights %j: %s', (to, line) => {
    const inputs = [{ scaling: { from: to.map((_, at) => 10 * at), to } }];
    const preparation = { missing: 'error', scale: 'curve', inputs };
    const model = modelOf(['a'], {
      version: 3,
      kind: 'wowa',
      interpolation: 'torra',
      w: [1],
      p: [1],
      preparation,
    });
    expect(describeModel(model).terms[0].line).toBe(line);
  });

  it('promises nothing about the score of a formula', () => {
    const { terms } = describeModel(
      flexibleModel({ kind: 'tree', definitions: [], main: 'sub x1 x9' }),
    );
    expect(terms.at(-1).line).toBe('is higher where a ranks higher than b');
    expect(terms[3].line).toBe('high: 17; low: 1');
  });

  it("restates a rule's conditions where it can", () => {
    const when = [
      [1, '>', 0.45],
      [2, '>', 0.6],
      [3, '<=', 0.5],
      [7, '>', 0.2],
    ];
    const rules = [
      { when: when.map(([input, is, threshold]) => ({ input, is, threshold })), score: 1 },
    ];
    const { lines } = describeModel(flexibleModel({ kind: 'rules', rules, otherwise: 0 }));
    expect(lines[0]).toMatch(
      /^b < 1.5 and kind is one of \(malicious, True\) and shop is none of \(17\) and worth of "a × b" > 0.2\d* → 1$/,
    );
  });
});

describe('reasons', () => {
  it('have one part for each column, and add up', () => {
    const rows = [...ROWS.data.slice(0, 50), [NaN, 1e9, NaN, 77]];
    for (const model of [learned, flexibleModel({ typical })]) {
      const scores = model.predict(rows);
      model.explain(rows).forEach(({ base, parts }, row) => {
        expect(parts).toHaveLength(4);
        expect(base + sum(parts)).toBeCloseTo(scores[row], 12);
      });
    }
  });

  it('leave a column at its typical value out of a pair', () => {
    const side = { scaling: { from: [0, 1], to: [0, 1] } };
    const pair = {
      columns: [0, 1],
      sides: [side, side],
      join: 'product',
      ...side,
      typical: [0.5, 0.5],
    };
    const model = modelOf(['a', 'b'], {
      version: 3,
      kind: 'wowa',
      interpolation: 'linear',
      w: [1, 1, 1],
      p: [0, 0, 1],
      typical: [0.5, 0.5, 0.25],
      preparation: { missing: 'error', scale: 'curve', inputs: [side, side], pairs: [pair] },
    });
    // The Shapley values of a · b, from (0.5, 0.5).
    const parts = model
      .explain([
        [0.9, 0.5],
        [1, 0.7],
      ])
      .map((it) => it.parts);
    expect(parts).toEqual(
      [
        [0.2, 0],
        [0.3, 0.15],
      ].map((row) => row.map((it) => expect.closeTo(it, 12))),
    );
  });

  it('are measured from typical sides, which a trained model keeps in its file', () => {
    const { pairs } = modelFromJson(JSON.parse(JSON.stringify(learned))).preparation;
    expect(pairs.length).toBeGreaterThan(0);
    for (const pair of pairs) expect(pair.typical).toHaveLength(2);
  });
});

it("matches the folds' pairs by their inputs, wherever they stand", () => {
  const whole = flexibleModel();
  const folds = [
    withPairs(whole, [2, 0], [0.2, 0.4]),
    withPairs(whole, [1, 3, 2], [0.1, 0.2, 0.3]),
    withPairs(whole, []),
  ];
  const stability = stabilityOf(folds);
  expect(stability.p).toHaveLength(4);
  expect(stability.w).toBeUndefined();
  const ranges = termRanges(
    describeModel(withPairs(whole, [4, 2, 0, 1], [0.2, 0.1, 0.3, 0.05])),
    stability,
  );
  expect(
    ranges.slice(4).map(({ folds: count, highest }) => [count, Number(highest.toFixed(6))]),
  ).toEqual([
    [1, 0.1],
    [2, 0.3],
    [2, 0.4],
    [0, 0],
  ]);
});

it('starts from a model with other pairs, or says which it lacks', async () => {
  const quick = { ...ROWS, ...OPTIONS, generations: 2 };
  const { model: plain } = await train({ ...quick, maxPairs: 0, from: learned });
  expect(plain.p).toHaveLength(4);
  const { model: paired } = await train({ ...quick, from: plain });
  expect(paired.p).toHaveLength(learned.p.length);
  const { w: _w, p: _p, interpolation: _interpolation, ...file } = learned.toJSON();
  const formula = (main) => modelFromJson({ ...file, kind: 'tree', definitions: [], main });
  const options = { ...quick, maxPairs: 0, model: { kind: 'tree', definitions: [] } };
  await expect(train({ ...options, from: formula('add x1 x5') })).rejects.toThrow(
    /reads the pair a . b/,
  );
  expect((await train({ ...options, from: formula('add x1 x4') })).model.kind).toBe('tree');
});

it('draws each shape in the report, with words as text', async () => {
  const words = ['<b>x</b>', 'y', 'z', 'other'];
  const data = ROWS.data.map(([a, b, c, shop]) => [40 * a, 3 * b, Math.floor(c), shop]);
  const report = await createReport(
    flexibleModel({ typical }, { words }),
    { ...ROWS, data },
    { mistakes: 20 },
  );
  const { inputs } = report.contents;
  expect(inputs[0].worths.values).toEqual([
    ['-7', 0.9],
    ['0.61', 0.6],
    ['-8', 0.1],
  ]);
  expect(inputs[6].map.axes.map(({ values }) => values)).toEqual([
    ['<b>x</b> +1', 'y'],
    ['2', '1 +1'],
  ]);
  expect(inputs[6].map.leads.flat()).toEqual([0, 0, 0, 0.6].map((it) => expect.closeTo(it, 12)));
  const page = drawReport(report).html;
  expect(page.match(/aria-label="The map of/g)).toHaveLength(5);
  expect(page).not.toMatch(/<b>x|NaN|undefined/);
});

it("is refused by PHP's format and by the classic trainer", () => {
  expect(() => exportToPhp(learned)).toThrow('learned curves, categories or pairs');
  const parameters = new TrainerParameters(
    null,
    100,
    60,
    15,
    TrainerParameters.SELECTION_METHOD_RWS,
    100,
    'RANDOM',
  );
  expect(() => new Trainer(parameters, new SolutionAUC(4), { flexible: true })).toThrow('flexible');
});
