import { expect, it } from 'vitest';
import { createReport, drawReport, train } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';

it.each([
  [1_000_000, 2],
  [600, 256],
])('the report of %i rows of %i inputs is under a megabyte', async (count, inputs) => {
  const search = { scale: 'rank', population: 8, generations: 1, polish: false, backend: 'cpu' };
  const { model } = await train({ ...detectors({ rows: 600, inputs }), ...search });
  const report = await createReport(model, detectors({ rows: count, inputs }), { mistakes: 500 });
  expect(Buffer.byteLength(drawReport(report).html)).toBeLessThan(1e6);
  expect(JSON.stringify(report).length).toBeLessThan(1e6);
});
