// Recognises the rows that a model was trained on, in any order, from 1,088 bits that hold none of them.
import * as v from 'valibot';
import type { Dataset } from '../../data/dataset.js';
import { wholeNumber } from '../../support/schema.js';

/** What a model keeps of its training rows. */
export interface Fingerprint {
  /** The sum of the rows' hashes, in hex. */
  readonly digest: string;
  /** The number of rows that occur just once. */
  readonly singles: number;
  /** The number that occur just twice, which tells how often other rows match by chance. */
  readonly doubles: number;
  /** Each single row votes on a few of these bits, and the majority sets each. In hex. */
  readonly sketch: string;
}

/** Whether some rows are those that a model was trained on, or share many with them. */
export type Overlap = 'all' | 'some';

/** Goes on from "The model was trained on". */
export const SEEN: Record<Overlap, string> = { all: 'these rows', some: 'many of these rows' };

// A stored fingerprint depends on these, and on the hash.
const BITS = 1024;
const VOTES = 4;
/** Unrelated rows agree with a sketch by this many standard errors 3 times in a million. */
const CLEAR = 4.5;

const hex = (digits: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(new RegExp(`^[0-9a-f]{${digits}}$`), `must be ${digits} hex digits`));

export const fingerprintSchema = v.strictObject({
  digest: hex(16),
  singles: wholeNumber(0),
  doubles: wholeNumber(0),
  sketch: hex(BITS / 4),
});

export function fingerprintOf(dataset: Dataset): Fingerprint {
  const { votes, ...counts } = tally(dataset);
  const digits = new Uint8Array(BITS / 4);
  votes.forEach((total, bit) => (digits[bit >> 2] |= Number(total > 0) << (bit & 3)));
  return { ...counts, sketch: Array.from(digits, (digit) => digit.toString(16)).join('') };
}

/**
 * A new row's vote agrees with the sketch as a coin would, and a training row's more often. That shows
 * once the shared rows are about a fifth of the geometric mean of the two counts.
 */
export function overlapOf(
  { trainedOn: known }: { trainedOn?: Fingerprint },
  dataset: Dataset,
): Overlap | undefined {
  if (!known) return undefined;
  const { digest, singles, doubles, votes } = tally(dataset);
  if (digest === known.digest) return 'all';
  let agreement = 0;
  votes.forEach((total, bit) => {
    agreement += (Number.parseInt(known.sketch[bit >> 2], 16) >> (bit & 3)) & 1 ? total : -total;
  });
  // Where inputs take few values, new rows equal old ones. By Cauchy-Schwarz on Poisson counts, no more than these do.
  const byChance = 2 * Math.sqrt((known.doubles + 1) * (doubles + 1));
  // What one shared row adds: the more votes a bit has, the less each sways it.
  const sway = VOTES * Math.min(1, Math.sqrt((2 * BITS) / (Math.PI * VOTES * known.singles)));
  return agreement - sway * byChance > CLEAR * Math.sqrt(VOTES * singles) ? 'some' : undefined;
}

function tally(dataset: Dataset): Omit<Fingerprint, 'sketch'> & { votes: Int32Array } {
  const { hashes, digest } = hashRows(dataset);
  hashes.sort();
  const votes = new Int32Array(BITS);
  let [singles, doubles] = [0, 0];
  for (let first = 0, end = 1; first < hashes.length; first = end++) {
    while (hashes[end] === hashes[first]) end++;
    if (end - first === 2) doubles++;
    if (end - first > 1) continue;
    singles++;
    for (let vote = 0, rest = hashes[first]; vote < VOTES; vote++) {
      votes[rest & (BITS - 1)] += rest & BITS ? 1 : -1;
      rest = Math.floor(rest / (2 * BITS));
    }
  }
  return { digest, singles, doubles, votes };
}

/** 53 bits for each row's inputs and target. The weights are left out, since a later call may not have them. */
function hashRows({ rows, inputs, values, expected }: Dataset): {
  hashes: Float64Array;
  digest: string;
} {
  const hashes = new Float64Array(rows);
  const cell = new DataView(new ArrayBuffer(8));
  const sums = new Uint32Array(2);
  for (let row = 0; row < rows; row++) {
    let low = 1;
    let high = 2;
    for (let input = 0; input <= inputs; input++) {
      const value = input < inputs ? values[row * inputs + input] : expected[row];
      // NaN has many patterns of bits, and zero has two.
      cell.setFloat64(0, Number.isNaN(value) ? -Number.MAX_VALUE : value + 0);
      low = mix(low ^ cell.getUint32(0)) + high;
      high = mix(high ^ cell.getUint32(4)) + mix(low);
    }
    high = mix(high);
    low = mix(low ^ high);
    sums[0] += low;
    sums[1] += high;
    hashes[row] = (high >>> 11) * 2 ** 32 + low;
  }
  return { hashes, digest: Array.from(sums, (it) => it.toString(16).padStart(8, '0')).join('') };
}

/** MurmurHash3's finaliser, in which each bit changes about half of the others. */
function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
