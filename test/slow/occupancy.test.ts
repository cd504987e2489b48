import { it } from 'vitest';
import { expectFullDevice, JOBS } from '../support/occupancy.js';

it.each(JOBS)('256 individuals fill a GPU, in bounded submits, on 100,000 rows for %j', (job) =>
  expectFullDevice(job, 100_000, [12, 256]),
);

it.each([{ metric: 'auc' }, { metric: 'distance' }, { metric: 'ndcg@10', length: 100 }])(
  'and on a million rows for %j',
  (job) => expectFullDevice(job, 1_000_000, [2, 256]),
);
