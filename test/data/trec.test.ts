import { describe, expect, it } from 'vitest';
import {
  assessTable,
  joinTables,
  predictionsToCsv,
  predictionsToRun,
  predictTable,
  selectData,
  train,
} from 'wowa-gpu';
import { cellsOf, read } from '../support/tables.js';

const QUICK = { backend: 'reference', population: 16, generations: 3, seed: 1 };
const runText = (tag, lists) =>
  Object.entries(lists)
    .flatMap(([query, scores]) =>
      Object.entries(scores).map(
        ([id, score], at) => `${query} Q0 ${id} ${at + 1} ${String(score)} ${tag}\n`,
      ),
    )
    .join('');
const BM25 = runText('bm25', { q1: { a: 9, b: 7, c: 2 }, q2: { a: 5, d: 4 }, q3: { e: 3, f: 1 } });
const DENSE = runText('dense', { q2: { d: 0.9, g: 0.1 }, q1: { c: 0.8, a: 0.5 }, q3: { f: 0.5 } });
const QRELS = 'q1 0 a 2\nq1 0 z 3\nq1 0 y 0\nq1 0 b -1\nq2 0 d 1\nq9 0 a 1\n';
const open = (texts) =>
  Promise.all(Object.entries(texts).map(([name, text]) => read(text, { name })));
const joined = async (texts, options) => joinTables(await open(texts), options);
const _ = '';
const TABLE = {
  query: ['q1', 'q1', 'q1', 'q2', 'q2', 'q3', 'q3', 'q2', 'q1'],
  document: Array.from('abcadefgz'),
  bm25: [9, 7, 2, 5, 4, 3, 1, _, _],
  dense: [0.5, _, 0.8, _, 0.9, _, 0.5, 0.1, _],
  grade: [2, 0, 0, 0, 1, _, _, 0, 3],
};

describe('TREC runs and judgments', () => {
  it('are joined by query and document, and named after their tags', async () => {
    const told = [];
    const onNotice = (message) => told.push(message);
    expect(cellsOf(await joined({ one: BM25, qrels: QRELS, two: DENSE }, { onNotice }))).toEqual(
      TABLE,
    );
    expect(told).toEqual(
      expect.arrayContaining([
        'two: 4 of its 5 rows matched, and it lacks 3.',
        'Left out 1 query without judgments.',
        'Left out 1 query that no run answers.',
      ]),
    );
  });

  it.each([
    ['tabs', (text) => text.replaceAll(' ', '\t')],
    ['tabs and spaces', (text) => text.replaceAll(/ (\S+)$/gm, '\t$1').replaceAll(' ', '  ')],
    ['0 for Q0', (text) => text.replaceAll('Q0', '0')],
    ["Windows' line ends", (text) => text.replaceAll('\n', '\r\n')],
  ])('may have %s', async (_name, written) => {
    const texts = { one: written(BM25), two: written(DENSE), qrels: written(QRELS) };
    expect(cellsOf(await joined(texts))).toEqual(TABLE);
  });

  it("may be in one file, beside a table of scores, or with BEIR's judgments", async () => {
    const qrels = `query-id\tcorpus-id\tscore\n${QRELS.replaceAll(' 0 ', ' ').replaceAll(' ', '\t')}`;
    expect(cellsOf(await joined({ all: BM25 + DENSE, qrels }))).toEqual(TABLE);
    const table = `qid,doc,cosine\n${DENSE.replaceAll(/(\S+) Q0 (\S+) \d (\S+) dense/g, '$1,$2,$3')}`;
    expect(cellsOf(await joined({ one: BM25, 'dense.csv': table, qrels }))).toEqual(TABLE);
  });

  it('are named after their files if they share a tag', async () => {
    const table = await joined({ 'a.run': BM25, 'b.run': DENSE.replaceAll('dense', 'bm25') });
    expect(Object.keys(cellsOf(table))).toEqual(['query', 'document', 'a', 'b']);
  });

  it.each([
    [{ two: `${DENSE}q1 Q0 c 3 0.2 dense\n` }, 'two, line 6 repeats the key "q1" "c" of line 3'],
    [
      { two: DENSE.replaceAll(/^q/gm, '') },
      'two hardly overlaps one: they share 0 of its 3 queries',
    ],
    [{ qrels: `${QRELS}q1 1 a 1\n` }, 'qrels, line 7 repeats the key "q1" "a" of line 1'],
    [{ qrels: QRELS.replaceAll(' 0 ', ' 0 D') }, 'No run retrieved any document that qrels judges'],
  ])('are refused if they do not fit: %#', async (texts, message) => {
    await expect(joined({ one: BM25, ...texts })).rejects.toThrow(message);
  });
});

describe('a model of runs', async () => {
  const [one, two, expected] = await open({ one: BM25, two: DENSE, qrels: QRELS });
  const chosen = selectData(joinTables([one, two]), { expected });
  const { model } = await train({ ...chosen, ...QUICK });

  it('is trained by query, with no option', () => {
    expect(chosen).toMatchObject({ columns: ['bm25', 'dense'], auto: true, queryColumn: 'query' });
    expect([...chosen.expected]).toEqual([2, 0, 0, 0, 1, 0, 3]);
  });

  it('writes a run of the retrieved documents, in the order of their scores', async () => {
    const predictions = await predictTable(model, joinTables([two, expected, one]));
    expect([...predictionsToCsv(predictions)].join('')).not.toContain('z');
    const lines = [...predictionsToRun(predictions, 'mix')].join('').trim().split('\n');
    const fields = lines.map((line) => line.split(' '));
    expect(
      fields.map(([query, mark, , rank, , tag]) => [query, mark, rank, tag].join(' ')),
    ).toEqual(
      ['q2 1', 'q2 2', 'q2 3', 'q1 1', 'q1 2', 'q1 3', 'q3 1', 'q3 2'].map(
        (it) => `${it.replace(' ', ' Q0 ')} mix`,
      ),
    );
    fields.forEach(([, , , rank, score], at) =>
      expect(rank === '1' || Number(score) <= Number(fields[at - 1][4])).toBe(true),
    );
    expect(() => predictionsToRun(predictions, 'a b')).toThrow('A run cannot hold "a b"');
  });

  it('counts what no run retrieved toward the ideal, and leaves out what is not judged', async () => {
    const alone = await train({ ...selectData(one, { expected, increasing: 'all' }), ...QUICK });
    // Its list for q1 is a, b, c with the grades 2, 0, 0, and the ideal one has 3, 2. That for q2 has 0, 1.
    const right = (2 / (3 + 2 / Math.log2(3)) + 1 / Math.log2(3)) / 2;
    expect((await assessTable(alone.model, one, { expected }))['ndcg@10']).toBeCloseTo(right, 12);
  });
});
