import { describeValue, refusal } from '../../support/errors.js';
import type { Random } from '../../support/random.js';
import type { Pipeline } from '../breeding/pipeline.js';
import { fitnessOf } from '../engine/batch.js';
import { selector } from './selector.js';

/** A selection of your own. It returns the indices of the parents, in the order in which they mate. */
export type SelectionFunction = (members: {
  /** Each member's expected number of offspring, under the island's `ranking` and `pressure`. */
  readonly shares: Float64Array;
  /** Each member's fitness, in the first objective. */
  readonly fitness: Float64Array;
  /** How many parents are wanted. If they run out, the function is called again. */
  readonly count: number;
  /** Draws a number in [0, 1), so that a seed repeats the run. */
  readonly random: Random;
}) => ArrayLike<number>;

/** The user's function as a step of a pipeline. */
export function ownSelection(select: SelectionFunction, key: string): Pipeline {
  return (nursery) => {
    const { island, standing } = nursery;
    let chosen: number[] = [];

    function choose(): number[] {
      const { size, costs, objectives } = island.population;
      const picks: unknown = select({
        shares: standing.weights.slice(0, size),
        fitness: new Float64Array(size).map((_, index) =>
          fitnessOf(costs[index * objectives], island.directions[0]),
        ),
        count: Math.max(1, nursery.demand),
        random: island.random,
      });
      const list = Array.isArray(picks) || ArrayBuffer.isView(picks) ? (picks as number[]) : [];
      if (!(list.length > 0))
        throw refusal(key, 'must return a list of one or more indices of members');
      for (const pick of list) {
        if (Number.isInteger(pick) && pick >= 0 && pick < size) continue;
        throw refusal(key, `returned ${describeValue(pick)}, but the members are 0 to ${size - 1}`);
      }
      return Array.from(list).reverse();
    }

    return {
      ...selector(
        nursery,
        () => (chosen.length > 0 ? chosen : (chosen = choose())).pop() as number,
      ),
      prepare: () => void (chosen = []),
      generational: true,
    };
  };
}
