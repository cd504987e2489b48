import { readdirSync, readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import {
  InputError,
  inspectColumns,
  readTable,
  selectData,
  train,
  trainAndValidate,
} from 'wowa-gpu';
import { option, phrase, setting, using, wordOut } from '../src/support/phrases.js';

const rows = { data: [0, 1, 2, 3].map((at) => [at / 4, at / 5]), expected: [0, 0, 1, 1] };

function tableOf(header, cellsOf) {
  const lines = Array.from({ length: 40 }, (_, row) => cellsOf(row, Number(row % 5 < 2)).join());
  return readTable(new TextEncoder().encode([header, ...lines].join('\n')));
}

it('words options and remedies, with a capital where they open a sentence', () => {
  const advice = setting({ na: ['-999'], missing: 'mean' });
  const parts = phrase`${option('a')} is ${0.5}, unlike ${option('b')}.
    ${advice}, or ${phrase`else ${using('auto')}`}.`;
  expect(wordOut(parts)).toBe(
    'The option "a" is 0.5, unlike the option "b". Set the option "na" to "-999" and the option ' +
      '"missing" to "mean", or else use the option "auto".',
  );
  expect(wordOut(phrase`${advice}.`, { option: (key) => `<${key}>` })).toBe(
    'Set <na> to "-999" and <missing> to "mean".',
  );
});

it('tells the text first, and then remedies that work', async () => {
  const table = await tableOf('fold,a,label', (row, label) => [row % 4, label + row / 9, label]);
  const calls = [];
  selectData(table, { onNotice: (...told) => calls.push(told) });
  const [[text, notice]] = calls;
  expect(notice).toMatchObject({ kind: 'fold', column: 'fold', message: text });
  expect(JSON.parse(JSON.stringify(notice))).toEqual(notice);
  expect(notice.remedies).toEqual([
    { verb: 'set', options: { ignore: ['fold'] } },
    { verb: 'name', options: { foldColumn: 'fold' } },
  ]);
  for (const { options } of notice.remedies) expect(inspectColumns(table, options)).toEqual([]);
});

it('gives the console the text alone', async () => {
  const table = await tableOf('id,a,label', (row, label) => [`r${row}`, label + row / 9, label]);
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  selectData(table, { onNotice: console.error });
  expect(error.mock.calls).toEqual([[expect.stringContaining('Left out the column "id"')]]);
  error.mockRestore();
});

it('has the same data in an error', async () => {
  const refused = await train({ ...rows, population: -1 }).catch((error) => error);
  expect(refused.notice).toMatchObject({ kind: 'bad-option', message: refused.message });
  expect(refused.notice.parts[0]).toEqual({ option: 'population' });

  const table = await tableOf('a,label', (row, label) => [row === 3 ? 'inf' : row / 9, label]);
  expect(() => selectData(table, { columns: ['a'] })).toThrow(
    expect.objectContaining({
      notice: expect.objectContaining({
        column: 'a',
        remedies: [{ verb: 'set', options: { na: ['inf'] } }],
      }),
    }),
  );
  const own = new InputError('Mine.', { cause: 1 });
  expect([own.message, own.cause, own.notice.parts]).toEqual(['Mine.', 1, ['Mine.']]);
  expect(new InputError().message).toBe('');
});

it.each(['groups', 'times', 'foldLabels'])(
  'says that %s does nothing without folds',
  async (key) => {
    const ids = Array.from({ length: 24 }, (_, row) => row);
    const options = {
      data: ids.map((row) => [(row % 2) / 2 + row / 99, (row % 5) / 5]),
      expected: ids.map((row) => row % 2),
      population: 8,
      generations: 1,
      backend: 'reference',
    };
    const unused = async (call, more) => {
      const told = [];
      await call({ ...options, ...more, onNotice: (_, notice) => told.push(notice) });
      return told.filter(({ kind }) => kind === 'unused-option').map(({ parts }) => parts[0]);
    };
    const split = { [key]: ids.map((row) => Math.floor(row / 8)) };
    expect(await unused(train, split)).toEqual([{ option: key }]);
    expect(await unused(train)).toEqual([]);
    expect(await unused(trainAndValidate, { ...split, folds: key === 'times' ? 2 : 3 })).toEqual(
      [],
    );
  },
);

it('has one place in the source that spells out the name of an option', () => {
  const sources = ['src', 'demo/src'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .map((path) => `${folder}/${path}`.replaceAll('\\', '/'))
      .filter((path) => /\.tsx?$/.test(path)),
  );
  const spelling = sources.filter((path) =>
    /the\s+option\s+\\?"/i.test(readFileSync(path, 'utf8')),
  );
  expect(spelling, 'Use option() or refusal(): see "Adding a notice"').toEqual([
    'src/support/phrases.ts',
  ]);
});
