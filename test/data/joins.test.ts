import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  assess,
  assessTable,
  joinTables,
  predictionsToCsv,
  predictTable,
  readTable,
  selectData,
  train,
} from 'wowa-gpu';
import { randomStream } from '../../src/support/random.js';

const QUICK = { backend: 'reference', population: 16, generations: 3, seed: 1 };
const random = randomStream(1, 'joins');
const shuffled = (rows) =>
  rows
    .map((row) => [random(), row])
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row);
const text = (rows, separator = ',') => rows.map((row) => `${row.join(separator)}\n`).join('');
const file = (name, rows, separator) => readTable(Buffer.from(text(rows, separator)), { name });
const cellsOf = ({ values, texts }) => Array.from(values, (value, row) => texts[row] ?? value);
const namesOf = ({ columns }) => columns.map(({ name }) => name);

const cases = Array.from({ length: 60 }, (_, at) => ({
  at,
  id: `clip_${at}`,
  a: (at + 0.5) / 64,
  b: -(at + 0.25),
  y: Number(at % 3 === 0),
}));
/** A file of the cases in an order of its own. */
const of = (name, header, cells, rows = cases) =>
  file(name, [...(header ? [header] : []), ...shuffled(rows).map(cells)], header ? ',' : ' ');
const submission = (name, score, rows) =>
  of(name, ['id', 'prediction'], (it) => [it.id, it[score]], rows);
const labels = (rows) => of('key.csv', ['filename', 'label'], ({ id, y }) => [id, y], rows);

/** Each row has to hold the scores and the target of one case. */
function expectCases({ data, expected }, rows = cases) {
  const found = Array.from(expected, (y, row) => [data[2 * row], data[2 * row + 1], y]);
  expect(found.sort(([a], [b]) => a - b)).toEqual(rows.map(({ a, b, y }) => [a, b, y]));
}

function listening() {
  const told = [];
  return [told, (message) => told.push(message)];
}

