import { Command } from 'commander';
import { REDIS_HELP, redisUrl } from '../flags/cluster.js';
import { number } from '../flags/common.js';
import { watchForInterrupt } from '../io/interrupt.js';
import { warn } from '../io/terminal.js';

interface Flags {
  redis?: string | true;
  threads?: number;
  lockSeconds?: number;
}

export function workerCommand(): Command {
  return new Command('worker')
    .description('do the islands and folds of runs on other machines')
    .option('--redis [url]', REDIS_HELP)
    .option('--threads <n>', 'most threads for the cpu backend (default: one a core)', number)
    .option(
      '--lock-seconds <s>',
      'silence after which its job goes elsewhere (default: 15)',
      number,
    )
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const redis = redisUrl(flags.redis);
  const { runWorker } = await import('wowa-gpu/cluster');
  const { signal } = watchForInterrupt(() => warn('Stopping. Press Ctrl-C again to quit at once.'));
  await runWorker({ ...flags, redis, signal, onNotice: warn });
}
