import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import type { TrainResult } from 'wowa-gpu';
import { pythonWith } from './baselines.js';
import { figure, table } from './report.js';
import { type Context, SCRATCH } from './sets.js';
import { detectors } from './synthetic.js';

const SHAPE = { rows: 1_000_000, inputs: 8, positives: 0.3, steps: 1e6 };
const ROWS_A_PIECE = 10_000;

/** Makes a Node process end by telling the most memory that it held, as the baseline does. */
const TELL_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync } from 'node:fs';
  process.on('exit', () => console.error(readFileSync('/proc/self/status', 'utf8')));`)}`;

const LOAD = `import { createReadStream } from 'node:fs';
  import { readTable } from 'wowa-gpu';
  const started = performance.now();
  await readTable(createReadStream(process.argv[1], { highWaterMark: 1 << 20 }));
  console.log((performance.now() - started) / 1000);`;

interface Finished<Printed> {
  readonly printed: Printed;
  readonly seconds: number;
  readonly peakBytes: number;
}

/** Whole processes on a large file, beside pandas and scikit-learn's boosting. It needs Linux. */
export function benchLarge({ full }: Context): void {
  pythonWith('pandas');
  const csv = `${SCRATCH}/large.csv`;
  writeScores(csv);
  const theirs = timed<{ loadSeconds: number; peakBytes: number }>(pythonWith('sklearn'), [
    'bench/baselines/boosting.py',
    csv,
  ]);
  const row = table('1,000,000 rows of 8 inputs', [
    'Process',
    'Seconds',
    'Times the baseline',
    'Peak MB',
    'AUC on all rows',
  ]);
  const show = (name: string, seconds: number, base: number, peak?: number, auc?: number): void =>
    row(
      name,
      figure(seconds),
      figure(seconds / base),
      peak ? figure(peak / 1e6) : '',
      auc?.toFixed(6) ?? '',
    );

  show('read_csv and boosting', theirs.seconds, theirs.seconds, theirs.printed.peakBytes);
  for (const flags of [[], ['--auto'], ...(full ? [['--no-sample']] : [])]) {
    const command = ['dist/cli.js', 'train', csv, '--seed', '1', '--json', ...flags];
    const { printed, seconds, peakBytes } = timedNode<TrainResult>(command);
    show(['wowa train', ...flags].join(' '), seconds, theirs.seconds, peakBytes, printed.fitness);
  }
  const { loadSeconds } = theirs.printed;
  const load = timedNode<number>(['--input-type=module', '--eval', LOAD, csv]);
  show('read_csv alone', loadSeconds, loadSeconds);
  show('readTable alone', load.printed, loadSeconds, load.peakBytes);
  rmSync(csv);
}

function timedNode<Printed>(parameters: readonly string[]): Finished<Printed> {
  return timed(process.execPath, ['--import', TELL_PEAK, ...parameters]);
}

function timed<Printed>(command: string, parameters: readonly string[]): Finished<Printed> {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(command, parameters, { encoding: 'utf8' });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  const peakBytes = 1024 * Number(/VmHWM:\s*(\d+)/.exec(stderr)?.[1]);
  return { printed: JSON.parse(stdout) as Printed, seconds, peakBytes };
}

function writeScores(path: string): void {
  const { rows, inputs } = SHAPE;
  const { data, expected } = detectors(SHAPE);
  const names = Array.from({ length: inputs }, (_, input) => `score${input + 1}`);
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(path, `${names.join()},label\n`);
  for (let first = 0; first < rows; first += ROWS_A_PIECE) {
    const lines = Array.from(expected.subarray(first, first + ROWS_A_PIECE), (label, at) => {
      const start = (first + at) * inputs;
      return `${data.subarray(start, start + inputs).join()},${label}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
}
