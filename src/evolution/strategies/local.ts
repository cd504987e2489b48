// With several objectives, placement counts preferred rivals among members and offspring together.
// With an odd number of offspring, the last has no sibling. It replaces its parent under `accept:
// 'all'`, and otherwise only if it is better. With the default `accept` and `replace`, and with
// `beats-parent` and `own-parent`, a member only ever makes way for a better one.

import { below } from '../../support/random.js';
import { Breeder, type Breeding } from '../breeding/breeder.js';
import { belowExcept } from '../breeding/crossings.js';
import type { Island, Strategy } from '../engine/island.js';
import type { Population } from '../engine/population.js';
import { jointKeys } from '../ranking/order.js';
import { selector } from '../selection/selector.js';
import { universalSample, wheelOf } from '../selection/wheel.js';
import type { Demes, GridOptions } from './neighbourhood.js';
import { offspringCount, reinsert } from './reinsertion.js';

export const LOCAL_ACCEPTANCES = ['all', 'beats-weakest', 'beats-parent'] as const;
export const LOCAL_TARGETS = ['random', 'weakest', 'parents', 'own-parent'] as const;

/** Members mate with their neighbours, and offspring stay in the neighbourhood. */
export interface LocalOptions extends GridOptions {
  /** Offspring in each generation, as a share of the island. Default 0.9. */
  gap?: number;
  /** Which offspring get a place. Default `beats-weakest`, of the neighbourhood. */
  accept?: (typeof LOCAL_ACCEPTANCES)[number];
  /** Whose places they get. Default `weakest`. */
  replace?: (typeof LOCAL_TARGETS)[number];
}

export function local(breeding: Breeding, demes: Demes, options: LocalOptions): Strategy {
  const { accept = 'beats-weakest', replace = 'weakest' } = options;
  return (island) => {
    const { population, size } = island;
    const count = offspringCount(size, options.gap);
    // Each centre, then its mate. Offspring `i` is the child of parent `i`.
    const parents = new Uint32Array(count + (count % 2));
    let pair = 0;
    let turn = 0;
    const breeder = new Breeder(island, {
      ...breeding,
      selection: (nursery) => selector(nursery, () => parents[pair + (turn++ % 2)]),
    });
    const { offspring, standing } = breeder;
    return function* () {
      breeder.prepare(count);
      offspring.reserve(count + 1);
      const centres = universalSample(wheelOf(standing.weights), parents.length / 2, island.random);
      for (pair = 0; pair < count; pair += 2) {
        const centre = centres[pair / 2];
        parents[pair] = centre;
        parents[pair + 1] =
          pair + 1 < count ? fittestNeighbour(demes.around(centre), standing.keys) : centre;
        turn = 0;
        breeder.fill(Math.min(pair + 2, count));
      }
      breeder.finish();
      yield offspring;
      if (demes.length > 1) {
        const keys = jointKeys(breeding.order, population, offspring);
        return reinsertLocally(island, offspring, { parents, demes, keys, accept, replace });
      }
      const blind = accept === 'all' && replace !== 'own-parent';
      reinsert(island, offspring, breeding.order, { replace: blind ? 'random' : 'worst' });
    };
  };
}

function fittestNeighbour(deme: Uint32Array, keys: Float64Array): number {
  let fittest = deme[0];
  for (let member = 1; member < deme.length; member++) {
    if (member === 1 || keys[deme[member]] < keys[fittest]) fittest = deme[member];
  }
  return fittest;
}

interface Placement extends Required<Pick<LocalOptions, 'accept' | 'replace'>> {
  readonly parents: Uint32Array;
  readonly demes: Pick<Demes, 'around'>;
  /** Of the members, and then of the offspring. They follow the members as those are replaced. */
  readonly keys: Float64Array;
}

/** Places each pair of offspring in the population as the pairs before it left it. */
export function reinsertLocally(
  { population, random }: Island,
  offspring: Population,
  { parents, demes, keys, accept, replace }: Placement,
): void {
  const { size } = population;
  const weakest = new Uint32Array(2);
  const drawn = new Uint32Array(2);
  const place = (child: number, target: number): void => {
    population.overwrite(target, offspring, child);
    keys[target] = keys[size + child];
  };
  for (let pair = 0; pair + 1 < offspring.size; pair += 2) {
    const deme = demes.around(parents[pair]);
    if (accept === 'beats-weakest' || replace === 'weakest') findWeakest(deme, keys, weakest);
    if (replace === 'random') {
      const member = below(deme.length, random);
      drawn[0] = deme[member];
      drawn[1] = deme[belowExcept(deme.length, member, random)];
    }
    const weakestKey = keys[weakest[0]];
    for (let child = pair, placed = 0; child < pair + 2; child++) {
      let target = parents[replace === 'own-parent' ? child : pair + placed];
      if (replace === 'weakest') target = weakest[placed];
      if (replace === 'random') target = drawn[placed];
      let bar = accept === 'beats-parent' ? keys[parents[child]] : weakestKey;
      // The second weakest of a small deme can be the best of the island.
      if (replace === 'weakest') bar = Math.min(bar, keys[target]);
      if (accept !== 'all' && keys[size + child] >= bar) continue;
      place(child, target);
      placed++;
    }
  }
  const last = offspring.size - 1;
  if (last % 2 === 0 && (accept === 'all' || keys[size + last] < keys[parents[last]])) {
    place(last, parents[last]);
  }
}

/** Writes the weakest member of a deme and the second weakest into `found`. */
function findWeakest(deme: Uint32Array, keys: Float64Array, found: Uint32Array): void {
  found[0] = deme[0];
  for (let member = 1; member < deme.length; member++) {
    const index = deme[member];
    if (keys[index] > keys[found[0]]) {
      found[1] = found[0];
      found[0] = index;
    } else if (member === 1 || keys[index] > keys[found[1]]) found[1] = index;
  }
}
