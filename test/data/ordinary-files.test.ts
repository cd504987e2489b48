import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assessTable, predictTable, readModel, selectData } from 'wowa-gpu';
import { cellsOf, read } from '../support/tables.js';

const bytesOf = (name) => readFileSync(`test/fixtures/tables/ordinary/${name}`);
const open = (name, options = {}) => read(bytesOf(name), options);
const model = await readModel(bytesOf('model-ab.json'));
const lines = (count, line) => Array.from({ length: count }, (_, row) => `${line(row)}\n`).join('');
const namesOf = ({ columns }) => columns.map(({ name }) => name);

describe('files that other programs write', () => {
  it.each([
    ['pandas-text-index.json', 12, ['a', 'b']],
    ['total-then-average.csv', 12, ['a', 'b']],
    ['hidden-sheet.xlsx', 12, ['a', 'b']],
    ['date-yyyymmdd.xlsx', 12, ['a', 'b']],
    ['chartsheet.xlsx', 12, ['a', 'b']],
    ['cells-without-r.xlsx', 12, ['a', 'b']],
    ['merged-header.xlsx', 12, ['a', 'b']],
    ['r-write-table-subset.txt', 12, ['a', 'b']],
    ['savetxt.txt', 40, ['knn', 'lof', 'forest']],
    ['dot-missing.tsv', 60, ['tool_a', 'tool_b', 'tool_c']],
  ])('%s has %d rows of %j', async (name, rows, columns) => {
    const chosen = selectData(await open(name), { missing: 'mean' });
    expect(chosen).toMatchObject({ columns, target: 'label', expected: { length: rows } });
    expect(chosen.data[0]).toBe({ 12: 0.26, 40: 0.579, 60: 0.639 }[rows]);
  });

  it('are scored row for row, beside their keys', async () => {
    const predict = async (name) => predictTable(model, await open(name));
    expect((await predict('semicolons-and-points.csv')).scores[0]).toBeCloseTo(3.2115, 12);
    expect((await predict('date-1904.xlsx')).carried[0].texts[0]).toBe('2024-01-01');
    const { scores, carried } = await predict('php-id-keys.ser');
    expect([...scores, ...carried[0].values]).toEqual([0.9, 0.1, 0.5, 907, 12, 55]);
  });

  it('keep their order, which is that of a file of labels', async () => {
    const expected = await open('pandas-shuffled-index-labels.csv');
    const table = await open('pandas-shuffled-index.json');
    expect((await assessTable(model, table, { expected })).auc).toBe(1);
  });
});

describe('rows that are no data', () => {
  it('are named, wherever they are', async () => {
    expect((await open('empty-row.csv')).notices).toEqual([
      'Skipped line 3 of f, where every cell is empty.',
    ]);
    const many = lines(3000, () => '0.5,0.25');
    const table = await read(`a,b\n${many}\n#N/A,#N/A\n# checked\n${many},\n${many},\n\n`);
    expect(table.rows).toBe(9001);
    expect(table.notices).toEqual([
      'Skipped lines 3002 and 6005 of f, where every cell is empty.',
      'Skipped line 9006 of f, where the table has ended.',
      'Skipped line 3004 of f, where # starts a comment.',
    ]);
  });

  it('are not seen in a quoted line end, or in a name that starts with #', async () => {
    const table = await read('name,a\n"two\n\nlines",1\n# 1,2\n#x,3\n');
    expect([table.rows, table.notices]).toEqual([3, []]);
  });

  const people = `name,a,y\n${lines(6, (row) => `p${row},0.${row},${row % 2}`)}`;
  it.each([
    ['Mean,0.25,0.5\nMax,0.5,1\n\nStd dev,0.2,0.5\n', 6],
    ['Total (6 files),1.5,3\n', 6],
    ['Summe,1.5,3\n', 6],
    ['Max,0.5,1\n', 7],
    ['total.php,0.5,1\n', 7],
  ])('%j at the end leaves %d rows', async (end, rows) => {
    expect((await read(people + end)).rows).toBe(rows);
  });

  it('are pointed out when only their numbers give them away', async () => {
    expect((await read(`${people},1.5,3\n`)).notices[0]).toContain('line 8 of f are the sums');
  });

  it.each(['Report\n\na,b,y\n', 'Report 2024\na;b;y\n', 'Report,,\nRows,0,\na,b,y\n'])(
    'are all that %j has',
    (content) => expect(read(content)).rejects.toThrow('f has no rows of data under its header.'),
  );
});

