import { formatCount } from '../../support/errors.js';

const NAMED_PLACES = 5;

/** The places in a file where one thing happened, for a notice that names the first few. */
export class Tally {
  count = 0;
  readonly #places: number[] = [];

  add(place: number): void {
    if (this.count++ < NAMED_PLACES) this.#places.push(place);
  }

  /** Such as "line 3", "lines 3 and 8" or "lines 3, 8, 9, 12, 20 and 41 more". */
  describe(unit: string): string {
    const items = this.#places.map(String);
    if (this.count === 1) return `${unit} ${items[0]}`;
    if (this.count > items.length) items.push(`${formatCount(this.count - items.length)} more`);
    return `${unit}s ${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
  }
}
