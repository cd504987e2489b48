import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { workspace } from '../support/runs.js';

const { path, wowa } = workspace();
const run = (line) => wowa(...line.split(' '));
const QUICK = '--seed 1 --population 16 --generations 3 --backend reference';

const trials = Array.from({ length: 40 }, (_, at) => ({
  ids: `spk${at % 5} utt${at % 8}`,
  y: at % 3 === 0,
}));
const lines = (step, cell) =>
  trials
    .map((_, at) => trials[(at * step) % 40])
    .map((it) => `${it.ids} ${cell(it)}\n`)
    .join('');

test('train, evaluate and predict take a file for each system', async () => {
  for (const folder of ['plda', 'cosine']) mkdirSync(path(folder));
  writeFileSync(
    path('plda/scores'),
    lines(7, ({ y }) => (y ? 0.75 : 0.25)),
  );
  writeFileSync(path('cosine/scores.gz'), gzipSync(lines(11, ({ y }) => (y ? 0.5 : 0.125))));
  writeFileSync(
    path('trials'),
    lines(3, ({ y }) => (y ? 'target' : 'nontarget')),
  );
  const trained = await run(
    `train plda/scores cosine/scores.gz --expected trials -o m.json ${QUICK}`,
  );
  expect(trained.stderr).toContain('Joined 2 files by "x1" and "x2" into 40 rows.');
  expect(JSON.parse(readFileSync(path('m.json'), 'utf8')).columns).toEqual(['plda', 'cosine']);

  const judged = await run(
    'evaluate m.json cosine/scores.gz plda/scores --expected trials --key 1,2 --json',
  );
  expect(JSON.parse(judged.stdout)).toMatchObject({ auc: 1, rows: 40 });

  writeFileSync(path('new'), readFileSync(path('plda/scores')));
  const asked = await run('predict m.json new cosine=cosine/scores.gz');
  expect(asked.stderr).toContain(
    'input "plda". The files give "new" instead. Which is which? Say so with NAME=FILE',
  );
  const { stdout } = await run('predict m.json plda=new cosine=cosine/scores.gz');
  expect(stdout).toMatch(/^x1,x2,score\nspk0,utt0,0\.[5-7]/);
  const clash = await run('predict m.json plda=new cosine=cosine/scores.gz -o new');
  expect(clash.stderr).toContain('it is an input of this command');
});

test('TREC runs need no flag, and predict writes a run', async () => {
  const runOf = (tag, step) =>
    trials
      .map((_, at) => `q${at % 5} Q0 d${at} ${at} ${(at * step) % 41} ${tag}\n`)
      .slice(step)
      .join('');
  writeFileSync(path('one'), runOf('bm25', 3));
  writeFileSync(path('two'), runOf('dense', 7));
  writeFileSync(
    path('qrels'),
    trials.map(({ y }, at) => `q${at % 5} 0 d${at} ${Number(y)}\n`).join(''),
  );
  const trained = JSON.parse((await run(`train one two qrels -o m.json --json ${QUICK}`)).stdout);
  expect(trained.model).toMatchObject({ columns: ['bm25', 'dense'], queryColumn: 'query' });

  await run('predict m.json two one -o fused.run');
  const fused = readFileSync(path('fused.run'), 'utf8');
  expect(fused.trim().split('\n')).toHaveLength(37);
  expect((await run('predict m.json one two --run mix')).stdout).toMatch(/^q3 Q0 d\d+ 1 \S+ mix\n/);
  const judged = await run('evaluate m.json two one --expected qrels --json');
  expect(JSON.parse(judged.stdout)['ndcg@10']).toBeCloseTo(trained.fitness, 9);
});
