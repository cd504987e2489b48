// Whatever a model may do to its inputs, its baselines may too.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  createReport,
  crossValidate,
  drawReport,
  plainMean,
  selectData,
  train,
  trainAndValidate,
} from 'wowa-gpu';
import { aucByPairs, mean } from '../support/definitions.js';
import { draw, labelOf } from '../support/draw.js';
import { workspace } from '../support/runs.js';
import { read } from '../support/tables.js';

const search = {
  backend: 'reference',
  population: 8,
  generations: 2,
  polish: false,
  seed: 1,
  auto: true,
};

describe('where the raw inputs differ in scale and direction', async () => {
  const file = `${import.meta.dirname}/../fixtures/faults/straw-mean.csv`;
  const rows = selectData(await read(readFileSync(file)));
  const run = await trainAndValidate({ ...rows, ...search });
  const { wowa } = workspace();

  it('the verdict is against their scaled mean, and the plain one keeps its figures', () => {
    const { heldOut, differences, baselines, verdict } = run.validation;
    expect(heldOut.scaledMean.auc).toBeCloseTo(0.93, 1);
    expect(heldOut.plainMean.auc).toBeCloseTo(0.22, 2);
    expect(differences.map((it) => it.baseline).join()).toBe(
      'regression,plainMean,bestInput,scaledMean',
    );
    expect(baselines.join()).toBe('regression,scaledMean,bestInput');
    expect(verdict).toMatch(/too close to .*the scaled mean/);
  });

  it('the report and the command show that one', async () => {
    const { stdout } = await wowa(
      'train',
      file,
      '--auto',
      '--folds',
      5,
      '--generations',
      2,
      '--seed',
      1,
    );
    for (const text of [stdout, drawReport(await createReport(run, rows)).html]) {
      expect(text).toMatch(/too close to [^.]*the scaled mean/);
      expect(text).not.toMatch(/plain mean/i);
    }
  });
});

it('a report on new rows has a scaled mean as good as one that knows the scales', async () => {
  const [known, fresh] = [1, 2].map((seed) =>
    draw(600, seed, (normal, uniform) => {
      const [a, b] = [normal(), normal()];
      return [a, 50 - 1000 * b, labelOf(a + b, uniform)];
    }),
  );
  const { model } = await train({ ...known, ...search });
  const { contender, value } = (await createReport(model, fresh)).contents.standings[2];
  expect(contender).toBe('scaledMean');
  expect(value).toBeCloseTo(
    aucByPairs(
      fresh.data.map(([a, b]) => a - b / 1000),
      fresh.expected,
    ),
    2,
  );
});

it("for a numeric target, the scaled mean and the best input are in the target's units", async () => {
  const rows = draw(1000, 1, (normal) => {
    const [a, b] = [normal(), normal()];
    return [a / 100, 50 - 1000 * b, 7 + 2 * a + 3 * b + normal()];
  });
  const { heldOut, folds } = await crossValidate({ ...rows, ...search });
  const variance = ({ distance }) => distance ** 2 / 200;
  // An even mean misses half of a and of b, and b alone misses 2a.
  expect(variance(heldOut.scaledMean) / 1.5).toBeCloseTo(1, 0.7);
  expect(variance(heldOut.bestInput) / 5).toBeCloseTo(1, 0.7);
  expect(folds[0].bestInput).toMatchObject({ column: 'x2', turned: true });
});

it.each(['learn', 'mean', 'zero', 'drop'])(
  "with missing %s, a row's plain mean is its own",
  async (missing) => {
    const rows = draw(200, 1, (normal, uniform) => {
      const [a, b] = [normal(), normal()];
      return [10 + a, b, labelOf(2 * a + b, uniform)];
    });
    const { model } = await train({ ...rows, ...search, missing });
    const given = [
      [NaN, 1],
      [Infinity, 1],
      [-Infinity, 1],
      [100, 3],
      [-5, 1],
    ];
    const together = [...plainMean(model, given)];
    expect(together).toEqual(given.map((row) => plainMean(model, [row])[0]));
    const usual = { learn: 10, mean: mean(rows.data.map(([a]) => a)), zero: 0, drop: NaN }[missing];
    expect(Math.round(2 * together[0] - 1)).toBe(Math.round(usual));
    expect(together[1]).toBeGreaterThan(together[2]);
    expect(together.slice(3)).toEqual([51.5, -2]);
  },
);
