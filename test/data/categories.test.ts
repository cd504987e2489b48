// Which columns are categories, and how a model reads them again.
import { beforeAll, describe, expect, it } from 'vitest';
import {
  assessTable,
  inspectColumns,
  modelFromJson,
  predictTable,
  selectData,
  train,
} from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';
import { read, tableOf } from '../support/tables.js';

const ROWS = 240;
const random = randomStream('categories');
const cells = (cellOf) => Array.from({ length: ROWS }, (_, row) => cellOf(row));
const anyOf = (...words) => cells(() => words[Math.floor(random() * words.length)]);
const label = cells(() => Number(random() < 0.4));
const score = cells((row) => 0.3 * label[row] + random());
/** The first words go with the negative class and the last with the positive, but not always. */
const leaning = (...words) =>
  cells((row) => words[Math.floor(((label[row] + 2 * random()) / 3) * words.length)]);
const search = { backend: 'reference', population: 8, generations: 2, seed: 1 };

async function select(columns, options = { flexible: true }) {
  const notices = [];
  const table = await tableOf({ score, ...columns, label });
  return { ...selectData(table, { ...options, onNotice: (_, it) => notices.push(it) }), notices };
}

async function modelOf(columns, options) {
  const { notices: _, ...chosen } = await select(columns, options);
  const { model } = await train({ ...chosen, ...search });
  return modelFromJson(JSON.parse(JSON.stringify(model)));
}

describe('under flexible', () => {
  it.each([
    ['verdicts', anyOf('clean', 'Malicious', 'malicious ', 'NA'), ['clean', 'malicious']],
    ['yes and no', anyOf('yes', 'no'), ['no', 'yes']],
    ['booleans', anyOf('TRUE', 'FALSE'), ['false', 'true']],
    ['a mark or nothing', anyOf('x', ''), ['x']],
    ['words beside numbers', anyOf('10', '2.0', 'many', 'few', 'few'), ['2', '10', 'few', 'many']],
    ['months and weekdays', anyOf('May', 'Mon'), ['may', 'mon']],
  ])('%s are a category', async (_, kind, words) => {
    const { categories, reading, data } = await select({ kind });
    expect(categories).toEqual(['kind']);
    expect(reading[0].words.map((word) => word.toLowerCase())).toEqual(words);
    const written = kind.map((cell) =>
      cell
        .trim()
        .toLowerCase()
        .replace(/\.0|^na$/, ''),
    );
    expect(cells((row) => words[data[2 * row + 1]] ?? '')).toEqual(written);
  });

  it.each([
    ['file', cells((row) => `f${row}.php`)],
    ['user_id', cells((row) => `u${row % 12}`)],
    ['customer', cells((row) => `c${row % 30}`)],
    ['split', anyOf('train', 'test')],
    ['remark', cells((row) => (row % 3 ? 'ok' : `looked at it ${row} times`))],
    ['seen', anyOf('2024-01-30', '2024-01-31', '2024-02-01')],
    ['day', anyOf('3 Jan 2024', '4 Jan 2024')],
    ['at', anyOf('10:15', '11:30')],
    ['amount', cells((row) => (row % 3 ? 'waived' : row % 60))],
    ['source', anyOf('web')],
  ])('the text of %s stays out', async (name, column) => {
    const { columns, notices } = await select({ [name]: column });
    expect(columns).toEqual(['score']);
    expect(notices).toMatchObject([{ kind: 'column-left-out', column: name }]);
  });

  it('a stray word among numbers is still an error', async () => {
    const size = cells((row) => (row === 7 ? 'big' : row % 3));
    await expect(select({ size })).rejects.toThrow('line 9, column "size": "big" is not a finite');
  });

  it('columns with a role are no inputs', async () => {
    const columns = { shop: anyOf('a', 'b', 'c'), part: anyOf('p', 'q') };
    const roles = { flexible: true, group: 'shop', foldColumn: 'part' };
    expect((await select(columns, roles)).columns).toEqual(['score']);
    await expect(select(columns, { ...roles, categories: ['shop'] })).rejects.toThrow(
      '"shop" cannot be both a category and the column of',
    );
  });

  it.each([
    ['two words', label.map((it) => (it ? 'blocked' : 'let in'))],
    ['finer words', label.map((it, row) => (it ? ['worm', 'dos'] : ['web', 'mail'])[row % 2])],
  ])('a copy of the label in %s is left out', async (_, ending) => {
    const { columns, categories, notices } = await select({ ending });
    expect([columns, categories]).toEqual([['score'], undefined]);
    expect(notices).toMatchObject([{ kind: 'label-copy', column: 'ending', applied: true }]);
  });

  it('the order of words says nothing about the direction', async () => {
    const signs = label.map((it) => (it ? -1 : 1));
    const found = async (columns) =>
      inspectColumns(await tableOf({ ...columns, label: signs }), { flexible: true });
    expect(await found({ kind: leaning('a', 'b', 'c') })).toEqual([]);
    expect(await found({ score, kind: leaning('c', 'b', 'a') })).toMatchObject([
      { kind: 'direction', applied: true },
    ]);
  });

  it('a code stays a number, unless the user or an order says otherwise', async () => {
    const age = cells((row) => (row % 8 ? 20 + 50 * random() : -999));
    const first = async (options) =>
      (await select({ age }, { flexible: true, ...options })).data[1];
    expect(await first({})).toBe(-999);
    expect(await first({ increasing: ['score'] })).toBe(-999);
    for (const options of [{ increasing: ['AGE'] }, { increasing: 'all' }, { na: ['-999'] }])
      expect(await first(options)).toBeNaN();
    expect((await modelOf({ age })).preparation.inputs[1].codes.from).toEqual([-999]);
  });

  it('true and false keep their order under increasing', async () => {
    const options = { flexible: true, increasing: ['signed'] };
    expect((await select({ signed: anyOf('true', 'false') }, options)).categories).toBeUndefined();
  });
});

