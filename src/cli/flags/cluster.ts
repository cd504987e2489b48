import type { Command } from 'commander';
import { InputError } from 'wowa-gpu';
import type { ClusterOptions } from 'wowa-gpu/cluster';
import { option, phrase } from '../../wording/messages.js';
import { number } from './common.js';

const URL_VARIABLE = 'WOWA_REDIS_URL';

export const REDIS_HELP = `redis://HOST:PORT, or rediss:// for TLS; without a value, $${URL_VARIABLE}`;

/** There is no default address: jobs and data go only where the user has pointed. */
export function redisUrl(flag: string | true | undefined): string {
  const url = typeof flag === 'string' ? flag : process.env[URL_VARIABLE];
  if (url) return url;
  throw new InputError(`Say where Redis is, with --redis URL or in ${URL_VARIABLE}.`);
}

export interface ClusterFlags {
  /** True when the flag has no value. */
  redis?: string | true;
  waitSeconds?: number;
}

export function addClusterFlags(command: Command): Command {
  return command
    .optionsGroup('Several machines:')
    .option('--redis [url]', `give islands and folds to workers: ${REDIS_HELP}`)
    .option(
      '--wait-seconds <s>',
      'give up after this long without Redis or a worker (default: 60)',
      number,
    );
}

/** The variable alone sends no run to a cluster. */
export function clusterOf({ redis, waitSeconds }: ClusterFlags): ClusterOptions | undefined {
  if (redis !== undefined) return { redis: redisUrl(redis), waitSeconds };
  if (waitSeconds === undefined) return undefined;
  throw new InputError(phrase`${option('waitSeconds')} needs ${option('redis')}.`);
}
