// test/slow/occupancy.test.ts goes on to a million rows.
import { describe, it } from 'vitest';
import { expectFullDevice, JOBS } from '../support/occupancy.js';

describe.each(JOBS)('256 individuals fill a GPU, in bounded submits, for %j', (job) => {
  it.each([
    [1000, [2, 8, 256]],
    [4000, [10, 32, 256]],
    [30_000, [8, 64]],
  ])('on %i rows', (rows, widths) => expectFullDevice(job, rows, widths));
});