describe('under auto', () => {
  it('only the columns that flexible would use point to it', async () => {
    const columns = { kind: anyOf('a', 'b'), file: cells((row) => `f${row}`) };
    const { notices } = await select(columns, { auto: true });
    expect(notices.map(({ column, remedies }) => [column, remedies[0]?.options])).toEqual([
      ['kind', { flexible: true }],
      ['file', undefined],
    ]);
  });

  it('a named column is a category whatever it holds, and its numbers stay as they are', async () => {
    const columns = { shop_id: anyOf(7, 12, -999), kind: anyOf('a', 'b'), other: anyOf('a', 'b') };
    const chosen = await select(columns, { auto: true, categories: ['Kind', 'shop id'] });
    expect(chosen.categories).toEqual(['shop_id', 'kind']);
    expect(cells((row) => chosen.data[3 * row + 1])).toEqual(columns.shop_id);
  });

  it('an input of words is an error that says how to use it', async () => {
    await expect(
      select({ kind: anyOf('a', 'b') }, { auto: true, columns: ['score', 'kind'] }),
    ).rejects.toMatchObject({ notice: { remedies: [{ options: { categories: ['kind'] } }] } });
  });

  it('codes that round to one number are refused', async () => {
    const shop = anyOf('90071992547409921', '90071992547409922');
    await expect(select({ shop }, { auto: true, categories: ['shop'] })).rejects.toThrow(
      'too long to tell apart',
    );
  });

  it('a named column of ids is refused', async () => {
    await expect(
      select({ file: cells((row) => `f${row}`) }, { auto: true, categories: ['file'] }),
    ).rejects.toThrow('The category "file" has 240 different values in 240 rows, as an id does');
  });
});

