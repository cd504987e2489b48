// Past the exact cases, a row gets as many orders as fit into about 4,096 scores, and at least 32.

import { randomStream } from '../../support/random.js';
import type { Scorer } from '../scorer.js';
import { addExactShapley, addSampledShapley, type Game, MOST_EXACT } from './shapley.js';

/** Each input's part in the way from the score of the base row to that of `row`. */
export type Attributor = (row: Float64Array) => number[];

const FEWEST_PAIRS = 16;

/** For any model, by scoring mixtures of the two rows. `matters` may rule out inputs, to save work. */
export function attributeByScoring(
  scorer: Scorer,
  base: Float64Array,
  matters: (input: number, value: number) => boolean,
): Attributor {
  const inputs = Array.from(base, (_, input) => input);
  const mixture = new Float64Array(base.length);

  return (row) => {
    const game: Game = {
      start() {
        mixture.set(base);
        return scorer(mixture, 0);
      },
      join(input) {
        mixture[input] = row[input];
        return scorer(mixture, 0);
      },
      tabulate(players, worths) {
        mixture.set(base);
        for (let set = 0; set < 1 << players.length; set++) {
          players.forEach(
            (input, bit) => (mixture[input] = ((set >> bit) & 1 ? row : base)[input]),
          );
          worths[set] = scorer(mixture, 0);
        }
      },
    };
    const parts = inputs.map(() => 0);
    const players = inputs.filter(
      (input) => row[input] !== base[input] && matters(input, row[input]),
    );
    if (players.length <= MOST_EXACT) addExactShapley(game, players, 1, parts);
    else {
      // About as many scores as the largest exact case takes.
      const pairs = Math.max(FEWEST_PAIRS, Math.round(2 ** MOST_EXACT / (2 * players.length)));
      addSampledShapley(game, players, 1, parts, { pairs, random: randomStream(0, 'reasons') });
    }
    return parts;
  };
}
