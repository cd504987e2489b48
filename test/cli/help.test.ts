import { copyFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { detectors } from '../../bench/synthetic.js';
import { COMMANDS, printed, workspace } from '../support/runs.js';

const { path, wowa, writeCsv } = workspace();
const run = (line) => wowa(...line.split(' '));
const helpOf = async (command) => (await run(`${command} --help`.trim())).stdout;
const fullHelpOf = async (command) =>
  command === 'train' ? (await run('train --help-all')).stdout : helpOf(command);

writeCsv('scores.csv', detectors({ rows: 40, inputs: 3 }));
copyFileSync('examples/spread.wgsl', path('fitness.wgsl'));

test('the help fits 80 columns', async () => {
  const helps = await Promise.all([...COMMANDS.map(helpOf), fullHelpOf('train')]);
  expect(helps.join('').match(/^.{81,}/gm)).toBeNull();
});

test('the help of train is short, and names each flag that the full one explains', async () => {
  const [short, full] = await Promise.all([helpOf('train'), fullHelpOf('train')]);
  const explained = (help) => help.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  expect(short.split('\n').length).toBeLessThan(50);
  expect(explained(short)).toEqual(expect.arrayContaining(['--target', '--folds', '--out']));
  const named = short.match(/--[\w-]+/g);
  expect(explained(full).filter((flag) => !named.includes(flag))).toEqual(['--help']);
});

describe('the stated defaults', () => {
  const DEFAULT = /\(default: (\d+|error)\b|([\w-]+) \(the default(?: for wowa)?\)/;

  /** Each flag whose help gives a value for its default, with that value. */
  async function statedDefaults(command) {
    const entries = (await fullHelpOf(command)).replace(/\n {4,}/g, ' ').match(/^ {2}--.*/gm);
    return entries.flatMap((entry) => {
      const [, after, before] = DEFAULT.exec(entry) ?? [];
      return (after ?? before) ? [`${entry.trim().split(' ')[0]} ${after ?? before}`] : [];
    });
  }

  // Patience ends a run first, so the limit of generations shows only without it.
  test.each([
    ['train scores.csv', 12],
    ['train scores.csv --patience 0', 12],
    ['optimise fitness.wgsl --genes 2 --min 0 --max 1', 8],
    ['optimise fitness.wgsl --genes 2 --min 0 --max 1 --patience 0', 8],
  ])('change nothing in %s', async (line, count) => {
    const [command, ...words] = line.split(' ');
    // These need another flag.
    const stated = (await statedDefaults(command)).filter(
      (flag) => !/-seconds|max-pairs/.test(flag),
    );
    expect(stated).toHaveLength(count);
    const rest = `${words.join(' ')} --seed 1 --json`;
    expect(printed(await run(`${command} ${stated.join(' ')} ${rest}`))).toEqual(
      printed(await run(`${command} ${rest}`)),
    );
  });

  test.each([
    ['--metric distance', /(\d+) for distance or several metrics/, 1],
    ['--metric auc,size', /(\d+) for distance or several metrics/, 1],
    ['--model tree', /(\d+) for tree and rules/, 1],
    ['--model rules', /(\d+) for tree and rules/, 1],
    ['--islands 20', /at least (\d+) an island/, 20],
  ])('give the population of train %s', async (flags, statement, times) => {
    const [, stated] = statement.exec((await fullHelpOf('train')).replace(/\s+/g, ' '));
    writeFileSync(path('rough.json'), '{"polish": false}');
    const line = `train scores.csv ${flags} --generations 1 --config rough.json --json`;
    expect(printed(await run(line)).evaluations).toBe(stated * times);
  });

  test('give the population of compare', async () => {
    const { population } = printed(await run('compare scores.csv --json'));
    expect(await statedDefaults('compare')).toContain(`--population ${population}`);
  });
});
