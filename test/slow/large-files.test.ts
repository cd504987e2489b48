import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { test } from 'vitest';

/** An eighth of Node's default heap, and half of that default for the limit on text. */
const SMALL_HEAP = 512;
const TEXT_HEAP = 2048;

test.for([
  ['csv', SMALL_HEAP, '16000000 rows'],
  ['json', SMALL_HEAP, '1466912 rows'],
  ['json lines', SMALL_HEAP, '1466911 rows'],
  ['php', SMALL_HEAP, '1194610 rows'],
  ['xlsx', SMALL_HEAP, '959134 rows'],
  ['parquet', SMALL_HEAP, '16000000 rows'],
  ['csv, a row more', SMALL_HEAP, 'has more than 16,000,000 rows'],
  ['json, a row more', SMALL_HEAP, 'has more than 16,000,000 rows'],
  ['json, too large', SMALL_HEAP, 'holds more than 400 MB'],
  ['csv, endless text', TEXT_HEAP, 'holds more text than fits in 1.8 GB'],
])('%s, at its limit with a heap of %d MB: %s', async ([file, heap, outcome], { expect }) => {
  const flags = [`--max-old-space-size=${heap}`, 'test/slow/large-files.js', file];
  expect((await promisify(execFile)(process.execPath, flags)).stdout).toContain(outcome);
});
