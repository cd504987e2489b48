import { type Random, shuffle } from '../../support/random.js';

/** Up to this many players, every coalition is tried. */
export const MOST_EXACT = 12;

/** Players who join one at a time, and what those who have joined are worth together. */
export interface Game {
  /** The worth of nobody. It starts the game anew. */
  start(): number;
  /** The worth once `player` has joined. */
  join(player: number): number;
  /** Writes the worth of each coalition, at the index whose bit k says that `players[k]` is in it. */
  tabulate(players: readonly number[], worths: Float64Array): void;
}

const worths = new Float64Array(2 ** MOST_EXACT);
const sizes = new Uint8Array(2 ** MOST_EXACT);
for (let set = 1; set < sizes.length; set++) sizes[set] = sizes[set >> 1] + (set & 1);

/** Adds each player's Shapley value, times `scale`, to `parts[player]`. */
export function addExactShapley(
  game: Game,
  players: readonly number[],
  scale: number,
  parts: number[],
): void {
  const count = players.length;
  game.tabulate(players, worths);
  // The chance that just these `size` others come before a player, in a random order.
  const chances = [1 / count];
  for (let size = 1; size < count; size++)
    chances.push((chances[size - 1] * size) / (count - size));
  for (let place = 0; place < count; place++) {
    const bit = 1 << place;
    let part = 0;
    // By differences, so that a player who never changes the worth gets exactly 0.
    for (let set = bit; set < 1 << count; set = (set + 1) | bit) {
      part += chances[sizes[set] - 1] * (worths[set] - worths[set - bit]);
    }
    parts[players[place]] += scale * part;
  }
}

/**
 * As `addExactShapley`, from the gains in `pairs` random orders and their reverses. The gains of
 * each order add up to the whole, and a pair is exact where players interact at most two at a time.
 */
export function addSampledShapley(
  game: Game,
  players: readonly number[],
  scale: number,
  parts: number[],
  { pairs, random }: { pairs: number; random: Random },
): void {
  const order = [...players];
  const share = scale / (2 * pairs);
  for (let walk = 0; walk < 2 * pairs; walk++) {
    if (walk % 2 === 0) shuffle(order, random);
    else order.reverse();
    let before = game.start();
    for (const player of order) {
      const after = game.join(player);
      parts[player] += share * (after - before);
      before = after;
    }
  }
}
