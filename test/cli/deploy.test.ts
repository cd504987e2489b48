import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { flexibleModel } from '../support/flexible.js';
import { printed, workspace } from '../support/runs.js';

const { path, wowa } = workspace();
copyFileSync('test/fixtures/model-v2.json', path('model.json'));
// The model is 0.75 of a rising curve of entropy and 0.25 of a falling one of reputation.
writeFileSync(
  path('data.csv'),
  'flagged,entropy,reputation,label\na,8,0,1\nb,0,100,0\nc,-999,50,0\nd,2,0,1\ne,2,100,1\n',
);
const chance = (score) => 1 / (1 + Math.exp(-(8 * score - 5)));

it.concurrent('predict adds the probability, the decision and the reasons', async () => {
  const { stdout } = await wowa('predict', 'model.json', 'data.csv', '--explain');
  expect(stdout.split('\n').slice(0, 5)).toEqual([
    'flagged,score,probability,wowa_flagged,base,part_entropy,part_reputation',
    `a,1,${chance(1)},1,0.3125,0.5625,0.125`,
    `b,0,${chance(0)},0,0.3125,-0.1875,-0.125`,
    `c,0.6875,${chance(0.6875)},1,0.3125,0.375,0`,
    'd,0.625,0.5,1,0.3125,0.1875,0.125',
  ]);
});

it.concurrent(
  "evaluate measures the model's threshold, and saves a copy with another",
  async () => {
    const flags = ['--costs', '1,20', '--metric', 'recall@50%', '--out', 'copy.json', '--json'];
    expect(printed(await wowa('evaluate', 'model.json', 'data.csv', ...flags))).toMatchObject({
      'recall@0.5': 1,
      stored: { value: 0.625, truePositives: 2, falsePositives: 1 },
      threshold: { value: 0.2, truePositives: 3, falsePositives: 1 },
    });
    const [model, copy] = ['model', 'copy'].map((it) =>
      JSON.parse(readFileSync(path(`${it}.json`))),
    );
    expect(copy).toEqual({ ...model, threshold: 0.2 });
  },
);

it.concurrent('train says when its rates are from the training rows only', async () => {
  const flags = ['--backend', 'reference', '--generations', 2, '--recall', '100%'];
  const { stdout } = await wowa('train', 'data.csv', ...flags);
  expect(stdout).toMatch(/recall +1\.0000\n[^]*from the training rows only/);
});

it.concurrent('refuses two goals', async () => {
  const flags = ['--recall', 0.9, '--precision', 0.9];
  const { status, stderr } = await wowa('evaluate', 'model.json', 'data.csv', ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining('cannot be used with')]);
});

it.concurrent('export writes code that scores raw values', async () => {
  await wowa('export', 'model.json', '--to', 'js', '--out', 'model.mjs');
  const { score } = await import(pathToFileURL(path('model.mjs')).href);
  expect([score({ entropy: 8, reputation: '0' }), score({ reputation: 50 })]).toEqual([1, 0.6875]);
});

it.concurrent(
  'predict gives a flexible model one part for each column, and they add up',
  async () => {
    writeFileSync(
      path('flexible.json'),
      JSON.stringify(flexibleModel({ typical: Array(9).fill(0.5) })),
    );
    writeFileSync(path('shops.csv'), 'a,b,kind,shop\n-7,2,malicious,17\n30,,new,4\n');
    const { stdout } = await wowa('predict', 'flexible.json', 'shops.csv', '--explain');
    const [head, ...rows] = stdout.trim().split('\n');
    expect([head, rows.length]).toEqual(['score,base,part_a,part_b,part_kind,part_shop', 2]);
    for (const row of rows) {
      const [score, ...parts] = row.split(',').map(Number);
      expect(parts.reduce((a, b) => a + b)).toBeCloseTo(score, 12);
    }
  },
);
