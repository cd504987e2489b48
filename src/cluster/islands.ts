import type { EvolutionState } from '../evolution/engine/engine.js';
import type { LiveSearch, SearchDriver } from '../training/search/search.js';
import { bestOf, FINALISTS } from '../training/search/refine.js';
import type { Dispatcher } from './dispatcher.js';
import type { Kind, Results, Tasks } from './protocol.js';

/** Progress and checkpoints wait for the end of an epoch, so a rare migration must not set it alone. */
const LONGEST_EPOCH = 100;

/** Sends the islands out for an epoch at a time, and replays their generations to the run loop. */
export function clusterDriver(dispatcher: Dispatcher, search: LiveSearch): SearchDriver {
  const { evolution, setup, used } = search;
  let epoch: Results['island'][] = [];
  let start: EvolutionState<Float32Array>;
  let replayed = 0;
  const atRest = (): boolean => epoch.length === 0;

  /** Nothing after an abort. */
  async function ask<K extends Kind>(kind: K, tasks: Tasks[K][]): Promise<Results[K][]> {
    try {
      const replies = await Promise.all(dispatcher.submit(kind, tasks));
      for (const { backends } of replies) backends.forEach((use) => used(use));
      return replies.map(({ result }) => result);
    } catch (error) {
      if (setup.settings.signal?.aborted) return [];
      throw error;
    }
  }

  /** Takes the populations that the epoch ended with. */
  function conclude(results: readonly Results['island'][]): void {
    const islands = results.map(({ state }) => state);
    evolution.restore({ generation: evolution.generation, islands });
    evolution.migrateIfDue();
    epoch = [];
  }

  const runUntil = (until: number): Promise<Results['island'][]> =>
    ask(
      'island',
      start.islands.map((island, index) => ({
        index,
        until,
        state: { generation: start.generation, islands: [island] },
      })),
    );

  return {
    get atRest() {
      return atRest();
    },
    async advance() {
      if (atRest()) {
        start = evolution.snapshot();
        epoch = await runUntil(endOfEpoch(search));
        replayed = 0;
        if (atRest()) return;
      }
      evolution.replay(epoch.map(({ reports }) => reports[replayed]));
      if (++replayed === epoch[0].reports.length) conclude(epoch);
    },
    // A restart can end the run sooner than was foreseen. The same seed gives the same epoch again.
    async settle() {
      const shorter = await runUntil(evolution.generation);
      if (shorter.length > 0) conclude(shorter);
    },
    finish: async () => (await ask('finish', [{ state: withFinalists(search) }])).at(0),
    dispose() {},
  };
}

/** The first generation at which a local run might migrate, stop, or write its first checkpoint. */
function endOfEpoch({ evolution, milestone, setup }: LiveSearch): number {
  const { generation, plan } = evolution;
  const { generations, evaluations, patience } = setup.limits;
  const { interval } = plan.migration;
  if (generation === 0) return 1;
  const budget = evaluations - evolution.evaluations;
  const outOfPatience = patience ? milestone.generation + patience : Infinity;
  return Math.min(
    generation - (generation % interval) + interval,
    generation + LONGEST_EPOCH,
    generations,
    generation + Math.floor(budget / evolution.outlook.demand),
    outOfPatience > generation ? outOfPatience : Infinity,
  );
}

/** What follows the generations starts from the best members, so the others need not travel. */
function withFinalists({ evolution }: LiveSearch): EvolutionState<Float32Array> {
  const { generation, islands } = evolution.snapshot();
  const finalists = evolution.islands.map(({ population }) => bestOf(population, FINALISTS));
  return {
    generation,
    islands: islands.map((island, at) => ({
      ...island,
      population: finalists[at].snapshot(),
      memory: {},
    })),
  };
}
