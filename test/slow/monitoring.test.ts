import { describe, expect, test } from 'vitest';
import { train } from '../../src/index.js';
import { normal, randomStream } from '../../src/support/random.js';
import { profileOf } from '../../src/training/monitor/create.js';
import { withFields } from '../../src/training/model/model.js';
import { draw, MARGINS, monitored, profiled, type Sample } from '../support/monitoring.js';

const KINDS = Object.values(MARGINS);
const mixed = (inputs: number, first = 0) =>
  Array.from({ length: inputs }, (_, input) => KINDS[(first + input) % KINDS.length]);

/** The share of files for which `holds`. Each has a model of its own, from a sample of its own. */
function shareOf(files: number, holds: (file: number) => boolean) {
  return Array.from({ length: files }, (_, file) => holds(file)).filter(Boolean).length / files;
}

function alarms(trained: number, rows: number, inputs: number, files: number, shift = 0) {
  const random = randomStream(1, trained, rows, inputs, shift);
  return shareOf(files, (file) => {
    const margins = mixed(inputs, file);
    const model = profiled(draw(margins, trained, random));
    return monitored(model, draw(margins, rows, random, shift)).changed;
  });
}

describe('at most 2% of unchanged files raise an alarm', () => {
  test.each([
    [20, 5, 1, 1000],
    [20, 2000, 8, 400],
    [200, 5, 8, 1000],
    [200, 30, 2, 1000],
    [200, 200, 1, 1000],
    [200, 200, 8, 500],
    [200, 20_000, 2, 200],
    [5000, 5, 3, 300],
    [2000, 2000, 3, 200],
    [100, 5, 256, 100],
    [200, 200, 256, 100],
  ])('trained on %i rows, with %i rows of %i inputs', (trained, rows, inputs, files) => {
    const share = alarms(trained, rows, inputs, files);
    expect(share).toBeLessThanOrEqual(0.02);
  });

  test('with a million rows, against which only the noise of the profile is left', () => {
    const random = randomStream(2);
    const today = draw(KINDS, 1e6, random);
    const share = shareOf(64, (file) => {
      const input = file % KINDS.length;
      const trained = draw([KINDS[input]], [30, 300, 3000, 60_000][(file >> 3) % 4], random);
      const model = profiled(trained);
      return monitored(model, { ...today, columns: [today.columns[input]] }).inputs[0].changed;
    });
    expect(share).toBeLessThanOrEqual(0.02);
  });

  test('where the rows of a group are alike', () => {
    const random = randomStream(3);
    const grouped = (groups: number): Sample => {
      const levels = Array.from({ length: groups }, () => normal(random));
      const scores = Float64Array.from(
        { length: groups * 40 },
        (_, row) => levels[Math.floor(row / 40)] + 0.5 * normal(random),
      );
      return { columns: [scores], scores };
    };
    const share = shareOf(300, (file) => {
      const trained = grouped(50);
      const { scores } = trained;
      const groups = scores.map((_, row) => Math.floor(row / 40));
      const rows = { rows: scores.length, inputs: 1, values: scores, expected: scores, groups };
      const plain = profiled(trained);
      const model = withFields(plain, { profile: profileOf(plain, rows, scores) });
      return monitored(model, grouped([1, 5, 50][file % 3])).changed;
    });
    expect(share).toBeLessThanOrEqual(0.02);
  });

  test('with models that were fitted to the profiled rows, and a threshold too', async () => {
    const random = randomStream(4);
    const rowsOf = ({ columns, scores }: Sample) =>
      Array.from(scores, (_, row) => columns.map((column) => column[row]));
    let raised = 0;
    for (let run = 0; run < 12; run++) {
      const [rows, inputs] = [
        [60, 3],
        [60, 24],
        [320, 16],
      ][run % 3];
      const margins = mixed(inputs, run);
      const trained = draw(margins, rows, random);
      const expected = trained.scores.map((score) => Number(score + normal(random) > 0.7));
      const { model } = await train({
        data: rowsOf(trained),
        expected,
        auto: true,
        threshold: 'f1',
        backend: 'cpu',
        generations: 10,
        seed: run,
      });
      for (let file = 0; file < 20; file++) {
        const today = draw(margins, [5, 50, 500, 2000][file % 4], random);
        raised += +monitored(model, { ...today, scores: model.predict(rowsOf(today)) }).changed;
      }
    }
    expect(raised / 240).toBeLessThanOrEqual(0.02);
  });
});

test('a shift of a tenth of a deviation raises no alarm, however certain it is', () => {
  // Between samples of these sizes, it is some 20 standard errors.
  expect(alarms(50_000, 200_000, 1, 16, 0.1)).toBe(0);
  expect(alarms(50_000, 1e6, 2, 1, 0.1)).toBe(0);
});

describe('power', () => {
  test.each([
    [1, 500, 50, 8, 0.95],
    [0.6, 200, 200, 2, 0.9],
    [0.5, 1000, 1000, 8, 0.98],
    [0.4, 5000, 5000, 2, 0.98],
    [1, 200, 200, 64, 0.98],
  ])(
    'a shift of %f deviations, from %i rows to %i, among %i inputs',
    (shift, trained, rows, inputs, least) => {
      const random = randomStream(5, shift, inputs);
      const share = shareOf(100, (file) => {
        const margins = [KINDS[file % 4], ...mixed(inputs - 1)];
        const model = profiled(draw(margins, trained, random));
        const [first] = monitored(model, draw(margins, rows, random, shift)).inputs;
        return first.changed && first.column === 'x1';
      });
      expect(share).toBeGreaterThanOrEqual(least);
    },
  );

  test.each([
    ['empty', 5, () => NaN],
    ['constant', 5, () => 0],
    ['unit', 50, (value: number) => value * 100],
    ['unit', 50, (value: number) => value / 1000],
    ['new-code', 200, (value: number, row: number) => (row % 8 ? value : -999)],
    ['new-code', 200, (value: number, row: number) => (row % 8 ? value : -1)],
    ['out-of-range', 200, (value: number, row: number) => (row % 8 ? value : 20 + row)],
  ])('the fault %s is named in %i rows', (kind, rows, broken) => {
    const random = randomStream(6, kind);
    const share = shareOf(100, () => {
      const margins = [MARGINS.probability, ...mixed(3)];
      const model = profiled(draw(margins, 500, random));
      const today = draw(margins, rows, random);
      today.columns[0] = today.columns[0].map(broken);
      const [first] = monitored(model, today).inputs;
      return first.column === 'x1' && first.fault?.kind === kind;
    });
    expect(share).toBeGreaterThanOrEqual(0.95);
  });
});