describe('a model', () => {
  const columns = {
    kind: leaning('clean', '7', 'odd', 'bad'),
    signed: leaning('True', 'False'),
    shop: leaning(5411, -1, 12),
  };
  const options = { flexible: true, categories: ['shop'] };
  let model;
  beforeAll(async () => (model = await modelOf(columns, options)));

  async function scored(text, settings = {}, by = model) {
    const notices = [];
    const onNotice = (message) => notices.push(message);
    const { scores } = await predictTable(by, await read(text), { ...settings, onNotice });
    return { scores: [...scores], notices };
  }
  const HEAD = 'score,kind,signed,shop\n';

  it('reads a row alike in any company, order and type', async () => {
    const all = await assessTable(model, await tableOf({ score, ...columns, label }));
    const row = label.findIndex(
      (_, at) => columns.kind[at] === '7' && columns.signed[at] === 'False',
    );
    const [own, shop] = [score[row], columns.shop[row]];
    for (const text of [
      `shop,signed,kind,score\n${shop},FALSE,7.0,${own}`,
      `${HEAD}${own},7,0,${shop}.0`,
      JSON.stringify([{ score: own, kind: 7, signed: false, shop: String(shop) }]),
    ])
      expect(await scored(text)).toEqual({ scores: [all.scores[row]], notices: [] });
  });

  it('gives each unknown value the neutral worth, with one notice for each column', async () => {
    const rows = ['new,true,99', '0,true,X1', 'newer,true,-2', 'clean,true,-1'];
    const { scores, notices } = await scored(HEAD + rows.map((row) => `0.5,${row}`).join('\n'));
    const neutral = model.predict(Float64Array.of(0.5, 1e6, 1, 1e6))[0];
    expect(scores.map((it) => it === neutral)).toEqual([true, true, true, false]);
    expect(notices.filter((text) => text.includes('never saw'))).toEqual([
      expect.stringMatching(/^In 3 rows, "kind" .* such as "new", "0", "newer"\./),
      expect.stringMatching(/^In 3 rows, "shop" .* such as "99", "X1", "-2"\./),
    ]);
  });

  it.each(['zero', 'mean'])('fills no category with %s', async (missing) => {
    const text = `${HEAD}0.5,,true,\n0.5,new,true,99\n0.5,bad,true,12`;
    expect((await scored(text, { missing })).scores).toEqual((await scored(text)).scores);
    const strict = await modelOf(columns, { ...options, missing: 'error' });
    const { scores, notices } = await scored(text, { missing }, strict);
    expect(scores[0]).toBe(scores[1]);
    expect(notices).toContain('Filled 1 missing cell of "kind" with the neutral worth.');
    expect((await scored(text, { missing: 'drop' })).scores[0]).toBeNaN();
  });

  it('takes a marker for a gap before it looks for a word', async () => {
    const marked = await scored(`${HEAD}0.5,bad,true,12`, { na: ['kind=BAD'] });
    expect(marked).toEqual(await scored(`${HEAD}0.5,NA,true,12`));
  });

  it('finds its words in a file without a header', async () => {
    const { scores } = await scored('0.5,bad,true,12,1\n0.4,clean,false,12,0');
    expect(scores).toEqual((await scored(`${HEAD}0.5,bad,true,12\n0.4,clean,false,12`)).scores);
    const text = cells((row) => [columns.kind[row], score[row], label[row]]).join('\n');
    const chosen = selectData(await read(text, { header: false }), { flexible: true });
    const { model: nameless } = await train({ ...chosen, ...search });
    expect((await scored('7,0.5,1\n7,0.2,0', {}, nameless)).scores).toEqual([
      ...nameless.predict([
        ['7', 0.5],
        ['7', 0.2],
      ]),
    ]);
  });

  it.each([
    [{ column: 'score', words: ['a'] }, 'has words for "score", which is no category'],
    [{ column: 'kind', words: ['1', 'TRUE'] }, 'no two words that match each other'],
  ])('is damaged with %j', (entry, fault) => {
    expect(() => modelFromJson({ ...model.toJSON(), reading: [entry] })).toThrow(fault);
  });
});
