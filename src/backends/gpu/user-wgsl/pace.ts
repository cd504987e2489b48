/** One workgroup. Fewer individuals would take as long. */
const SMALLEST_SLICE = 64;
const MOST_GROWTH = 8;
/** Far below the two seconds after which a watchdog resets a GPU, and far above a round trip. */
const USUAL_MS = 100;
const LONGEST_MS = 500;

/**
 * How many individuals go into one submit. A user's work for each is unknown, so it is timed. A
 * fitness depends on its genome alone, so the slices change no result.
 */
export class Pace {
  slice = SMALLEST_SLICE;
  /** What the smallest slice takes. A GPU does thousands of individuals in that same time. */
  #floor = Infinity;

  note(individuals: number, milliseconds: number): void {
    this.#floor =
      individuals === SMALLEST_SLICE ? milliseconds : Math.min(this.#floor, milliseconds);
    const aim = Math.min(Math.max(USUAL_MS, 2 * this.#floor), LONGEST_MS);
    const fitting = individuals * Math.min(aim / milliseconds, MOST_GROWTH);
    // A short slice that was quick says nothing against a longer one.
    const next = milliseconds > aim ? fitting : Math.max(fitting, this.slice);
    this.slice = Math.max(1, Math.floor(next / SMALLEST_SLICE)) * SMALLEST_SLICE;
  }
}
