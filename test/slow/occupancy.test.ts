import { describe, it } from 'vitest';
import { expectFullDevice, JOBS } from '../support/occupancy.js';

const ROWS = [2000, 10_000, 60_000, 200_000, 1_000_000];
const WIDTHS = [2, 8, 12, 64, 256];

describe.each(JOBS)('256 individuals fill a GPU, in bounded submits, for %j', (job) => {
  it.each(ROWS)('on %i rows', (rows) => expectFullDevice(job, rows, WIDTHS), 300_000);
});
