import { version } from '../../package.json';
import { quote } from '../support/errors.js';
import { notify, type OnNotice } from '../support/notices.js';
import { type Connection, ignore, pulseChannel, workerChannel } from './connection.js';
import { PULSE_MS } from './pulse.js';

const TICK_MS = 250;
/** Trouble is told once it has lasted this long, so that a worker that is just starting is none. */
const GRACE_MS = 2000;
/** The workers are silent once this long has passed without a pulse from any. */
const SILENCE_MS = 4 * PULSE_MS;

export interface WatchSettings {
  readonly waitSeconds: number;
  readonly onNotice: OnNotice;
  readonly onTimeout: (error: Error) => void;
  /** Redis refused a command. */
  readonly onError: (error: unknown) => void;
}

/** Tells the user when Redis or the workers are missing or silent, and gives up in the end. Returns its stop. */
export function watchCluster(
  { redis, address }: Connection,
  { waitSeconds, onNotice, onTimeout, onError }: WatchSettings,
): () => void {
  const prefix = workerChannel(address, '');
  const refused = new Set<string>();
  let releases: string[] = [];
  let asking = false;
  let told: string | undefined;
  // Counted in ticks, so that time in which this process was busy or asleep is no trouble.
  let troubledMs = 0;
  let silentMs = 0;
  const pulses = redis.duplicate().on('error', ignore);
  pulses
    .on('message', () => (silentMs = 0))
    .subscribe(pulseChannel(address))
    .catch(onError);

  async function findWorkers(): Promise<void> {
    asking = true;
    const channels = (await redis.pubsub('CHANNELS', `${prefix}*`)) as string[];
    releases = channels.map((channel) => channel.slice(prefix.length));
    asking = false;
    for (const release of releases.filter((it) => it !== version && !refused.has(it))) {
      refused.add(release);
      notify(
        onNotice,
        'cluster',
        `Workers of version ${quote(release)} are refused: this is wowa-gpu ${version}.`,
      );
      await redis.publish(prefix + release, version);
    }
  }

  function trouble(): string | undefined {
    if (asking) return `Redis at ${address.name} does not answer`;
    if (releases.includes(version)) {
      return silentMs > SILENCE_MS
        ? `No worker at ${address.name} shows a sign of life`
        : undefined;
    }
    const whose = releases.length > 0 ? ` of version ${version}` : '';
    return `No worker${whose} is connected to ${address.name}`;
  }

  function tick(): void {
    silentMs += TICK_MS;
    const found = trouble();
    troubledMs = found ? troubledMs + TICK_MS : 0;
    if (found && troubledMs >= Math.max(GRACE_MS, 1000 * waitSeconds)) {
      onTimeout(new Error(`${found}. The run gave up after ${Math.round(troubledMs / 1000)} s.`));
    } else if (found && troubledMs >= GRACE_MS && found !== told) {
      const remedy = asking ? '' : ' Start one with: wowa worker --redis URL';
      notify(onNotice, 'cluster', `${found}. Waiting up to ${waitSeconds} s.${remedy}`);
      told = found;
    } else if (!found && told) {
      notify(onNotice, 'cluster', 'Redis and a worker are there. The run goes on.');
      told = undefined;
    }
    if (!asking) findWorkers().catch(onError);
  }

  const timer = setInterval(tick, TICK_MS);
  findWorkers().catch(onError);
  return () => {
    clearInterval(timer);
    pulses.disconnect();
  };
}
