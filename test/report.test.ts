import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  assess,
  createReport,
  drawReport,
  InputError,
  parseRules,
  train,
  trainAndValidate,
} from 'wowa-gpu';
import { linearAxis, logAxis } from '../src/report/draw/axes.js';
import { percent, short } from '../src/report/draw/format.js';
import { readRanks } from '../src/report/draw/merging.js';
import { sum } from '../src/support/arrays.js';
import { normal, randomStream } from '../src/support/random.js';
import { mean } from './support/definitions.js';
import { workspace } from './support/runs.js';

const random = randomStream(1, 'report');
const expected = Array.from({ length: 400 }, (_, row) => Number(row % 4 === 0));
const data = expected.map((label) => [1.5, 1, -1].map((signal) => signal * label + normal(random)));
const rows = { data, expected };
const search = { backend: 'reference', population: 12, generations: 3, polish: false, seed: 1 };
const [plain, auto] = await Promise.all(
  [{}, { auto: true }].map((more) => trainAndValidate({ ...rows, ...search, ...more })),
);

const textOf = (html) => html.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');
const sectionsOf = (report) =>
  Object.fromEntries(drawReport(report).sections.map(({ id, html }) => [id, textOf(html)]));
const areaOf = (curve) =>
  sum(curve.slice(1).map(([x, y], at) => ((x - curve[at][0]) * (y + curve[at][1])) / 2));

describe('a report of a run with folds', () => {
  it('begins with the verdict and the held-out figures, and ends with the run', async () => {
    const report = await createReport(auto, rows, { notices: ['Mind this.'], command: 'wowa x' });
    const sections = sectionsOf(report);
    const { verdict, heldOut, intervals } = auto.validation;
    expect(Object.keys(sections).join()).toBe(
      'verdict,curves,threshold,inputs,merging,notices,about',
    );
    expect(sections.verdict.trim().startsWith(verdict)).toBe(true);
    for (const key of ['model', ...auto.validation.baselines]) {
      const { value, low, high } = intervals[key];
      expect(sections.verdict).toContain(
        `${value.toFixed(4)} ${low.toFixed(4)} to ${high.toFixed(4)}`,
      );
    }
    expect(intervals.regression.value).toBe(heldOut.regression.auc);
    expect(sections.verdict).toContain(heldOut.logLoss.toFixed(4));
    expect(sections.curves).toContain('Calibration');
    expect(sections.inputs).toContain('Turned round: x3');
    expect(sections.about).toContain('wowa x');
    expect(drawReport(JSON.parse(JSON.stringify(report)))).toEqual(drawReport(report));
  });

  it("pools the folds' probabilities, and otherwise averages their curves", async () => {
    const [averaged, pooled] = await Promise.all(
      [plain, auto].map((run) => createReport(run, rows)),
    );
    const { heldOut } = plain.validation;
    for (const [name, curve] of Object.entries(averaged.contents.curves.roc)) {
      expect(areaOf(curve)).toBeCloseTo((heldOut[name] ?? heldOut).auc, 3);
    }
    const { auc } = assess(auto.validation.scores.probability, expected);
    expect(areaOf(pooled.contents.curves.roc.model)).toBeCloseTo(auc, 3);
  });

  it("counts each threshold on the held-out rows' probabilities", async () => {
    const { threshold, thresholds } = await createReport(auto, rows);
    const { probability: all } = auto.validation.scores;
    expect([thresholds[0].recall, thresholds.at(-1).falsePositiveRate]).toEqual([0, 1]);
    for (const { probability, truePositives, falsePositives, basis } of [
      threshold,
      ...thresholds,
    ]) {
      const flagged = expected.filter((_, row) => all[row] >= probability);
      expect([basis, truePositives, falsePositives]).toEqual([
        'held-out',
        sum(flagged),
        flagged.length - sum(flagged),
      ]);
    }
  });

  it("gives a stored threshold the folds' own counts, and says when counts are from training", async () => {
    const run = await trainAndValidate({ ...rows, ...search, threshold: { recall: 0.8 } });
    expect((await createReport(run, rows)).threshold).toMatchObject({
      ...run.validation.heldOut.decisions,
      value: run.model.threshold,
      origin: 'stored',
    });
    const { threshold } = sectionsOf(await createReport(plain, rows));
    expect(threshold).toContain('only from the training rows');
  });

  it("draws each curve over its input's own range", async () => {
    const { inputs } = (await createReport(auto, rows)).contents;
    inputs.forEach(({ curve }, input) => {
      const column = data.map((row) => row[input]);
      expect(curve[0][0]).toBeGreaterThanOrEqual(Math.min(...column));
      expect(curve.at(-1)[0]).toBeLessThanOrEqual(Math.max(...column));
    });
  });

  it('bins the probabilities so that each bin has its share of positives', async () => {
    const { fit } = (await createReport(auto, rows)).contents;
    const { probability } = auto.validation.scores;
    const lowest = [...expected.keys()].filter((row) => probability[row] < 0.1);
    expect(fit.model[0].value).toBeCloseTo(mean(lowest.map((row) => expected[row])), 12);
    expect(fit.model[0].predicted).toBeCloseTo(mean(lowest.map((row) => probability[row])), 12);
  });

  it('gives the error of a numeric target for one row', async () => {
    const numeric = { data, expected: data.map(([a, b]) => a + b + normal(random)) };
    const run = await trainAndValidate({ ...numeric, ...search });
    const report = await createReport(run, numeric);
    const errors = numeric.expected.map(
      (it, row) => (it - run.validation.scores.regression[row]) ** 2,
    );
    expect(report.contents.standings[1].value).toBeCloseTo(Math.sqrt(mean(errors)), 2);
    expect(Object.keys(sectionsOf(report)).join()).toBe('verdict,curves,inputs,merging,about');
  });
});

