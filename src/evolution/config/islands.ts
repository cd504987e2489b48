import { sum } from '../../support/arrays.js';
import { formatCount, refusal } from '../../support/errors.js';
import type { Genes, Genome } from '../genomes/genome.js';
import type { Direction } from '../engine/batch.js';
import { copyGenes } from '../engine/population.js';
import type { IslandEntry, SearchOptions } from './options.js';

/** The members that each island has at least, when the population is left to its default. */
const DEFAULT_ISLAND_SIZE = 25;

/** What an island of a problem of your own may have beside the options of its search. */
export interface OwnSpecies {
  /** The shape of its individuals, in place of the search's. */
  genome?: Genome;
  /** Which way is better for them, in place of the search's. */
  direction?: Direction | readonly Direction[];
}

/** One island as the user described it. */
export interface IslandLayout {
  readonly own: IslandEntry & OwnSpecies;
  /** What the keys of `own` start with, such as `islands.2.`. */
  readonly prefix: string;
  readonly size: number;
}

export function layOutIslands(
  { islands, population }: SearchOptions,
  defaultPopulation: number,
): IslandLayout[] {
  const entries = listIslands(islands);
  const taken = sum(entries.map(({ own }) => own.size ?? 0));
  const sharers = entries.filter(({ own }) => own.size === undefined).length;
  const fallback = Math.max(defaultPopulation, entries.length * DEFAULT_ISLAND_SIZE);
  const left =
    population === undefined
      ? Math.round((fallback * sharers) / entries.length)
      : population - taken;
  if (left < sharers || (sharers === 0 && left > 0)) {
    const needed = `${formatCount(taken + sharers)}${sharers > 0 ? ' or more' : ''}`;
    throw refusal('population', `is ${formatCount(taken + left)}, but the islands need ${needed}`);
  }
  let share = 0;
  return entries.map((entry) => ({
    ...entry,
    size: entry.own.size ?? Math.ceil((left - share++) / sharers),
  }));
}

export function listIslands(islands: SearchOptions['islands'] = 1): Omit<IslandLayout, 'size'>[] {
  if (typeof islands === 'number') {
    return Array.from({ length: islands }, () => ({ own: {}, prefix: '' }));
  }
  if (!('each' in islands)) return islands.map((own, at) => ({ own, prefix: `islands.${at}.` }));
  const { count, each } = islands;
  if (each.length > count)
    throw refusal('islands.each', `has more entries than the count, ${count}`);
  return Array.from({ length: count }, (_, index) => index % each.length).map((at) => ({
    own: each[at],
    prefix: `islands.each.${at}.`,
  }));
}

/** As many groups as islands go one to each. Otherwise all are dealt out, at least one an island. */
export function deal<G extends Genes>(
  groups: readonly G[],
  islands: number,
  genome: Genome<G>,
): readonly G[] {
  if (groups.length === islands) return groups;
  const { length } = genome;
  const total = sum(groups.map((group) => group.length)) / length;
  const all = genome.allocate(total);
  let filled = 0;
  for (const group of groups) {
    all.set(group, filled);
    filled += group.length;
  }
  return Array.from({ length: islands }, (_, island) => {
    const hand = genome.allocate(Math.max(1, Math.ceil((total - island) / islands)));
    for (let at = 0, index = island % total; at < hand.length; at += length, index += islands) {
      copyGenes(all, index * length, hand, at, length);
    }
    return hand;
  });
}
