// Finds the key of two files from their values: the columns under which they share the most
// different rows. A part of the key shares fewer, since its values repeat, and so does the key with a
// score added, since the scores disagree.
import { nameKey } from '../table/names.js';
import { type Candidate, NEARLY_UNIQUE, namesEachRow } from './candidates.js';
import { type KeyCount, type Overlap, overlapOf } from './ids.js';

const MOST_COLUMNS = 4;
/** How many of the best sets of columns are tried with one more, and with how many of the best pairs. */
const BEAM = 4;
const MOST_PAIRS = 12;
/** In fewer rows, two columns of numbers can hold the same values by chance. */
const FEWEST_ROWS = 8;
/** Fewer values than this are classes, whose order says nothing about that of the rows. */
const FEWEST_IDS = 20;

/** A column of ours, and one of theirs. */
export type ColumnPair = readonly [Candidate, Candidate];

interface Trial extends Omit<Overlap, 'partners'> {
  readonly pairs: readonly ColumnPair[];
}

const bothIds = (pair: ColumnPair): boolean => pair.every(({ sort }) => sort === 'id');
const counters = (pair: ColumnPair): number =>
  pair.filter(({ sort }) => sort === 'counter' || sort === 'index').length;
const sameName = ([ours, theirs]: ColumnPair): boolean =>
  nameKey(ours.ids.column.name) === nameKey(theirs.ids.column.name);

export class KeySearch {
  readonly #pairs: ColumnPair[];
  readonly #tried = new Map<string, Trial>();
  #last: { name: string; overlap: Overlap } | undefined;

  /** Among keys that share as many rows, the one of the same names wins, and then that of the same order. */
  constructor(
    private readonly ours: readonly Candidate[],
    private readonly theirs: readonly Candidate[],
    position: (candidate: Candidate) => number,
  ) {
    const apart = ([one, other]: ColumnPair): number => Math.abs(position(one) - position(other));
    this.#pairs = ours
      .flatMap((one) => theirs.map((other): ColumnPair => [one, other]))
      .sort((a, b) => Number(sameName(b)) - Number(sameName(a)) || apart(a) - apart(b));
  }

  /** The best key of just so many columns, if any value matches. */
  ofWidth(width: number): readonly ColumnPair[] | undefined {
    const named = this.#best((pair) => sameName(pair) && counters(pair) === 0, width);
    if (named && isUnique(named) && 2 * named.shared >= fewerRows(named)) return named.pairs;
    const plain = this.#best((pair) => counters(pair) === 0, width);
    return (plain && isUnique(plain) ? plain : this.#best(() => true, width))?.pairs;
  }

  /**
   * Nothing if the files do not both have ids. A key that repeats, or that hardly matches, is given all
   * the same, so that the files are refused and not paired by position.
   */
  find(): readonly ColumnPair[] | undefined {
    let flawed: Trial | undefined;
    for (const allowed of [
      (pair: ColumnPair) => bothIds(pair) && sameName(pair),
      bothIds,
      (pair: ColumnPair) => counters(pair) === 0,
    ]) {
      const trial = this.#best(allowed);
      if (!trial || !isEvident(trial)) continue;
      if (isUnique(trial)) return trial.pairs;
      if (!flawed || trial.shared > flawed.shared) flawed = trial;
    }
    const unmatched = flawed?.pairs ?? this.#strangers();
    if (unmatched) return unmatched;
    for (const most of [1, 2]) {
      const trial = this.#best((pair) => counters(pair) <= most);
      if (trial && isEvident(trial)) return trial.pairs;
    }
    const repeating = this.#best(bothIds);
    return repeating && repeating.shared >= FEWEST_IDS ? repeating.pairs : undefined;
  }

  /** The last is kept, since that is most often the key's. */
  overlapOf(pairs: readonly ColumnPair[]): Overlap {
    const name = this.#nameOf(pairs);
    if (this.#last?.name !== name) {
      const [ours, theirs] = [0, 1].map((side) => pairs.map((pair) => pair[side].ids));
      this.#last = { name, overlap: overlapOf(ours, theirs) };
    }
    return this.#last.overlap;
  }

  #nameOf(pairs: readonly ColumnPair[]): string {
    return pairs
      .map(([one, other]) => `${this.ours.indexOf(one)}=${this.theirs.indexOf(other)}`)
      .sort()
      .join();
  }

