// Shares whole groups among folds, so that the squares of the folds' shares of each stratum add up to little.

export interface GroupShares {
  /** For each group in turn, its share of each stratum. */
  readonly shares: Float64Array;
  readonly strata: number;
  /** Every group, in the order that settles ties. */
  readonly order: Uint32Array;
  /** Whether every fold must have some of every stratum. There must be enough groups for that. */
  readonly everywhere: boolean;
}

/** Only the largest groups are traded, since the small ones that follow them fill the gaps. */
const MOST_TRADED = 200;
const MOST_ROUNDS = 20;
/** A smaller gain is rounding. */
const LEAST_GAIN = 1e-15;

/** The fold of each group. The largest are placed first, and then traded while that helps. */
export function balance(groups: GroupShares, count: number): Int32Array {
  const { shares, strata, order, everywhere } = groups;
  const sizes = new Float64Array(order.length);
  shares.forEach((share, at) => (sizes[Math.floor(at / strata)] += share * share));
  const largestFirst = order.toSorted((a, b) => sizes[b] - sizes[a]);

  const seating = new Seating(groups, count);
  for (const group of largestFirst) seating.move(group, seating.emptiestFor(group));
  if (everywhere) seating.fillGaps(largestFirst.toReversed());
  const traded = largestFirst.subarray(0, MOST_TRADED);
  for (let round = 0; round < MOST_ROUNDS && seating.trade(traded); round++);
  return seating.foldOf;
}

class Seating {
  readonly foldOf: Int32Array;
  readonly #groups: GroupShares;
  readonly #count: number;
  /** For each fold in turn: its share of each stratum, and the groups that hold some of it. */
  readonly #loads: Float64Array;
  readonly #holders: Int32Array;

  constructor(groups: GroupShares, count: number) {
    this.#groups = groups;
    this.#count = count;
    this.foldOf = new Int32Array(groups.order.length).fill(-1);
    this.#loads = new Float64Array(count * groups.strata);
    this.#holders = new Int32Array(count * groups.strata);
  }

  /** The fold that has least of what the group brings. Of equals, the smallest. */
  emptiestFor(group: number): number {
    const { shares, strata } = this.#groups;
    let [best, leastOverlap, leastSize] = [0, Infinity, Infinity];
    for (let fold = 0; fold < this.#count; fold++) {
      let [overlap, size] = [0, 0];
      for (let stratum = 0; stratum < strata; stratum++) {
        overlap += this.#loads[fold * strata + stratum] * shares[group * strata + stratum];
        size += this.#loads[fold * strata + stratum];
      }
      if (overlap < leastOverlap || (overlap === leastOverlap && size < leastSize)) {
        [best, leastOverlap, leastSize] = [fold, overlap, size];
      }
    }
    return best;
  }

  move(group: number, to: number): void {
    if (this.foldOf[group] >= 0) this.#add(group, -1);
    this.foldOf[group] = to;
    this.#add(group, 1);
  }

  /** With two strata, some fold has two groups with what another lacks, and can spare one of them. */
  fillGaps(candidates: Uint32Array): void {
    const { shares, strata } = this.#groups;
    this.#holders.forEach((holders, at) => {
      if (holders > 0) return;
      const spare = candidates.find(
        (group) => shares[group * strata + (at % strata)] > 0 && this.#canLeave(group),
      );
      if (spare !== undefined) this.move(spare, Math.floor(at / strata));
    });
  }

  /** Makes each move and each swap that evens the folds out, and says whether there was one. */
  trade(groups: Uint32Array): boolean {
    let traded = false;
    for (const group of groups) {
      for (let to = 0; to < this.#count; to++) {
        if (this.#gain(group, to) <= LEAST_GAIN || !this.#canLeave(group)) continue;
        this.move(group, to);
        traded = true;
      }
      for (const other of groups) {
        const [from, to] = [this.foldOf[group], this.foldOf[other]];
        if (from === to || this.#gain(group, to, other) <= LEAST_GAIN) continue;
        if (!this.#canLeave(group, other) || !this.#canLeave(other, group)) continue;
        this.move(group, to);
        this.move(other, from);
        traded = true;
      }
    }
    return traded;
  }

  /** Half the fall in the sum of squares, if `group` goes to the fold `to` and `other` comes back. */
  #gain(group: number, to: number, other?: number): number {
    const { strata } = this.#groups;
    const from = this.foldOf[group];
    let gain = 0;
    for (let stratum = 0; stratum < strata; stratum++) {
      const moved = this.#shareOf(group, stratum) - this.#shareOf(other, stratum);
      const lead = this.#loads[from * strata + stratum] - this.#loads[to * strata + stratum];
      gain += moved * (lead - moved);
    }
    return gain;
  }

  /** Whether the group's fold keeps every stratum that it needs, with `other` in its place. */
  #canLeave(group: number, other?: number): boolean {
    const { strata, everywhere } = this.#groups;
    for (let stratum = 0; everywhere && stratum < strata; stratum++) {
      const taken = this.#shareOf(group, stratum) > 0 && this.#shareOf(other, stratum) === 0;
      if (taken && this.#holders[this.foldOf[group] * strata + stratum] === 1) return false;
    }
    return true;
  }

  #shareOf(group: number | undefined, stratum: number): number {
    return group === undefined ? 0 : this.#groups.shares[group * this.#groups.strata + stratum];
  }

  #add(group: number, sign: 1 | -1): void {
    const { strata } = this.#groups;
    for (let stratum = 0; stratum < strata; stratum++) {
      const share = this.#shareOf(group, stratum);
      this.#loads[this.foldOf[group] * strata + stratum] += sign * share;
      if (share > 0) this.#holders[this.foldOf[group] * strata + stratum] += sign;
    }
  }
}
