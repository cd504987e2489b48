// Categories in the library's arrays, in the baselines, and through the command.
import { describe, expect, it } from 'vitest';
import { createReport, crossValidate, plainMean, selectData, train } from 'wowa-gpu';
import { draw, labelOf } from '../support/draw.js';
import { printed, workspace } from '../support/runs.js';
import { tableOf } from '../support/tables.js';

const search = { backend: 'reference', population: 8, generations: 2, seed: 1 };
const ODDS = { ant: 2, bee: -2, cat: 2, dog: -2, eel: 2 };
const rows = draw(400, 'words', (normal, uniform) => {
  const [kind, size] = [Object.keys(ODDS)[Math.floor(5 * uniform())], normal()];
  const signed = uniform() < 0.5;
  const label = labelOf(ODDS[kind] + size + Number(signed), uniform);
  return [uniform() < 0.05 ? null : kind, size, signed, label];
});
const columns = ['kind', 'size', 'signed'];
const options = { ...rows, ...search, columns, flexible: true };

describe('rows that are arrays', () => {
  it('give the model that their table gives', async () => {
    const cells = columns.map((name, at) => [name, rows.data.map((row) => row[at])]);
    const table = await tableOf({ ...Object.fromEntries(cells), label: rows.expected });
    const chosen = selectData(table, { flexible: true });
    const { model } = await train({ ...options, target: 'label' });
    expect(model.toJSON()).toEqual((await train({ ...chosen, ...search })).model.toJSON());
    for (const use of ['predict', 'probability', 'explain'])
      expect(model[use](rows.data)).toEqual(model[use](chosen.data));
    expect(plainMean(model, rows.data)).toEqual(plainMean(model, chosen.data));
    expect(await createReport(model, rows)).toEqual(await createReport(model, chosen));
    expect(rows.data[0][2]).toBeTypeOf('boolean');
  });

  it('hold words only in categories', async () => {
    const named = { ...options, flexible: false, auto: true, categories: ['kind'] };
    await expect(train(named)).rejects.toThrow('data[0][2]');
    const { model } = await train({ ...named, categories: ['kind', 'signed'] });
    expect(model.predict([['ANT', 0, 1]])).toEqual(model.predict([['ant', 0, true]]));
    expect(model.predict([['fox', 0, 1]])).toEqual(model.predict([[-1, 0, 1]]));
    expect(() => model.predict([['ant', 'big', 1]])).toThrow('data[0][1]');
  });

  it('read a number as a word where some words are numbers', async () => {
    const data = rows.data.map(([kind, size]) => [{ ant: 4, bee: 1 }[kind] ?? kind, size]);
    const { model } = await train({ ...options, data, columns: ['kind', 'size'] });
    expect(model.reading[0].words).toEqual(['1', '4', 'cat', 'dog', 'eel']);
    expect(model.predict([[4, 0]])).toEqual(model.predict(Float64Array.of(1, 0)));
  });

  it('go on from a checkpoint', async () => {
    let resume;
    await train({ ...options, onCheckpoint: (bytes) => (resume = bytes) });
    const whole = (await train({ ...options, generations: 4 })).model.toJSON();
    for (const given of [rows, options])
      expect((await train({ ...given, generations: 4, resume })).model.toJSON()).toEqual(whole);
  });

  it('get a notice for a category of rare values', async () => {
    const kinds = [];
    const data = rows.data.map(([, size], row) => [`v${row % 150}`, size]);
    const onNotice = (_, { kind, column }) => kinds.push([kind, column]);
    await train({ ...options, data, columns: undefined, onNotice });
    expect(kinds).toContainEqual(['few-rows', 'x1']);
  });
});

describe('the baselines', () => {
  it.each([
    ['two classes', rows.expected],
    ['a quantity', rows.data.map(([kind, size], row) => (ODDS[kind] ?? 0) + size + (row % 3))],
  ])('do not depend on the numbers of a category, for %s', async (_, expected) => {
    const [one, other] = await Promise.all(
      [
        [1, 2, 3, 4, 5],
        [900, -3, 41, 7, 0],
      ].map((codes) => {
        const numberOf = (kind) => codes[Object.keys(ODDS).indexOf(kind)] ?? NaN;
        const data = rows.data.map(([kind, ...rest]) => [numberOf(kind), ...rest]);
        return crossValidate({ ...options, data, expected, categories: ['kind'], folds: 2 });
      }),
    );
    for (const baseline of ['regression', 'plainMean', 'scaledMean', 'bestInput'])
      expect(one.scores[baseline]).toEqual(other.scores[baseline]);
    expect(one.folds.map(({ bestInput }) => bestInput.column)).toEqual(['kind', 'kind']);
  });

  it("are scikit-learn's regression on a scaled number and indicators", async () => {
    const foldLabels = rows.expected.map((_, row) => row % 2);
    const { scores } = await crossValidate({ ...options, foldLabels });
    // LogisticRegression(tol=1e-10), after StandardScaler and OneHotEncoder, fitted on the odd rows.
    const right = [3.085038, 1.799915, -0.699062, -1.39589, -0.473549, 1.420249];
    right.forEach((odds, at) => expect(scores.regression[2 * at]).toBeCloseTo(odds, 4));
  });
});

describe('the command', () => {
  const { wowa } = workspace();
  const fault = (name) => `${import.meta.dirname}/../fixtures/faults/${name}.csv`;

  it.each([
    ['verdict-words', '--flexible', 0.989],
    ['category-codes', '--auto --categories merchant_code', 0.911],
    ['two-special-codes', '--flexible --max-pairs 1', 0.898],
  ])('learns %s with %s', async (name, flags, auc) => {
    const words = `${flags} --folds 5 --seed 1 --json`.split(' ');
    const { heldOut } = printed(await wowa('train', fault(name), ...words));
    expect(Math.abs(heldOut.auc - auc)).toBeLessThan(0.02);
  });

  it('resumes with the flags that chose the categories', async () => {
    const flags = '--flexible --increasing entropy --seed 1 --json'.split(' ');
    const run = async (...more) => printed(await wowa('train', fault('verdict-words'), ...more));
    await run(...flags, '--generations', 2, '--checkpoint', 'run.bin');
    const resumed = await run('--resume', 'run.bin', '--generations', 4, '--json');
    expect(resumed.model).toEqual((await run(...flags, '--generations', 4)).model);
  });
});