  /** Ids in both files that have nothing in common. */
  #strangers(): ColumnPair[] | undefined {
    const [ours, theirs] = [this.ours, this.theirs].map((all) => all.find(namesEachRow));
    if (ours && theirs) return [[ours, theirs]];
    const named = this.#pairs.filter(
      (pair) => sameName(pair) && counters(pair) === 0 && this.#try([pair]).shared === 0,
    );
    // Without a header, only the first place says as much as a name does.
    const titled = named.filter(([{ ids }]) => !/^x(?!1$)\d+$/.test(ids.column.name));
    const sets = [...titled.map((pair) => [pair]), named.filter(bothIds)];
    return sets.find((pairs) => {
      const trial = pairs.length > 0 ? this.#try(pairs) : undefined;
      return trial && isUnique(trial) && fewerRows(trial) >= FEWEST_ROWS;
    });
  }

  #best(allowed: (pair: ColumnPair) => boolean, width?: number): Trial | undefined {
    const singles: Trial[] = [];
    for (const pair of this.#pairs.filter(allowed)) {
      const trial = this.#try([pair]);
      if ((width ?? 1) === 1 && isUnique(trial) && trial.shared === fewerRows(trial)) return trial;
      singles.push(trial);
    }
    let level = ranked(singles);
    const useful = level.slice(0, MOST_PAIRS).map(({ pairs }) => pairs[0]);
    let best = level.at(0);
    for (let size = 2; size <= (width ?? MOST_COLUMNS); size++) {
      const open = level.filter((trial) => width !== undefined || !isUnique(trial)).slice(0, BEAM);
      if (width === undefined && best && isUnique(best)) break;
      const wider = open.flatMap(({ pairs }) =>
        useful
          .filter(([ours, theirs]) =>
            pairs.every(([one, other]) => one !== ours && other !== theirs),
          )
          .map((pair) => this.#try([...pairs, pair])),
      );
      level = ranked([...new Set(wider)]).sort(
        (a, b) => b.shared - a.shared || this.#rank(a) - this.#rank(b),
      );
      const top = level.at(0);
      if (width !== undefined || (top && best && top.shared > best.shared)) best = top;
    }
    return best;
  }

  #rank({ pairs }: Trial): number {
    return pairs.reduce((total, pair) => total + this.#pairs.indexOf(pair), 0);
  }

  #try(pairs: readonly ColumnPair[]): Trial {
    const name = this.#nameOf(pairs);
    let trial = this.#tried.get(name);
    if (!trial) {
      const { ours, theirs, shared } = this.overlapOf(pairs);
      this.#tried.set(name, (trial = { pairs, ours, theirs, shared }));
    }
    return trial;
  }
}

function ranked(trials: Trial[]): Trial[] {
  return trials.filter(({ shared }) => shared > 0).sort((a, b) => b.shared - a.shared);
}

function isUnique({ ours, theirs }: Trial): boolean {
  return !ours.repeat && !theirs.repeat;
}

function fewerRows({ ours, theirs }: Trial): number {
  return Math.min(ours.rows, theirs.rows);
}

/** Whether the values leave no doubt that these columns are meant to name the same rows. */
function isEvident(trial: Trial): boolean {
  const { pairs, ours, theirs, shared } = trial;
  const varied = ({ distinct, rows }: KeyCount): boolean => distinct >= NEARLY_UNIQUE * rows;
  if (!varied(ours) && !varied(theirs)) return false;
  if (pairs.every(bothIds)) return true;
  const sides = [ours, theirs].map((count, side) => ({
    count,
    has: (sort: Candidate['sort']) => pairs.some((pair) => pair[side].sort === sort),
  }));
  if (sides.some(({ count, has }) => has('number') && !varied(count))) return false;
  // An index that is one off, or a row short, still matches nearly everything.
  if (sides.some(({ has }) => has('index'))) {
    const counts = pairs.some((pair) => counters(pair) === 2);
    return sides.every(({ count, has }) => shared === count.rows || (has('index') && !counts));
  }
  if (pairs.every(sameName)) return isUnique(trial) || 2 * shared >= fewerRows(trial);
  const doubtful = sides.some(({ has }) => has('number')) && fewerRows(trial) < FEWEST_ROWS;
  return !doubtful && 2 * shared >= fewerRows(trial);
}