it.each([
  ['# made by scan 2\n# a b y\n0.5 1 0\n0.25 2 1\n# end\n', ['a', 'b', 'y']],
  ['# a,b,y\n0.5,1,0\n0.25,2,1\n', ['a', 'b', 'y']],
  ['#a\tb\ty\n0.5\t1\t0\n0.25\t2\t1\n', ['a', 'b', 'y']],
  ['# the scores of last week\n0.5 1 0\n0.25 2 1\n', ['x1', 'x2', 'x3']],
  ['#,a,y\n1,0.5,0\n2,0.25,1\n', ['#', 'a', 'y']],
  ['Labels\nfile,label\nf,spam\ng,ham\n', ['file', 'label']],
  ['# of hits,y\n5,0\n2,1\n', ['# of hits', 'y']],
  ['"a" "y"\n"7" 0.5 1\n"7.1" 0.25 0\n', ['column 1', 'a', 'y']],
  ['a\ty\nMazda\t0.5\t1\nFiat\t0.25\t0\n', ['column 1', 'a', 'y']],
  ['id,scores,,,y\n,a,b,c,\nf,1,2,3,0\ng,4,5,6,1\n', ['id', 'a', 'b', 'c', 'y']],
  [
    'knn,,lof,,y\nraw,rank,raw,z,\n1,2,3,4,0\n5,6,7,8,1\n',
    ['knn.raw', 'rank', 'lof.raw', 'z', 'y'],
  ],
  ['s,s,truth\na,b,y\n1,2,0\n5,6,1\n', ['a', 'b', 'y']],
])('the header of %j is %j', async (content, names) => {
  const table = await read(content);
  expect([namesOf(table), table.rows]).toEqual([names, 2]);
});

it('reads rows of other lengths only when it is allowed to, and says so', async () => {
  await expect(open('ragged.tsv')).rejects.toThrow(/line 6 has 6 cells.*the option "ragged"/);
  const table = await open('ragged.tsv', { ragged: true });
  expect([table.rows, namesOf(table)]).toEqual([40, ['name', 'label', 'a', 'b', 'notes']]);
  expect(table.notices[0]).toContain('extra cells at the end of lines 6, 12, 18');
  const short = await read('a,y,note\n0.5,1,x\n0.25,0\n', { ragged: true });
  expect(cellsOf(short)).toEqual({ a: [0.5, 0.25], y: [1, 0], note: ['x', ''] });
});

it.each([
  ['tags;a\n1,2;4.261\nx;4.881\ny;4.071\n', 4.261],
  ['b;a\n0,5;1.250\n0,25;3\n', 1250],
  [`b;a\n0,5;4.261\n0,5;0.25\n${lines(9, () => '0,5;3')}`, 4.261],
])('takes the decimal mark of %j from its numbers', async (content, first) => {
  expect(cellsOf(await read(content)).a[0]).toBe(first);
});

describe('keys', () => {
  it.each([
    '{"a":{"9":0.5,"2":0.25},"y":{"2":0,"9":1}}',
    '{"9":{"a":0.5,"y":1},"2":{"a":0.25,"y":0}}',
    '{"columns":["a","y"],"index":[9,2],"data":[[0.5,1],[0.25,0]]}',
    'a:2:{i:9;a:2:{s:1:"a";d:0.5;s:1:"y";i:1;}i:2;a:2:{s:1:"a";d:0.25;s:1:"y";i:0;}}',
    'a:2:{s:1:"a";a:2:{i:9;d:0.5;i:2;d:0.25;}s:1:"y";a:2:{i:9;i:1;i:2;i:0;}}',
  ])('stay in the order of %s', async (content) => {
    const table = await read(content);
    expect(cellsOf(table)).toEqual({ key: [9, 2], a: [0.5, 0.25], y: [1, 0] });
    expect(selectData(table).columns).toEqual(['a']);
  });

  it('tell rows from columns by their number, with a notice where that is close', async () => {
    const fields = (keys, field) => Object.fromEntries(keys.map((key) => [key, field]));
    const [few, many] = [['a', 'b'], Array.from('pqrstu')];
    for (const value of [fields(few, fields(many, 0.5)), fields(many, fields(few, 0.5))]) {
      const table = await read(JSON.stringify(value));
      expect([namesOf(table), table.notices]).toEqual([['key', 'a', 'b'], []]);
    }
    const { notices } = await read(JSON.stringify(fields(few, fields(['c', 'd'], 0.5))));
    expect(notices[0]).toContain('could be read either way round');
    expect((await read(JSON.stringify({ one: fields(['a', 'b', 'c'], 0.5) }))).rows).toBe(1);
  });

  it.each(['a:2:{i:0;i:0;i:1;i:1;}', '{"0":0,"1":1}'])(
    'pair a row with its target in %s',
    async (labels) => {
      const table = await read('a:2:{i:1;a:1:{i:0;d:0.75;}i:0;a:1:{i:0;d:0.25;}}');
      const { data, expected, columns } = selectData(table, { expected: await read(labels) });
      expect([[...data], [...expected], columns]).toEqual([[0.75, 0.25], [1, 0], ['x1']]);
    },
  );

  it('that are numbers keep the order of the fields too', async () => {
    expect(namesOf(await read('[{"b":1,"10":2,"2":3}]'))).toEqual(['b', '10', '2']);
  });
});