it('a report without folds gives no verdict, and says that its figures are from training', async () => {
  const run = await train({ ...rows, ...search, model: 'rules' });
  const { verdict, curves, threshold, merging } = sectionsOf(await createReport(run, rows));
  expect(verdict).toContain(run.fitness.toFixed(4));
  for (const text of [verdict, curves, threshold])
    expect(text).toContain('only from the training rows');
  expect(merging).toContain('The first rule that a row meets');
});

it('a report finds the direction and the share of each input of a model without weights', async () => {
  const text = 'x1 > 0 → 1\nx3 > 0 → 0\notherwise → 0.5';
  const { inputs } = (await createReport(parseRules(text, ['x1', 'x2', 'x3']), rows)).contents;
  expect([inputs[0].effect, inputs[1].weight, inputs[2].effect]).toEqual(['raises', 0, 'lowers']);
  expect(inputs[0].weight).toBeGreaterThan(0.6);
});

describe('a report of a model on other rows', () => {
  it.each([400, 52_000])("has the AUC of %i rows, and about DeLong's interval", async (length) => {
    const labels = Array.from({ length }, (_, row) => Number(row % (length / 200) === 0));
    const scores = labels.map((label) => label + normal(random));
    const [positives, negatives] = [1, 0].map((it) =>
      scores.filter((_, row) => labels[row] === it),
    );
    const spread = (own, others) => {
      const places = own.map(
        (score) => others.filter((other) => score > other).length / others.length,
      );
      const centre = mean(places);
      return mean(places.map((place) => (place - centre) ** 2)) / (own.length - 1);
    };
    const margin = 1.96 * Math.sqrt(spread(positives, negatives) + spread(negatives, positives));
    const given = { data: Float64Array.from(scores), expected: labels };
    const { model } = await train({ ...search, data: [[0], [1]], expected: [0, 1] });
    const [{ value, interval }] = (await createReport(model, given)).contents.standings;
    expect(value).toBe(assess(scores, labels).auc);
    // Twenty blocks estimate a standard error to within about 16%.
    expect(Math.abs(Math.log((interval.high - value) / margin))).toBeLessThan(0.4);
  });

  it('does not let the regression see the rows that it scores', async () => {
    const noise = { data: data.map(() => Array.from({ length: 40 }, random)), expected };
    const { model } = await train({ ...noise, ...search });
    // On its own training rows, it would have about 0.7.
    expect((await createReport(model, noise)).contents.standings[1].value).toBeLessThan(0.6);
  });

  it.each([
    ['two rows', [0, 1]],
    ['one class', [1, 2, 3]],
    ['one row', [0]],
  ])('copes with %s', async (_, some) => {
    const few = { data: some.map((row) => data[row]), expected: some.map((row) => expected[row]) };
    const { sections } = drawReport(await createReport(auto.model, few, { mistakes: 5 }));
    expect(sections.map(({ html }) => html).join()).not.toMatch(/NaN|Infinity|undefined/);
  });
});

it('a report holds rows only on request', async () => {
  const marked = { data: data.with(1, [7.654, 8.765, -9.876]), expected };
  const pageOf = async (options) =>
    drawReport(await createReport(auto.model, marked, options)).html;
  expect(JSON.stringify(await createReport(auto.model, marked))).not.toContain('7.654');
  expect(await pageOf()).not.toContain('7.654');
  expect(textOf(await pageOf({ mistakes: 2 }))).toMatch(/ 2 0 .* x1 = 7\.654 /);
});

it.each([
  [() => createReport({}, rows), 'A report needs a model, or the result of a training run.'],
  [
    () => createReport(plain, { data: data.slice(1), expected: expected.slice(1) }),
    'The run had 400 rows, and the report was given 399 rows. For other rows, give it the model alone.',
  ],
  [
    () => createReport(plain.model, { data: [[1]], expected: [1] }),
    'The rows have 1 input, and the model takes 3.',
  ],
])('a report refuses what does not fit: case %#', async (make, message) => {
  await expect(make()).rejects.toThrow(new InputError(message));
});

