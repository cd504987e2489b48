// How an island's samples are shared out.
import { sum } from '../../support/arrays.js';

/** The share of a portfolio that changes one gene at a time. */
const PROBED = 1 / 8;
const MOST_RUNS = 64;
/** The first run keeps at least so many samples for each gene, with which it learns at full speed. */
const SAMPLES_PER_GENE = 25;

export interface Shares {
  /** The samples of each run, the largest first. */
  readonly runs: readonly number[];
  readonly probes: number;
}

/** The samples of a generation that take the fewest evaluations on a problem with one valley. */
export function usualCount(genes: number): number {
  return 4 + Math.floor(3 * Math.log(genes));
}

/**
 * Past some hundreds, more samples hardly speed one run up. So the rest go to runs of ever smaller
 * sizes: large ones see through ripples, and many small ones try many valleys.
 */
export function portfolioOf(count: number, genes: number): Shares {
  const smallest = 4 * usualCount(genes);
  const probes = count >= 2 * smallest ? Math.floor(PROBED * count) : 0;
  const sampled = count - probes;
  let runs = [sampled];
  for (let length = 2; length <= MOST_RUNS; length++) {
    const weights = Array.from({ length }, (_, run) => (run + 1) ** -1.5);
    const total = sum(weights);
    const sizes = weights.map((weight) => Math.floor((sampled * weight) / total));
    if (sizes[length - 1] < smallest || sizes[0] < SAMPLES_PER_GENE * genes) break;
    runs = sizes.with(0, sizes[0] + sampled - sum(sizes));
  }
  return { runs, probes };
}
