import bucketsSource from '../../../../shaders/ranking/buckets.wgsl?raw';
import prefixSumSource from '../../../../shaders/ranking/prefix-sum.wgsl?raw';
import sortSource from '../../../../shaders/ranking/sort.wgsl?raw';
import { clamp } from '../../../support/arrays.js';
import { MOST_THREADS, type WorkShape } from '../device/shape.js';
import type { Constants } from '../device/wgsl.js';

export const SORT_SOURCES = [prefixSumSource, bucketsSource, sortSource];

/** The threads whose sums one of them adds up, in prefix-sum.wgsl. */
const SQUAD = 16;
/** So many scores find their places by comparing each with each. */
const RUN = 32;
/** The low scores that follow the sorted ones, so that a search of so many slots may overrun. */
const PADDING = 8;
/** A score with its two tallies. */
const SLOT_BYTES = 12;
/** The guide has a word for every so many scores at least. */
const SLOTS_PER_BUCKET = 3;
/** Single variables, the alignment of each array, and the padding. */
const SUNDRY_BYTES = 192;
/** With their buckets, so many fit the 8 kB that WGSL promises a thread. */
const MOST_LONE_SLOTS = 200;

/** For each thread: the most scores that it holds, and the rows that repay its barriers. */
const THREAD_LOADS = {
  // More scores would crowd the registers.
  hardware: { fewestThreads: 64, mostHeld: 9, rows: 16 },
  // A barrier switches between stacks here, so threads are few.
  software: { fewestThreads: SQUAD, mostHeld: 80, rows: 512 },
};

/** A workgroup that sorts scores in its memory: see sort.wgsl. */
export interface Sorter {
  readonly threads: number;
  /** How many scores it takes. */
  readonly room: number;
  readonly constants: Constants;
}

/**
 * The smallest workgroup that sorts `sorted` scores and looks up `sought` others, or else the
 * largest that fits beside `otherBytes` of workgroup memory.
 */
export function planSorter(
  { software, workgroupBytes }: WorkShape,
  { sorted, sought, otherBytes }: { sorted: number; sought: number; otherBytes: number },
): Sorter {
  const { fewestThreads, mostHeld, rows } = THREAD_LOADS[software ? 'software' : 'hardware'];
  const bytes = workgroupBytes - otherBytes - SUNDRY_BYTES;
  const fitting = Math.floor(bytes / (SLOT_BYTES + 4 / SLOTS_PER_BUCKET));
  const wanted = Math.min(sorted + 1, fitting);
  const busy = Math.max(wanted / mostHeld, (wanted + sought) / rows);
  const threads = clamp(2 ** Math.ceil(Math.log2(busy)), fewestThreads, MOST_THREADS);
  const held = Math.min(Math.ceil(wanted / threads), Math.floor(fitting / threads), mostHeld);
  const slots = held * threads;
  const boardWords = Math.max(slots + PADDING, prefixSumWords(threads));
  // More buckets save comparisons but take time to sum. This balances the two.
  const balanced = Math.sqrt(wanted * (wanted + sought));
  const affordable = bytes / 4 - 2 * slots - boardWords;
  const ownBuckets = clamp(Math.floor(Math.min(balanced, affordable) / threads), 1, mostHeld);
  return sorterOf(threads, held, ownBuckets);
}

/** On a software adapter, one thread that sorts a few scores in the memory that it has to itself. */
export function planLoneSorter(sorted: number): Sorter | undefined {
  return sorted < MOST_LONE_SLOTS ? sorterOf(1, sorted + 1, 4 * (sorted + 1)) : undefined;
}

function sorterOf(threads: number, held: number, ownBuckets: number): Sorter {
  const slots = held * threads;
  return {
    threads,
    room: slots - 1,
    constants: {
      ...prefixSumConstants(threads, slots + PADDING),
      HELD: held,
      RUN,
      PADDING,
      OWN_BUCKETS: ownBuckets,
      BUCKETS: ownBuckets * threads,
      // With few scores in each bucket, a search is shorter.
      PROBES: Math.log2(PADDING) - Number(ownBuckets >= 4 * held),
    },
  };
}

/** For a `board` that also holds so many `words` at other times. */
export function prefixSumConstants(threads: number, words: number): Constants {
  const squad = Math.min(SQUAD, threads);
  return { SQUAD: squad, BOARD_WORDS: Math.max(words, prefixSumWords(threads, squad)) };
}

function prefixSumWords(threads: number, squad = SQUAD): number {
  return 2 * (threads + threads / squad);
}
