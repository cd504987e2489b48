import { expect, it } from 'vitest';
import { train } from 'wowa-gpu';

const data = Array.from({ length: 60 }, (_, row) => [(row * 7) % 11, (row * 5) % 13]);
const labels = data.map(([a, b]) => Number(a + b > 12));
const SMALL = { data, seed: 1, generations: 3, population: 16, backend: 'cpu', threads: 1 };

async function noticesOf(options) {
  const notices = [];
  await train({ ...SMALL, auto: true, onNotice: (notice) => notices.push(notice), ...options });
  return notices;
}

it('says that auto cannot reach a numeric target under a scale of the user’s', async () => {
  const expected = data.map(([a, b]) => 500 + a + b);
  expect(await noticesOf({ expected })).toEqual([]);
  expect(await noticesOf({ expected, scale: 'rank' })).toEqual([
    expect.stringContaining('leave out the option "scale"'),
  ]);
});

it('says when a target’s offset uses up the digits of a model in f32', async () => {
  const noticesAt = (offset, model) =>
    noticesOf({ expected: data.map(([a, b]) => offset + a + b), model });
  expect(await noticesAt(1e9, 'tree')).toEqual([
    expect.stringContaining('Subtract 1000000000 from'),
  ]);
  expect(await noticesAt(-1e9, 'rules')).toEqual([expect.stringContaining('Add 1000000000 to')]);
  expect(await noticesAt(1e4, 'tree')).toEqual([]);
  expect(await noticesAt(1e9, 'wowa')).toEqual([]);
});

it('says that auto takes large weights for as many rows', async () => {
  const weighing = (weight) => noticesOf({ expected: labels, weights: labels.map(() => weight) });
  expect(await weighing(3)).toEqual([]);
  expect(await weighing(200)).toEqual([expect.stringContaining('these 60 rows for 12000')]);
});

it('takes a goal under any spelling of its objective', async () => {
  const options = { ...SMALL, expected: labels, metric: ['Recall@0.10', 'size'] };
  const frontFor = async (goals) =>
    (await train({ ...options, goals })).front.map(({ fitness }) => fitness);
  const front = await frontFor({ 'recall@0.1': 0.1, size: 1 });
  expect(await frontFor({ 'Recall@10%': 0.1, SIZE: 1 })).toEqual(front);
  expect(front).not.toEqual(await frontFor(undefined));
});