it.each([
  [[1, 0, 0, 0], 'One strong input is enough'],
  [[0.4, 0.3, 0.2, 0.1], 'A few strong inputs'],
  [[0.26, 0.24, 0.25, 0.25], 'simply add up'],
  [[0, 0.5, 0.5, 0], 'The majority decides'],
  [[0.5, 0, 0, 0.5], 'The extremes decide'],
  [[0.1, 0.2, 0.3, 0.4], 'Several inputs must agree'],
  [[0, 0, 0, 1], 'Nearly all inputs must agree'],
])('w = %j reads as "%s"', (w, words) => {
  expect(readRanks(w)).toContain(words);
});

it('numbers are short, and no share is rounded to none or all', () => {
  expect([0.1 + 0.2, -12345.678, 1.234e-9].map((it) => short(it))).toEqual([
    '0.3',
    '−12,346',
    '1.23e−9',
  ]);
  expect([0, 0.00012, 0.5, 0.99996, 1].map(percent).join()).toBe('0%,0.012%,50.0%,99.996%,100%');
  const labels = ({ ticks }) => ticks.map(([, label]) => label).join(' ');
  expect(labels(linearAxis(1000.1, 1000.5))).toBe('1000.1 1000.2 1000.3 1000.4 1000.5');
  expect(labels(logAxis(1e-300, 1, 3))).toBe('1e−300 1e−200 1e−100 1');
});

describe('--report', () => {
  const { wowa, writeCsv, path } = workspace();
  writeCsv('my data.csv', { data: Float64Array.from(data.flat()), expected });
  const quick = ['--population', 12, '--generations', 2, '--backend', 'reference'];
  const read = (name) => readFileSync(path(name), 'utf8');

  it('shows the precision of no flags as undefined, as the command does', async () => {
    const flags = ['--threshold', 1e9, '--report', 'none.html'];
    const { stdout } = await wowa('train', 'my data.csv', ...quick, ...flags);
    expect(stdout).toMatch(/precision +undefined/);
    expect(textOf(read('none.html'))).toContain('Precision undefined');
  });

  it("gives the file's digest, the notices, and a command that repeats the run", async () => {
    const args = ['train', 'my data.csv', ...quick, '--out', 'm.json', '--report', 'a.html'];
    const { stdout, stderr } = await wowa(...args);
    const page = textOf(read('a.html')).replaceAll('&#39;', "'").replaceAll('&#34;', '"');
    expect(page).toContain(createHash('sha256').update(read('my data.csv')).digest('hex'));
    expect(page).toContain(/^note: (.*)/.exec(stderr)[1]);
    expect(page).not.toContain('Saved');
    const seed = /^seed +(\d+)/m.exec(stdout)[1];
    expect(page).toContain(`wowa train 'my data.csv' ${args.slice(2).join(' ')} --seed ${seed}`);

    const evaluated = await wowa(
      'evaluate',
      'm.json',
      'my data.csv',
      '--report',
      'b.html',
      '--json',
      '--false-positive-rate',
      0.1,
    );
    const { auc, threshold, data: inputs } = JSON.parse(evaluated.stdout);
    expect(inputs).toBeUndefined();
    expect(textOf(read('b.html'))).toMatch(
      new RegExp(
        `On these rows.* ${auc.toFixed(4)} .*at least [\\d.]{1,7} .* ${threshold.truePositives} caught`,
      ),
    );
  });

  it.each([
    [['--report', 'my data.csv'], 'it is an input of this command'],
    [['--report', 'x', '--out', 'x'], 'cannot both be saved'],
    [['--report-rows', 3], '--report-rows needs the option --report'],
    [['--report', 'x', '--report-rows', 501], 'from 0 to 500'],
  ])('is refused before any training with %j', async (flags, message) => {
    const { status, stdout, stderr } = await wowa('train', 'my data.csv', ...flags);
    expect([status > 0, stdout]).toEqual([true, '']);
    expect(stderr).toContain(message);
  });
});

describe('a report without the rows for a verdict', () => {
  it.each([
    [0, 'False alarms'],
    [1, 'Missed'],
  ])('counts the mistakes on rows that are all %i', async (label, name) => {
    const own = data.filter((_, row) => expected[row] === label);
    const model = auto.model.withThreshold(0.5);
    const wrong = model.predict(own).filter((score) => Number(score >= 0.5) !== label).length;
    const sections = sectionsOf(
      await createReport(model, { data: own, expected: own.map(() => label) }),
    );
    expect(sections.verdict).toContain(`${name}: ${wrong} of ${own.length}`);
    expect(Object.values(sections).join()).not.toMatch(/regression|RMSE|NaN/);
  });

  it('says how many of the folds were finished, and compares nothing', async () => {
    const stopper = new AbortController();
    const onGeneration = ({ fold }) => fold === 3 && stopper.abort();
    const run = await trainAndValidate({
      ...rows,
      ...search,
      signal: stopper.signal,
      onGeneration,
    });
    expect(run.validation.differences).toEqual([]);
    expect(sectionsOf(await createReport(run, rows)).verdict).toMatch(
      /no verdict, since only 3 of the 5 folds were finished.*split into 5 folds/,
    );
  });
});