describe('score files and a key file', () => {
  it('are joined by ids of any name, in any order, and name the inputs', async () => {
    const [told, onNotice] = listening();
    const files = [await submission('subs/lgbm.csv', 'a'), await submission('nn.v2.csv.gz', 'b')];
    const chosen = selectData(joinTables(files, { onNotice }), {
      expected: await labels(),
      onNotice,
    });
    expect(chosen).toMatchObject({ columns: ['lgbm', 'nn.v2'], target: 'label' });
    expectCases(chosen);
    expect(told.slice(0, 2)).toEqual([
      'Joined 2 files by "id" into 60 rows. Every row of each file matched.',
      'Joined key.csv by "filename": 60 of its 60 rows matched.',
    ]);
  });

  it('give the AUC of the joined rows, and not that of their positions', async () => {
    const open = (name) => readTable(readFileSync(`test/fixtures/joins/${name}`), { name });
    const expected = await open('key-other-name.csv');
    const chosen = selectData(await open('key-scores.csv'), { expected });
    const sums = chosen.expected.map((_, row) => chosen.data[2 * row] + chosen.data[2 * row + 1]);
    expect(assess(sums, chosen.expected).auc).toBeGreaterThan(0.97);
  });

  const word = ({ y }) => (y ? 'target' : 'nontarget');
  it.each([
    ['speakers and utterances', ({ at }) => [`spk${at % 6}`, `utt${Math.floor(at / 6)}`]],
    ['both sides from one set', ({ at }) => [`u${at % 8}`, `u${Math.floor(at / 8)}`]],
    ['numbers', ({ at }) => [1000 + (at % 6) * 7, 50 + Math.floor(at / 6) * 3]],
    [
      'three columns',
      ({ at }) => [`m${at % 5}`, `s${Math.floor(at / 10)}`, 'ab'[Math.floor(at / 5) % 2]],
    ],
    ['one column of plain numbers', ({ at }) => [at * 37 + 11]],
  ])("take Kaldi's trials: %s", async (_, ids) => {
    const files = [
      await of('plda/scores', undefined, (it) => [...ids(it), it.a]),
      await of('cosine/scores', undefined, (it) => [...ids(it), it.b]),
    ];
    const expected = await of('trials', undefined, (it) => [...ids(it), word(it)]);
    const chosen = selectData(joinTables(files), { expected });
    expect(chosen.columns).toEqual(['plda', 'cosine']);
    expectCases(chosen);
    expectCases(selectData(joinTables([...files, expected])));
  });

  it("take VoxCeleb's trials, whose label comes first", async () => {
    const ids = ({ at }) => [`id${at % 8}/a.wav`, `id${Math.floor(at / 8)}/a.wav`];
    const table = await of('scores', undefined, (it) => [it.a, it.b, ...ids(it)]);
    const expected = await of('trials', undefined, (it) => [it.y, ...ids(it)]);
    expectCases(selectData(table, { expected }));
  });

  it("take ASVspoof's protocol, of which only a part has scores", async () => {
    const attack = ({ y, at }) => (y ? '-' : `A0${at % 4}`);
    const verdict = ({ y }) => (y ? 'bonafide' : 'spoof');
    const part = cases.slice(0, 40);
    const files = [
      await of('a.txt', undefined, (it) => [it.id, attack(it), verdict(it), it.a], part),
      await of('b.txt', undefined, (it) => [it.id, it.b], part),
    ];
    const protocol = (it) => [`LA_00${it.at % 7}`, it.id, '-', attack(it), verdict(it)];
    const expected = await file('cm.txt', cases.toReversed().map(protocol), ' ');
    const [told, onNotice] = listening();
    const chosen = selectData(joinTables(files), { expected, positive: 'bonafide', onNotice });
    expectCases(chosen, part);
    expect(told).toContain(
      'Joined cm.txt by "x2": 40 of its 60 rows matched, and the others have no scores and are left out.',
    );
  });

  it("are not misled by pandas' index, nor by ranks that match", async () => {
    const indexed = (name, score) =>
      file(name, [
        ['', 'patient', 'rank', 'score'],
        ...shuffled(cases).map((it, row) => [row, it.at * 3 + 7, row + 1, it[score]]),
      ]);
    const table = joinTables([await indexed('a.csv', 'a'), await indexed('b.csv', 'b')]);
    const expected = await of('key.csv', ['case', 'y'], ({ at, y }) => [at * 3 + 7, y]);
    expect(table.joined.key).toEqual(['patient']);
    expectCases(selectData(table, { expected }));
  });

  it('keep once a label that every file holds, and name several scores of a file', async () => {
    const table = joinTables([
      await of('a.csv', ['id', 'label', 'score'], (it) => [it.id, it.y, it.a], cases.slice(1)),
      await of('b.csv', ['id', 'p', 'q', 'label'], (it) => [it.id, it.b, it.at / 7, it.y]),
    ]);
    expect(namesOf(table)).toEqual(['id', 'a', 'b.p', 'b.q', 'label']);
    const [ids, , , , label] = table.columns.map(cellsOf);
    expect(label).toEqual(ids.map((id) => cases.find((it) => it.id === id).y));
  });

  it('ask for the target if no file holds one', async () => {
    const table = joinTables([await submission('a.csv', 'a'), await submission('b.csv', 'b')]);
    expect(() => selectData(table)).toThrow('None of the files seems to hold a target');
  });

  it('take the key that is named, and positions on request', async () => {
    const rows = [
      ['left', 'right', 's'],
      ['p', 'q', 0.5],
      ['q', 'r', 1.5],
      ['r', 'p', 2.5],
    ];
    const other = [
      ['left', 'right', 's'],
      ['q', 'p', 3.5],
      ['r', 'q', 4.5],
      ['p', 'r', 5.5],
    ];
    const files = [await file('a.csv', rows), await file('b.csv', other)];
    const scoresBy = (key) => cellsOf(joinTables(files, { key }).columns.at(-1));
    expect(scoresBy(['left'])).toEqual([5.5, 3.5, 4.5]);
    expect(scoresBy(['right'])).toEqual([4.5, 5.5, 3.5]);
    expect(scoresBy('none')).toEqual([3.5, 4.5, 5.5]);
    expect(() => scoresBy(['name'])).toThrow('is "name", but no file has such ids');
  });

  it('are joined whatever their rows, as a map would join them', async () => {
    const ids = fc.uniqueArray(fc.integer({ min: 20, max: 60 }), { maxLength: 20 });
    const spell = fc.constantFrom(
      String,
      (id) => `0${id}`,
      (id) => `x${id}`,
      (id) => `9007199254740993${id}`,
    );
    const property = fc.asyncProperty(
      fc.array(ids, { minLength: 2, maxLength: 4 }),
      spell,
      async (extras, name) => {
        const maps = extras.map(
          (extra) =>
            new Map(
              shuffled([2, 3, 5, 7, 9, 11, 13, 17, ...extra]).map((id) => [name(id), random()]),
            ),
        );
        const table = joinTables(
          await Promise.all(maps.map((map, at) => file(`s${at}`, [['id', 's'], ...map]))),
        );
        const keys = cellsOf(table.columns[0]).map(String);
        expect(keys).toEqual([...new Set(maps.flatMap((map) => [...map.keys()]))]);
        maps.forEach((map, at) =>
          expect([...table.columns[at + 1].values]).toEqual(keys.map((key) => map.get(key) ?? NaN)),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('files that do not fit', () => {
  const first = submission('a.csv', 'a');
  const joinedTo = async (rows) =>
    joinTables([await first, await file('b.csv', [['id', 's'], ...rows])]);
  const rows = cases.map(({ id, b }) => [id, b]);

  it('have a missing cell for each row that they lack, and are counted', async () => {
    const [told, onNotice] = listening();
    const table = joinTables([await first, await submission('b.csv', 'b', cases.slice(1))], {
      onNotice,
    });
    expect(told.slice(1)).toEqual([
      'a.csv: 59 of its 60 rows matched.',
      'b.csv: 59 of its 59 rows matched, and it lacks 1.',
    ]);
    const expected = await labels();
    expect(() => selectData(table, { expected })).toThrow(
      'b.csv, key "clip_0": the value is missing (the file has no such row)',
    );
    const partial = await labels(cases.slice(1));
    expectCases(selectData(table, { expected: partial, missing: 'drop' }), cases.slice(1));
  });

  it('name their own line for a bad cell', async () => {
    const table = await joinedTo(rows.with(4, ['clip_4', 'oops']));
    const expected = await labels();
    expect(() => selectData(table, { expected })).toThrow('b.csv, line 6, column "s": "oops"');
  });

  it.each([
    [[...rows, rows[3]], 'b.csv, line 62 repeats the key "clip_3" of line 5'],
    [[...rows, ...rows], 'b.csv, line 62 repeats the key "clip_0" of line 2'],
    [rows.with(2, ['', 0.5]), 'b.csv, line 4 has no id in "id"'],
    [
      rows.map(([id, b]) => [`${id}.wav`, b]),
      /b.csv hardly overlaps a.csv: 0 of its 60 .* line 2 has "clip_0.wav"/,
    ],
    [
      rows.map(([id, b], at) => [at < 3 ? id : `x${id}`, b]),
      /3 of its 60 rows match. b.csv, line 5 has "xclip_3"/,
    ],
  ])('are refused with the file and the line: %#', async (given, message) => {
    await expect(joinedTo(given)).rejects.toThrow(message);
  });

  it.each([(at) => `00${at}`, (at) => `${at}.0`, (at) => `+${at}`])(
    'compare ids as typed: %s',
    async (spell) => {
      const table = await of('a.csv', ['id', 's'], ({ at, a }) => [at + 2, a]);
      const expected = await of('key.csv', ['file_id', 'y'], ({ at, y }) => [spell(at + 2), y]);
      expect(() => selectData(table, { expected })).toThrow('key.csv hardly overlaps a.csv: 0 of');
    },
  );
});

describe('files without ids on both sides', () => {
  const targets = cases.map(({ y }) => y);
  it.each([
    ['no ids in the targets', ['id', 'a'], (it) => [it.id, it.a], ['y'], (it) => [it.y]],
    ['an index beside ids', ['id', 'a'], (it) => [it.id, it.a], ['', 'y'], (it) => [it.at, it.y]],
    ['an index one off', ['id', 'a'], (it) => [it.at + 1, it.a], ['', 'y'], (it) => [it.at, it.y]],
    [
      'a whole input',
      ['age', 'a'],
      (it) => [20 + ((it.at * 7) % 31), it.a],
      ['id', 'y'],
      (it) => [it.at + 1, it.y],
    ],
    [
      'a group in both',
      ['user', 'a'],
      (it) => [`u${it.at >> 1}`, it.a],
      ['user', 'y'],
      (it) => [`u${it.at >> 1}`, it.y],
    ],
    [
      'remarks',
      ['note', 'a'],
      (it) => [`seen on day ${it.at}`, it.a],
      ['id', 'y'],
      (it) => [it.id, it.y],
    ],
  ])('go row for row: %s', async (_, names, cells, theirNames, theirCells) => {
    const table = await file('a.csv', [names, ...cases.map(cells)]);
    const expected = await file('y.csv', [theirNames, ...cases.map(theirCells)]);
    expect([...selectData(table, { expected }).expected]).toEqual(targets);
  });

  it('do not take an input that ranks the rows for their ids, unless the target bears that out', async () => {
    const numbers = shuffled(cases).map(({ at }) => at + 1);
    const table = await file('a.csv', [
      ['place', 's'],
      ...cases.map(({ at, a, y }) => [numbers[at], a + y]),
    ]);
    const keyOf = (rows) => file('y.csv', [['id', 'y'], ...rows.map(({ y }, row) => [row + 1, y])]);
    const inPlace = selectData(table, { expected: await keyOf(cases) });
    const byIds = selectData(table, {
      expected: await keyOf(cases.toSorted((p, q) => numbers[p.at] - numbers[q.at])),
    });
    expect([inPlace.columns, byIds.columns]).toEqual([['place', 's'], ['s']]);
    expect([[...inPlace.expected], [...byIds.expected]]).toEqual([targets, targets]);
  });

  it('are put side by side only if they are as long', async () => {
    const bare = (name, score, rows = cases) =>
      file(
        name,
        rows.map((it) => [it[score]]),
      );
    const [a, b] = [await bare('a.txt', 'a'), await bare('b.txt', 'b')];
    expectCases(selectData(joinTables([a, b]), { expected: await bare('y.txt', 'y') }));
    const short = await bare('b.txt', 'b', cases.slice(1));
    expect(() => joinTables([a, short])).toThrow('a.txt has 60 rows, but b.txt has 59');
  });
});

describe('a model of joined files', async () => {
  const [a, b, expected] = [
    await submission('a.csv', 'a'),
    await submission('b.csv', 'b'),
    await labels(),
  ];
  const { model } = await train({ ...selectData(joinTables([a, b]), { expected }), ...QUICK });
  const scoresOf = async (...given) => {
    const lines = [...predictionsToCsv(await predictTable(model, joinTables(...given)))].join('');
    return lines.trim().split('\n').sort();
  };
  const right = [
    'id,score',
    ...cases.map((it) => `${it.id},${model.predict([[it.a, it.b]])[0]}`),
  ].sort();

  it('finds its inputs in any order', async () => {
    expect(await scoresOf([b, a])).toEqual(right);
    const { auc } = await assessTable(model, joinTables([b, a]), { expected });
    const scores = model.predict(cases.map((it) => [it.a, it.b]));
    expect(auc).toBe(
      assess(
        scores,
        cases.map(({ y }) => y),
      ).auc,
    );
  });

  it('asks where the names differ', async () => {
    const files = [
      { ...b, name: 'new-b.csv' },
      { ...a, name: 'new-a.csv' },
    ];
    await expect(scoresOf(files)).rejects.toThrow(
      'inputs "a" and "b". The files give "new-b" and "new-a" instead',
    );
    expect(await scoresOf(files, { names: ['b', 'a'] })).toEqual(right);
    expect(() => joinTables([a, a])).toThrow('would both give the input "a"');
  });
});

describe('gzip', () => {
  const rows = Array.from({ length: 20_000 }, (_, row) => [row % 7, random()]);
  const packed = gzipSync(text(rows));

  it('is unpacked, in any format and in several members', async () => {
    expect([...(await readTable(packed)).columns[1].values]).toEqual(rows.map(([, x]) => x));
    expect((await readTable(Buffer.concat([packed, packed]))).rows).toBe(40_000);
    expect(namesOf(await readTable(gzipSync('[{"a":1,"b":2}]')))).toEqual(['a', 'b']);
  });

  it('is refused if it is cut short or changed', async () => {
    for (const bad of [packed.subarray(0, -20), packed.with(-6, packed.at(-6) ^ 1)])
      await expect(readTable(bad, { name: 'a.gz' })).rejects.toThrow(
        'a.gz is compressed with gzip, but is damaged',
      );
  });
});
