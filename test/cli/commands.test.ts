import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { wowa as merge } from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { documented } from '../support/reference.js';

const cli = resolve('dist/cli.js');
const folder = mkdtempSync(join(tmpdir(), 'wowa-commands-'));
afterAll(() => rmSync(folder, { recursive: true }));

const write = (name, text) => writeFileSync(join(folder, name), text);
const contents = (name) => readFileSync(join(folder, name), 'utf8');
const wowa = (line, input) =>
  spawnSync(process.execPath, [cli, ...line.split(' ')], { cwd: folder, encoding: 'utf8', input });
const json = (line, input) => JSON.parse(wowa(`${line} --json`, input).stdout);

const quick = '--backend reference --population 16 --generations 4 --seed 1';
const random = randomStream(1, 'commands');
const rows = Array.from({ length: 60 }, (_, row) => {
  const score = () => 0.3 * (row % 2) + 0.7 * random();
  return [`file-${row}.eml`, score(), score(), row % 2 ? 'spam' : 'ham'];
});
const data = ['file,links,caps,label', ...rows].join('\n');
write('data.csv', data);
const training = wowa(`train data.csv ${quick} --out model.json --json`);
const trained = JSON.parse(training.stdout);

describe('train', () => {
  it('prints one JSON object, with notices apart, and saves the model', () => {
    expect(trained).toMatchObject({
      metric: 'auc',
      backend: 'reference',
      seed: 1,
      generations: 4,
      evaluations: expect.any(Number),
      seconds: expect.any(Number),
    });
    expect(JSON.parse(contents('model.json'))).toEqual(trained.model);
    expect(trained.model).toMatchObject({ columns: ['links', 'caps'], positive: 'spam' });
    expect(training.stderr).toContain('note: Left out the column "file"');
    expect(readdirSync(folder).filter((name) => name.startsWith('model.json.'))).toEqual([]);
  });

  it('gives the same model from standard input, in another dialect', () => {
    const german = data.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2');
    expect(json(`train - ${quick}`, german).model).toEqual(trained.model);
  });

  it('with --folds shows the baselines, and still trains on all rows', () => {
    const { folds, model } = json(`train data.csv ${quick} --folds 3`);
    expect(model).toEqual(trained.model);
    const { stdout } = wowa(`train data.csv ${quick} --folds 3`);
    folds.forEach((fold, at) => {
      const figures = [fold, fold.regression, fold.plainMean, fold.bestInput].map(({ auc }) =>
        auc.toFixed(6),
      );
      expect(stdout).toMatch(
        new RegExp(`fold ${at + 1} +${figures.join(' +')} +${fold.bestInput.column}`),
      );
    });
    expect(stdout).toMatch(new RegExp(`links +${model.p[0].toFixed(4)} +\\(.* to .*\\) +█`));
    expect(stdout).toMatch(/backend +reference\nseed +1\n/);
  });

  it('passes the data flags on, and names flags in its advice', () => {
    const text = [
      'a,Low Risk,skip,y',
      ...rows.map(([, a, b, y], row) => [row ? a : 'NA', 100 - 100 * b, 1, y]),
    ].join('\n');
    expect(wowa(`train - ${quick}`, text).stderr).toMatch(
      /line 2, column "a".* --missing to drop, zero or mean/,
    );
    const warned = wowa(`train - ${quick} --missing drop --ignore skip --folds 2`, text);
    expect(warned.stderr.match(/--scale|--invert/g)).toEqual(['--scale', '--invert']);
    expect(warned.stdout).toContain('59 rows, 2 inputs');
    for (const invert of ['--invert', '--invert lowrisk']) {
      const { model } = json(
        `train - ${quick} --columns a,2 --missing mean --scale minmax ${invert}`,
        text,
      );
      expect(model.preparation.inputs.map(({ mirror }) => mirror)).toEqual([undefined, 1]);
    }
  });

  it.each([
    ['absent/model.json', 'no such file or folder'],
    ['.', 'it is a folder'],
    ['link.csv', 'it is an input'],
  ])('refuses --out %s before it trains', (out, cause) => {
    if (out === 'link.csv') symlinkSync('data.csv', join(folder, out));
    const { status, stderr } = wowa(`train data.csv --generations 1e9 --patience 0 --out ${out}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(contents('data.csv')).toBe(data);
  });
});

it('predict scores each row beside its name', () => {
  const { w, p } = trained.model;
  const expected = [
    'file,score',
    ...rows.map(([file, a, b]) => [file, merge(w, p, [a, b])]),
    '',
  ].join('\n');
  expect(wowa('predict model.json data.csv').stdout).toBe(expected);
  expect(wowa('predict model.json data.csv --out scores.csv').stdout).toBe('');
  expect(contents('scores.csv')).toBe(expected);
});

it('evaluate agrees with training, and suggests a threshold', () => {
  const result = json('evaluate model.json data.csv --false-positive-rate 0');
  expect(result).toMatchObject({
    auc: trained.fitness,
    rows: 60,
    threshold: { falsePositives: 0 },
  });
  const { stdout } = wowa('evaluate model.json data.csv --false-positive-rate 0');
  expect(stdout).toContain(`flag scores of ${result.threshold.value} or more`);
});

it('takes a PHP solution with a file of targets, and exports one', () => {
  write('solution.ser', readFileSync('test/fixtures/solution.ser'));
  write('rows.json', JSON.stringify(documented.data));
  write('targets.txt', documented.expected.join('\n'));
  write('exported.ser', wowa('export solution.ser').stdout);
  for (const model of ['solution.ser', 'exported.ser']) {
    const { distance } = json(`evaluate ${model} rows.json --expected targets.txt`);
    expect(distance).toBeCloseTo(documented.distance, 12);
  }
});

it('compare scores one population on both backends, on the adapter that devices lists', () => {
  const result = json('compare data.csv --metric distance --population 300 --seed 1 --scale rank');
  expect(result).toMatchObject({ population: 300, sample: 256, rows: 60, inputs: 2 });
  for (const { individualsPerSecond, seconds, largestError } of [result.gpu, result.cpu]) {
    expect(individualsPerSecond * seconds).toBeCloseTo(300);
    // f32 cannot be exact, so 0 would mean that nothing was compared.
    expect(largestError).toBeGreaterThan(0);
    expect(largestError).toBeLessThan(1e-4);
  }
  expect(wowa('devices').stdout).toContain(result.gpu.adapter.name);
});

it.each([
  ['train absent.csv', 'Cannot read absent.csv: there is no such file'],
  ['compare --metric auc', '--metric needs a file to compare on'],
  ['train data.csv --colour', "unknown option '--colour'"],
  ['train data.csv --population many', 'It must be a number'],
  ['train data.csv --scale log', 'The option --scale must be one of none, minmax, rank'],
  ['train data.csv --folds 31', 'the rarer class has only 30 rows'],
  ['predict data.csv model.json', 'data.csv is not a model file'],
])('%s exits 2 with a message and no stack trace', (line, message) => {
  const { status, stdout, stderr } = wowa(line);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it("prints no control code from the user's file", () => {
  const sly = data.replace('links', '\x1b]0;x\x07\x9b2J').replace('file-0', '\x1b[2J\u202e');
  const runs = [
    wowa(`train - ${quick} --folds 2 --out sly.json`, sly),
    wowa(`train - ${quick} --json`, sly),
    wowa('predict sly.json -', sly),
    wowa('predict sly.json data.csv'),
  ];
  for (const { stdout, stderr } of runs) {
    expect(stdout + stderr).toContain('\\u001b');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

it('ends quietly when its reader leaves', async () => {
  write('long.csv', `links,caps\n${'0.123456789,0.5\n0.7,0.25\n'.repeat(50_000)}`);
  const child = spawn(process.execPath, [cli, 'predict', 'model.json', 'long.csv'], {
    cwd: folder,
  });
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([status, stderr.join('')]).toEqual([0, '']);
});
