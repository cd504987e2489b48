import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

/** More than a table in memory may have. */
const ROWS = 17_000_000;
const TELL_PEAK = `data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))`;
const MODEL = { format: 'wowa-gpu/model', version: 1, kind: 'wowa', interpolation: 'torra' };

test('predict scores more rows than a table holds, in under 250 MB', async () => {
  const model = JSON.stringify({ ...MODEL, w: [0.5, 0.5], p: [0.5, 0.5], columns: ['a', 'b'] });
  const script = `(echo file,a,b; seq ${ROWS} | sed 's/.*/f&,0.25,0.75/') |
    "${process.execPath}" --import '${TELL_PEAK}' dist/cli.js predict <(echo '${model}') - |
    sed -n '$p;$='`;
  const { stdout, stderr } = await promisify(execFile)('bash', ['-c', script]);
  expect(stdout).toBe(`f${ROWS},0.5\n${ROWS + 1}\n`);
  // Notices about the constant inputs come before it.
  expect(Number(stderr.trim().split('\n').at(-1)) * 1024).toBeLessThan(250e6);
});
