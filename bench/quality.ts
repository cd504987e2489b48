import { crossValidate, type HeldOut, train, type TrainOptions } from 'wowa-gpu';
import { toLabels } from '../src/data/classes.js';
import { sum } from '../src/support/arrays.js';
import { formatCount } from '../src/support/errors.js';
import { runPython } from './baselines.js';
import { figure, secondsOf, table } from './report.js';
import type { Context, DataSet } from './sets.js';

const FOLDS = 5;

type Peer = Record<'auc' | 'logLoss', number>;
type Peers = Record<'logistic' | 'boosting', Peer> & { ebm?: Peer };

/** A model's held-out figures, and the seconds that it takes to train on all rows. */
type Trial = HeldOut & { seconds: number };

type Learning = Pick<TrainOptions, 'auto' | 'flexible'>;

interface Line extends Peers {
  auto: Trial;
  flexible: Trial;
  plain?: Trial;
}

type Column = [title: string, read: (line: Line) => number | undefined, show: typeof figure];

const fixed = (value: number): string => value.toFixed(4);

const COLUMNS: Column[] = [
  ['Plain mean', ({ auto }) => auto.plainMean.auc, fixed],
  ['Auto', ({ auto }) => auto.auc, fixed],
  ['Flexible', ({ flexible }) => flexible.auc, fixed],
  ['Logistic', ({ logistic }) => logistic.auc, fixed],
  ['Boosting', ({ boosting }) => boosting.auc, fixed],
  ['EBM', ({ ebm }) => ebm?.auc, fixed],
  ['Log loss: auto', ({ auto }) => auto.logLoss, fixed],
  ['Log loss: flexible', ({ flexible }) => flexible.logLoss, fixed],
  ['Log loss: logistic', ({ logistic }) => logistic.logLoss, fixed],
  ['Log loss: boosting', ({ boosting }) => boosting.logLoss, fixed],
  ['Seconds: auto', ({ auto }) => auto.seconds, figure],
  ['Seconds: flexible', ({ flexible }) => flexible.seconds, figure],
];

/** Held-out AUC of `auto` and `flexible`, beside what users would otherwise pick, on the same folds. */
export async function benchQuality({ files, plain }: Context): Promise<void> {
  const labels = files.map(foldLabelsOf);
  const peers = runPython<Peers[]>('sklearn', 'sklearn_peers.py', ...files.map(({ csv }) => csv));
  const shown = COLUMNS.filter(([title]) => title !== 'EBM' || peers[0].ebm);
  const columns: Column[] = plain
    ? [
        ...shown.toSpliced(1, 0, ['Plain train', (line) => line.plain?.auc, fixed]),
        ['Seconds: plain train', (line) => line.plain?.seconds, figure],
      ]
    : shown;
  const row = table('Held-out AUC', ['File', 'Rows × inputs', ...columns.map(([title]) => title)]);
  const lines: Line[] = [];
  const cellsOf = (some: Line[]): string[] =>
    columns.map(([, read, show]) => show(sum(some.map((it) => read(it) ?? NaN)) / some.length));
  for (const [at, file] of files.entries()) {
    const tried = (options: Learning): Promise<Trial> => trial(file, labels[at], options);
    const [auto, flexible] = [await tried({ auto: true }), await tried({ flexible: true })];
    lines.push({ ...peers[at], auto, flexible, plain: plain ? await tried({}) : undefined });
    const size = `${formatCount(file.dataset.rows)} × ${file.dataset.inputs}`;
    row(nameOf(file), size, ...cellsOf(lines.slice(-1)));
  }
  if (lines.length === 1) return;
  row(`**Mean of ${lines.length}**`, '', ...cellsOf(lines).map((cell) => `**${cell}**`));

  for (const [ours, theirs] of [
    ['auto', 'logistic'],
    ['flexible', 'auto'],
    ['flexible', 'boosting'],
    ['flexible', 'ebm'],
  ] as const) {
    const leads = lines.map((line) => (line[ours].auc ?? NaN) - (line[theirs]?.auc ?? NaN));
    const least = Math.min(...leads);
    if (Number.isNaN(least)) continue;
    console.log(
      `\n${ours} is ahead of ${theirs} on ${leads.filter((lead) => lead > 0).length} of ${leads.length} ` +
        `files. Its least lead is ${fixed(least)}, on ${nameOf(files[leads.indexOf(least)])}.`,
    );
  }
}

function nameOf({ name }: DataSet): string {
  return name.replace(/\.csv$/, '');
}

/** The i-th row of each class is in fold i mod 5, so that any other program can repeat the split. */
function foldLabelsOf({ name, dataset }: DataSet): number[] {
  const seen = [0, 0];
  const classes = toLabels(dataset.expected, `The quality of ${name}`);
  return Array.from(classes, (label) => seen[label]++ % FOLDS);
}

async function trial(
  { dataset }: DataSet,
  foldLabels: number[],
  learning: Learning,
): Promise<Trial> {
  const { values: data, expected } = dataset;
  const options = { data, expected, seed: 1, backend: 'cpu', ...learning } as const;
  const { heldOut } = await crossValidate({ ...options, foldLabels });
  return { ...heldOut, seconds: await secondsOf(() => train(options)) };
}
