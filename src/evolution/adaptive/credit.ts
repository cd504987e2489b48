// Probability matching: each move is tried in proportion to how often it has lately paid.
import { sum } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';

/** The share of tries that is spread evenly, so that a move which begins to pay is noticed. */
const EXPLORED = 0.2;
/** A move's record counts as this share of an average one, before it has any. */
const PRIOR = 0.1;
/** Records fade by the number of gains since, so that they last when gains are rare. */
const REMEMBERED_GAINS = 40;

export interface Credit {
  readonly tries: number[];
  readonly gains: number[];
}

/** Returns a function that draws one of the first `count` moves. */
export function chooser({ tries, gains }: Credit, count: number): (random: Random) => number {
  const [priorGains, priorTries] = [gains, tries].map((all) => (PRIOR * (sum(all) + 1)) / count);
  const rates = tries
    .slice(0, count)
    .map((tried, move) => (gains[move] + priorGains) / (tried + priorTries));
  const total = sum(rates);
  const chances = rates.map((rate) => ((1 - EXPLORED) * rate) / total + EXPLORED / count);
  return (random) => {
    let move = 0;
    for (let draw = random() - chances[0]; draw >= 0 && move < count - 1;) draw -= chances[++move];
    return move;
  };
}

export function credited(old: Credit, latest: Credit): Credit {
  const kept = Math.max(0.5, Math.exp(-sum(latest.gains) / REMEMBERED_GAINS));
  return {
    tries: old.tries.map((tried, move) => kept * (tried + latest.tries[move])),
    gains: old.gains.map((gained, move) => kept * (gained + latest.gains[move])),
  };
}
