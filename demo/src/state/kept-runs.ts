// The runs that have a checkpoint in this browser. A tab holds a lock on one for as long as it works
// on it, and the browser lets go of that lock when the tab does not survive.
import { signal } from '@preact/signals';
import { forgetRun, keptRunIds, recall } from '../storage.js';
import { attempt } from './page.js';
import type { RunState } from './plan.js';

export const keptRuns = signal<{ run: RunState; isLive: boolean }[]>([]);

const watched = new Set<string>();
const lockOf = (id: string): string => `wowa-gpu/run/${id}`;

/** Does the work with the run to itself. Over plain HTTP there are no locks, and no checkpoints. */
export async function withRun(id: string, work: () => Promise<void>): Promise<void> {
  if (!isSecureContext) return work();
  try {
    await navigator.locks.request(lockOf(id), { ifAvailable: true }, async (lock) => {
      if (!lock) throw new Error('It is going on in another tab.');
      await work();
    });
  } finally {
    await findKeptRuns();
  }
}

export function discardRun(id: string): Promise<void> {
  return attempt('Could not discard the run', () => withRun(id, () => forgetRun(id)));
}

let lastSearch = 0;

/** If the browser will not store things, the page has said so. */
export async function findKeptRuns(): Promise<void> {
  if (!isSecureContext) return;
  const search = ++lastSearch;
  const found = await lookUp().catch(() => []);
  if (search === lastSearch) keptRuns.value = found;
}

async function lookUp(): Promise<typeof keptRuns.value> {
  const ids = await keptRunIds();
  const { held = [] } = await navigator.locks.query();
  const found = ids.map(async (id) => {
    const isLive = held.some(({ name }) => name === lockOf(id));
    if (isLive) void watch(id);
    const run = await recall<RunState>(`run:${id}`);
    // It ended before its first checkpoint, and left only its files.
    if (!run && !isLive) await forgetRun(id);
    return run ? [{ run, isLive }] : [];
  });
  return (await Promise.all(found)).flat();
}

async function watch(id: string): Promise<void> {
  if (watched.has(id)) return;
  watched.add(id);
  await navigator.locks.request(lockOf(id), () => watched.delete(id));
  await findKeptRuns();
}
