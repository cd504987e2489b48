import { Argument, Command } from 'commander';
import { listDevices } from 'wowa-gpu';
import { benchBreeding } from './breeding.js';
import { benchCluster, benchMigration } from './cluster.js';
import { benchCma } from './cma.js';
import { benchCosts } from './costs.js';
import { benchEvaluate } from './evaluate.js';
import { benchFusion } from './fusion.js';
import { benchHardware, benchHardwareRun, benchRegisters } from './hardware.js';
import { benchJax } from './jax.js';
import { benchLarge } from './large.js';
import { benchQueryCosts } from './queries.js';
import { benchQuality } from './quality.js';
import { benchReasons } from './reasons.js';
import { describeMachine } from './report.js';
import { benchGenerations, benchGrowth } from './scale.js';
import { benchCommand, benchSearch } from './search.js';
import { type Context, readSet } from './sets.js';
import { benchToolkit } from './toolkit.js';
import { benchTrees } from './trees.js';

const SECTIONS: Record<string, (context: Context) => Promise<void> | void> = {
  quality: benchQuality,
  fusion: benchFusion,
  scoring: benchEvaluate,
  costs: benchCosts,
  'query-costs': benchQueryCosts,
  hardware: benchHardware,
  'hardware-run': benchHardwareRun,
  registers: benchRegisters,
  generations: benchGenerations,
  breeding: benchBreeding,
  growth: benchGrowth,
  search: benchSearch,
  command: benchCommand,
  large: benchLarge,
  trees: benchTrees,
  reasons: benchReasons,
  toolkit: benchToolkit,
  cma: benchCma,
  jax: benchJax,
  cluster: benchCluster,
  migration: benchMigration,
};

const program = new Command('npm run bench --')
  .description('Times wowa-gpu beside its baselines. Run nothing else meanwhile.')
  .addArgument(
    new Argument(
      '[sections or files...]',
      `${Object.keys(SECTIONS).join(', ')} or all, and data files (default: scoring, on the example)`,
    ),
  )
  .option('--seeds <count>', 'runs of each search', Number, 10)
  .option('--seconds <s>', 'the length of the run on one worker', Number, 60)
  .option('--backend <name>', 'only gpu, or only cpu')
  .option('--against <folder>', 'in scoring, also time the built package in this folder')
  .option('--plain', 'in quality, also train without auto, which takes longer', false)
  .option('--full', 'in large, also search on all rows, which takes minutes', false)
  .parse();

const { seeds, seconds, backend, against, plain, full } = program.opts<{
  seeds: number;
  seconds: number;
  backend?: string;
  against?: string;
  plain: boolean;
  full: boolean;
}>();
const named = program.args.flatMap((word) => (word === 'all' ? Object.keys(SECTIONS) : word));
const sections = named.filter((word) => Object.hasOwn(SECTIONS, word));
const paths = named.filter((word) => !sections.includes(word));
const usable =
  (await listDevices()).adapters.length > 0 ? (['gpu', 'cpu'] as const) : (['cpu'] as const);
const backends = usable.filter((name) => name === (backend ?? name));
if (backends.length === 0) program.error(`The backend must be ${usable.join(' or ')} here.`);

// Files of rankings have gaps, and suit no other section. Beside others, fusion takes its example.
const onlyFusion = sections.join() === 'fusion';
const tables = paths.length > 0 && !onlyFusion ? paths : ['examples/spam.csv'];
const files = await Promise.all(tables.map(readSet));
console.log(await describeMachine());
for (const section of sections.length > 0 ? sections : ['scoring']) {
  await SECTIONS[section]({
    files,
    paths: onlyFusion ? paths : [],
    backends,
    seeds,
    seconds,
    against,
    plain,
    full,
  });
}
