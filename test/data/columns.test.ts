import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { assessTable, modelFromJson, predictionsToCsv, predictTable, selectData } from 'wowa-gpu';
import { read, tableOf } from '../support/tables.js';

async function select(columns, options = {}) {
  const notices = [];
  const { data, expected, ...rest } = selectData(await tableOf(columns), {
    ...options,
    onNotice: (message) => notices.push(message),
  });
  return { ...rest, data: [...data], expected: [...expected], notices };
}

const a = [0.5, 0.25, 0.75, 1];
const y = [1, 0, 1, 0];

describe('inputs', () => {
  it.each([
    ['file', ['a.php', 'b.php', '12', 'c.php']],
    ['', [0, 1, 2, 3]],
    ['Unnamed: 0', [7, 2, 9, 4]],
    ['Row No', [1, 2, 3, 4]],
    ['user_id', [31, 31, 7, 9]],
    ['sampleID', [31, 32, 'A7', 9]],
    ['notes', ['', 'NA', '', '']],
  ])('leave out %j with a notice', async (name, cells) => {
    const { columns, notices } = await select({ [name]: cells, a, y });
    expect(columns).toEqual(['a']);
    expect(notices).toEqual([
      expect.stringContaining(`Left out the column "${name || 'column 1'}"`),
    ]);
  });

  it.each([
    ['size', [120, 7, 3400, 56]],
    ['votes', [1, 2, 3, 4]],
    ['index', [0.1, 0.4, 0.2, 0.9]],
    ['index', [3, 3, 1, 2]],
    ['has_id', [1, 0, 0, 1]],
    ['valid', [5, 9, 2, 4]],
    ['packed', ['TRUE', 'false', 'True', 'FALSE']],
  ])('keep %j', async (name, cells) => {
    expect(await select({ [name]: cells, a, y })).toMatchObject({
      columns: [name, 'a'],
      notices: [],
    });
  });

  it('leave out a long count under any name, unless it is asked for', async () => {
    const columns = { step: [3, 4, 5, 6, 7, 8, 9, 10], a: [...a, ...a], y: [...y, ...y] };
    expect((await select(columns)).columns).toEqual(['a']);
    expect((await select(columns, { columns: ['step'] })).data).toEqual(columns.step);
  });

  it('are chosen without regard to case or spaces, or by number', async () => {
    const columns = { 'Fuzzy Hash': a, y, line_count: [5, 9, 2, 4], other: a };
    expect(
      await select(columns, { target: ' Y', columns: ['LINE COUNT', 'fuzzyhash'] }),
    ).toMatchObject({
      columns: ['line_count', 'Fuzzy Hash'],
      data: [5, 0.5, 9, 0.25, 2, 0.75, 4, 1],
      expected: y,
    });
    expect(await select(columns, { ignore: ['3', 'OTHER'] })).toMatchObject({
      columns: ['Fuzzy Hash'],
      target: 'y',
    });
  });

  it.each([
    [{ a: [1, 'x', 3, 5], y }, {}, 'f, line 3, column "a": "x" is not a finite number.'],
    [{ a, y }, { ignore: ['b'] }, 'f has no column "b". It has "a" and "y".'],
    [{ a, y }, { columns: ['a', 'y'] }, 'both an input and the target'],
    [{ n: Array.from('pqrs'), y }, {}, 'no column of numbers'],
    [{ n: Array.from('pqrs'), a, y }, { columns: ['n'] }, 'line 2, column "n": "p"'],
    [{ ab: a, 'ab ': a, y }, {}, 'more than one column named "ab"'],
  ])('are refused, %#', async (columns, options, message) => {
    await expect(select(columns, options)).rejects.toThrow(message);
  });
});

