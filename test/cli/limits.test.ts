import { realpathSync, readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { readTable, train } from 'wowa-gpu';
import { systemError } from '../../src/cli/io/causes.js';
import { checkOutput, writeOutput } from '../../src/cli/io/files.js';
import { messageOf } from '../../src/cli/io/terminal.js';
import { workspace } from '../support/runs.js';

const { path } = workspace();
afterEach(() => vi.restoreAllMocks());

it('writes to a drive that cannot give a real path, such as a RAM disk', async () => {
  vi.spyOn(realpathSync, 'native').mockImplementation(() => {
    throw systemError('EISDIR');
  });
  for (const text of ['first', 'second']) {
    checkOutput(path('out.csv'), []);
    await writeOutput(path('out.csv'), [text]);
    expect(readFileSync(path('out.csv'), 'utf8')).toBe(text);
  }
});

/** Fails as the engine does when the system refuses it memory. */
const exhaust = () => new ArrayBuffer(2 ** 52);

it('gives the cause and a way on when memory runs out', async () => {
  const chunks = {
    async *[Symbol.asyncIterator]() {
      yield new Uint8Array(exhaust());
    },
  };
  await expect(readTable(chunks, { name: 'f' })).rejects.toThrow(
    'Ran out of memory while reading f. Take out',
  );
  const rows = { data: [[0], [1]], expected: [0, 1], backend: 'reference' };
  await expect(train({ ...rows, onGeneration: exhaust })).rejects.toThrow(
    'Use a smaller population',
  );
  const bare = await Promise.resolve().then(exhaust).catch(messageOf);
  expect(bare).toMatch(/^Ran out of memory\. Use a smaller population/);
});
