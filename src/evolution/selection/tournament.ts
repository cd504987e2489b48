import { clamp } from '../../support/arrays.js';
import { below } from '../../support/random.js';
import type { Nursery, Producer, SelectionKinds } from '../breeding/pipeline.js';
import { ceilingOf } from '../support/rounding.js';
import { drawsInRuns, RUN } from '../support/runs.js';
import { selector } from './selector.js';

const MOST_AT_ONCE = 64;
/** Winners are handed out from one run after another, so that mates were drawn independently. */
const RUNS_AT_ONCE = 8;

/**
 * Holds many tournaments side by side. In a large population nearly every read misses the cache,
 * and reads in a loop with no branch wait together, where one tournament's would wait in turn.
 */
export function tournament({ size }: SelectionKinds['tournament'], nursery: Nursery): Producer {
  const { island, standing } = nursery;
  const { population, genome } = island;
  const room = drawsInRuns(island.size) ? RUN * RUNS_AT_ONCE : MOST_AT_ONCE;
  const winners = new Int32Array(room);
  const rivals = new Int32Array(room);
  const reads = new Float64Array(room);
  let entrants = 1;
  let atOnce = 1;
  let left = 0;

  function draw(drawn: Int32Array): void {
    const { random } = island;
    const members = population.size;
    const fresh = atOnce > MOST_AT_ONCE ? RUNS_AT_ONCE : atOnce;
    for (let at = 0; at < fresh; at++) drawn[at] = below(members, random);
    for (let at = fresh; at < atOnce; at++) {
      const next = drawn[at - fresh] + 1;
      drawn[at] = next === members ? 0 : next;
    }
  }

  function hold(): void {
    const { keys } = standing;
    const { genes, scored } = population;
    const { length } = genome;
    draw(winners);
    for (let entrant = 1; entrant < entrants; entrant++) {
      draw(rivals);
      for (let at = 0; at < atOnce; at++) {
        const winner = winners[at];
        const wins = Number(keys[rivals[at]] < keys[winner]);
        winners[at] = winner + wins * (rivals[at] - winner);
      }
    }
    // Only to bring the winners into the cache before they are copied.
    for (let at = 0; at < atOnce; at++) {
      const first = winners[at] * length;
      reads[at] = genes[first] + genes[first + length - 1] + scored[winners[at]];
    }
    left = atOnce;
  }

  return {
    ...selector(nursery, () => {
      if (left === 0) hold();
      return winners[--left];
    }),
    prepare() {
      entrants = size ?? clamp(ceilingOf(standing.largestWeight), 1, population.size);
      atOnce = clamp(nursery.demand, 1, room);
      left = 0;
    },
    // In a steady state, each tournament has to see the members as they are now.
    replaced() {
      atOnce = 1;
      left = 0;
    },
  };
}