describe('targets', () => {
  it.each([
    ['yes', 'No'],
    ['TRUE', 'FALSE'],
    [1, -1],
    ['spam', 'ham'],
    ['webshell', 'not webshell'],
    ['spam', 0],
  ])('read %s and %s as 1 and 0', async (high, low) => {
    const labels = { a, y: [high, low, ` ${high}`.toUpperCase(), low] };
    expect((await select(labels)).expected).toEqual(y);
    expect((await select(labels, { positive: String(low) })).expected).toEqual([0, 1, 0, 1]);
  });

  it('keep other numbers as they are', async () => {
    expect((await select({ a, y: [2, 4, 4, 2] })).expected).toEqual([2, 4, 4, 2]);
  });

  it('pass over a last column of names or remarks', async () => {
    const { target, notices } = await select({
      a,
      y,
      file: Array.from('pqrs'),
      remark: Array(4).fill('seen'),
    });
    expect([target, notices[0]]).toEqual(['y', expect.stringContaining('the target is "y"')]);
  });

  it('are found by their name when the last column is none', async () => {
    const { target, columns } = await select({ Label: y, a, flag: [0, 0, 1, 1], id: [7, 3, 9, 4] });
    expect([target, columns]).toEqual(['Label', ['a', 'flag']]);
  });

  it('stay last beside a likelier column, which gets a notice', async () => {
    expect(await select({ label: y, a })).toMatchObject({
      target: 'a',
      notices: [expect.stringContaining('last column, "a". If it should be "label"')],
    });
    expect((await select({ label: y, a }, { target: 'a' })).notices).toEqual([]);
    expect((await select({ class: y, a, y })).notices).toEqual([]);
    expect((await select({ classifier: y, a })).notices).toEqual([]);
  });

  it.each([
    [['cat', 'dog', 'cat', 'dog'], {}, 'holds "cat" and "dog". Say which should score high'],
    [['spam', 'ham', 'spam', 'ham'], { positive: 'eggs' }, '"eggs", but the target "y" holds'],
    [
      ['spam', 'ham', 'spam', 'hamm'],
      { target: 'y' },
      'line 5, column "y": "hamm" is a third class',
    ],
    [[1, 0, 'l', 0], {}, 'line 4, column "y": "l" is not a finite number'],
    [[1, 2, 5, 3], { positive: '4' }, 'holds "1", "2", "5" and "3"'],
    [Array.from('pqrs'), {}, 'Name the target'],
  ])('refuse %j', async (labels, options, message) => {
    await expect(select({ a, y: labels }, options)).rejects.toThrow(message);
  });

  it('come from a second file, by its ids or row for row', async () => {
    const file = Array.from('pqrs');
    const from = async (columns) => select({ file, a, y }, { expected: await tableOf(columns) });
    expect(await from({ file, y: [0, 0, 1, 1] })).toMatchObject({
      columns: ['a'],
      expected: [0, 0, 1, 1],
    });
    await expect(from({ y: [0, 1] })).rejects.toThrow('has 4 rows, but f has 2 targets');
    expect(await from({ file: Array.from('prqs'), y: [0, 0, 1, 1] })).toMatchObject({
      expected: [0, 1, 0, 1],
    });
    const repeating = await tableOf({ user: Array.from('ppqqrrss'), a: [...a, ...a] });
    const expected = await tableOf({ user: Array.from('pqpqrrss'), y: [...y, ...y] });
    expect(() => selectData(repeating, { expected })).toThrow('line 3, column "user" is "q"');
  });
});

describe('missing cells', () => {
  it.each(['', 'NA', 'NaN', '#N/A', '#DIV/0!', '#VALUE!', '#NAME?', 'null'])(
    'such as %j are refused at the first',
    async (cell) => {
      await expect(select({ a: a.with(3, ''), b: a.with(1, cell), y })).rejects.toThrow(
        /line 3, column "b": the value is missing .* drop, zero or mean/,
      );
    },
  );

  it('are left to training, but a missing target drops its row', async () => {
    expect(
      await select({ a: a.with(0, 'NA'), y: y.with(1, '') }, { missing: 'mean' }),
    ).toMatchObject({
      data: [NaN, 0.75, 1],
      expected: [1, 1, 0],
      missing: 'mean',
      notices: ['Left out 1 row with a missing target.'],
    });
  });
});

