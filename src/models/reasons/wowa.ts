// A WOWA score is the integral, over levels, of Q at the share of `p` whose inputs pass the level.
// Shapley values are linear, so each band of levels is a game of its own. Its players are only the
// inputs that pass it in one of the two rows, and a coalition costs one value of Q and no sort.
import { normalised } from '../../support/arrays.js';
import { type Random, randomStream } from '../../support/random.js';
import type { WowaParameters } from '../wowa/family.js';
import { createQuantifier, type Quantifier } from '../wowa/quantifier.js';
import type { Attributor } from './by-scoring.js';
import { addExactShapley, addSampledShapley, type Game, MOST_EXACT } from './shapley.js';

/** Pairs of orders for a row. The bands share them by their widths, and each gets one at least. */
const PAIRS = 256;

export function attributeWowa(
  { w, p, interpolation }: WowaParameters,
  base: Float64Array,
): Attributor {
  const shares = normalised(p);
  const used = shares.flatMap((share, input) => (share > 0 ? [input] : []));
  const band = new Band(createQuantifier(w, interpolation), shares, used);

  return (row) => {
    const parts = shares.map(() => 0);
    const levels = Float64Array.from(used.flatMap((input) => [row[input], base[input]])).sort();
    const span = levels[levels.length - 1] - levels[0];
    let random: Random | undefined;
    for (let at = 1; at < levels.length; at++) {
      const width = levels[at] - levels[at - 1];
      if (width === 0) continue;
      const players = band.moveTo(levels[at], base, row);
      if (players.length <= MOST_EXACT) addExactShapley(band, players, width, parts);
      else {
        random ??= randomStream(0, 'reasons');
        const pairs = Math.ceil(PAIRS * (width / span)) || 1;
        addSampledShapley(band, players, width, parts, { pairs, random });
      }
    }
    return parts;
  };
}

/** The game of one band. A player who joins takes its share above the band, or below it. */
class Band implements Game {
  readonly #quantifier: Quantifier;
  readonly #shares: readonly number[];
  readonly #used: readonly number[];
  /** For each player: its share, negative if it is above the band in the base row. */
  readonly #moves: Float64Array;
  readonly #masses = new Float64Array(2 ** MOST_EXACT);
  readonly #rests = new Float64Array(2 ** MOST_EXACT);
  /** The shares that are above the band, and below it, in both rows. */
  #fixedMass = 0;
  #fixedRest = 0;
  /** The share above the band and its number of inputs: in the base row, and in the walk under way. */
  #baseMass = 0;
  #baseCount = 0;
  #mass = 0;
  #count = 0;

  constructor(quantifier: Quantifier, shares: readonly number[], used: readonly number[]) {
    this.#quantifier = quantifier;
    this.#shares = shares;
    this.#used = used;
    this.#moves = new Float64Array(shares.length);
  }

  /** Becomes the band that ends at `level`, and returns its players. */
  moveTo(level: number, base: Float64Array, row: Float64Array): number[] {
    const players: number[] = [];
    this.#fixedMass = this.#fixedRest = this.#baseMass = this.#baseCount = 0;
    for (const input of this.#used) {
      const share = this.#shares[input];
      const above = base[input] >= level;
      if (above) {
        this.#baseMass += share;
        this.#baseCount++;
      }
      if (above !== row[input] >= level) {
        players.push(input);
        this.#moves[input] = above ? -share : share;
      } else if (above) this.#fixedMass += share;
      else this.#fixedRest += share;
    }
    return players;
  }

  start(): number {
    this.#mass = this.#baseMass;
    this.#count = this.#baseCount;
    return this.#worth();
  }

  join(player: number): number {
    this.#mass += this.#moves[player];
    this.#count += this.#moves[player] > 0 ? 1 : -1;
    return this.#worth();
  }

  /** Only adds, so that a side with no input has exactly 0: Q can be a step there. */
  tabulate(players: readonly number[], worths: Float64Array): void {
    const [masses, rests] = [this.#masses, this.#rests];
    masses[0] = this.#fixedMass;
    rests[0] = this.#fixedRest;
    let sets = 1;
    for (const player of players) {
      const rise = Math.max(this.#moves[player], 0);
      const fall = Math.max(-this.#moves[player], 0);
      for (let set = 0; set < sets; set++) {
        masses[sets + set] = masses[set] + rise;
        rests[sets + set] = rests[set] + fall;
        masses[set] += fall;
        rests[set] += rise;
      }
      sets *= 2;
    }
    for (let set = 0; set < sets; set++) worths[set] = this.#quantifier(masses[set], rests[set]);
  }

  /** A running sum cannot tell an empty side from a light one, but the count can. */
  #worth(): number {
    if (this.#count === 0) return 0;
    if (this.#count === this.#used.length) return 1;
    return this.#quantifier(
      Math.max(this.#mass, Number.MIN_VALUE),
      Math.max(1 - this.#mass, Number.MIN_VALUE),
    );
  }
}
