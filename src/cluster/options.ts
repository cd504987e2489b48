import * as v from 'valibot';
import type { ScoringProblem } from '../backends/backend.js';
import { refusal } from '../support/errors.js';
import { kindOf } from '../models/kinds.js';
import { numberFrom } from '../support/schema.js';
import { pathOfCode } from '../training/checkpoint/code.js';
import type { PortableOptions } from '../training/checkpoint/portable.js';

/** Where the workers are found. */
export interface ClusterOptions {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. */
  redis: string;
  /** How long the run may be without Redis, or without a worker that is alive, before it fails. Default 60. */
  waitSeconds?: number;
  /** Leaves the data in Redis for a minute after a result, so that the next call need not send it. */
  keepData?: boolean;
}

export const clusterEntries = {
  // The usual message would repeat the value, and with it the password.
  redis: v.custom<string>((value) => typeof value === 'string', 'must be a URL, as text'),
  waitSeconds: v.optional(numberFrom(0), 60),
  keepData: v.optional(v.boolean(), false),
};

/** Both sides check this: a worker runs nothing that someone has put into Redis. */
export function refuseCode(options: PortableOptions, { model }: ScoringProblem): void {
  const reason = 'and workers take data, never code';
  if (kindOf(model).code) throw refusal('model', `is written in WGSL, ${reason}`);
  const path = pathOfCode(options);
  if (path !== undefined) throw refusal(path, `is a function, ${reason}`);
}