describe('scoring a table', () => {
  /** Scores a quarter of the first input and three quarters of the second. */
  const modelOf = (fields) =>
    modelFromJson({
      format: 'wowa-gpu/model',
      version: 1,
      kind: 'wowa',
      interpolation: 'linear',
      w: [1, 1],
      p: [1, 3],
      columns: ['a', 'b c'],
      target: 'y',
      ...fields,
    });
  const model = modelOf();
  const csv = async (text, options, scorer = model) =>
    [...predictionsToCsv(await predictTable(scorer, await read(text), options))].join('');

  it('finds the inputs by name, and carries the other columns but the target', async () => {
    expect(await csv('id,B_C,y,score,A\n007,4,1,"x, y",8\n12345678901234567891,0,0,NA,4\n')).toBe(
      'id,score,wowa_score\n007,"x, y",5\n12345678901234567891,NA,1\n',
    );
    await expect(csv('a,d\n1,2\n')).rejects.toThrow(`f lacks the model's column "b c"`);
  });

  it('goes by order where either side has no names', async () => {
    expect(await csv('p.php,8,4,1\nq.php,4,0,0\n')).toBe('x1,score\np.php,5\nq.php,1\n');
    const nameless = modelOf({ columns: ['x1', 'x2'], target: undefined });
    expect(await csv('m,n\n8,4\n', {}, nameless)).toBe('score\n5\n');
    await expect(csv('1,2,3,4\n', {}, nameless)).rejects.toThrow('takes 2 inputs, and f has 4');
    await expect(csv('x1,n\n8,4\n', {}, nameless)).rejects.toThrow('lacks');
  });

  it('finds its columns again in a wider file without a header', async () => {
    const narrow = modelOf({ columns: ['x1', 'x2'], target: 'x4' });
    expect(await csv('8,4,7,1\n', {}, narrow)).toBe('x3,score\n7,5\n');
    expect(await csv('8,4,7\n', {}, narrow)).toBe('x3,score\n7,5\n');
    expect(await csv('p.php,8,4\n', {}, narrow)).toBe('x1,score\np.php,5\n');
    expect(await assessTable(narrow, await read('8,4,7,1\n'))).toMatchObject({ distance: 4 });
    await expect(assessTable(narrow, await read('8,4,7\n'))).rejects.toThrow('no target "x4"');
    const early = modelOf({ columns: ['x1', 'x2'], target: 'x3' });
    expect(await csv('8,4,1,7\n', {}, early)).toBe('x4,score\n7,5\n');
  });

  it('treats missing cells as it is told, or as the model was trained to', async () => {
    const text = 'a,b c\n8,4\n,4\n';
    await expect(csv(text)).rejects.toThrow('line 3, column "a"');
    expect(await csv(text, { missing: 'drop' })).toBe('score\n5\nNA\n');
    expect(await csv(text, { missing: 'zero' })).toBe('score\n5\n3\n');
    expect(await csv(text, { missing: 'mean' })).toBe('score\n5\n5\n');
    const preparation = { missing: 'mean', scale: 'none', inputs: [{ fill: 20 }, { fill: 0 }] };
    const notices = [];
    const onNotice = (message) => notices.push(message);
    expect(await csv(text, { onNotice }, modelOf({ preparation }))).toBe('score\n5\n8\n');
    expect(notices).toEqual(['Filled 1 missing cell of "a" with the mean.']);
  });

  it("measures against the model's target and positive class", async () => {
    const cats = modelOf({ positive: 'cat' });
    const measure = async (text) => assessTable(cats, await read(text));
    expect(await measure('y,a,b c\nCat,1,1\ndog,0,0\n')).toMatchObject({ auc: 1, distance: 0 });
    expect(await measure('y,a,b c\ndog,3,3\ndog,4,4\n')).toEqual({
      distance: 5,
      rows: 2,
      data: Float64Array.of(3, 3, 4, 4),
      scores: Float64Array.of(3, 4),
      expected: Float64Array.of(0, 0),
      tableRows: Uint32Array.of(0, 1),
    });
    await expect(measure('a,b c,z\n1,1,1\n')).rejects.toThrow('f has no target "y"');
  });

  it('writes no formula and no control code, whatever the text', () => {
    const unit = fc.constantFrom(...Array.from('=+-@ \t\r\n;,"a1\x1b\x9b\u202e'));
    const property = fc.property(fc.string({ unit }), fc.string({ unit }), (name, text) => {
      const carried = [{ name, kind: 'text', values: Float64Array.of(NaN), texts: [text] }];
      const written = [...predictionsToCsv({ scores: Float64Array.of(-1), carried })].join('');
      expect(written.replace(/[\t\n]/g, '')).not.toMatch(/[\p{Cc}\u202e]/u);
      const parse = (delimiter) =>
        Papa.parse(written, { delimiter, newline: '\n', skipEmptyLines: true }).data;
      expect(parse(',').map((cells) => cells.slice(1))).toEqual([['score'], ['-1']]);
      const formulas = [',', ';', '\t']
        .flatMap((mark) => parse(mark))
        .flat()
        .filter((cell) => /^ *[=+\-@]/.test(cell));
      expect(formulas.filter((cell) => !/^-1+(,-1)?$/.test(cell))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
