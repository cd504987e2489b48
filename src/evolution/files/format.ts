import * as v from 'valibot';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { oneOf, wholeNumber } from '../../support/schema.js';
import type { SavedPopulation } from './saved.js';

export const VERSION = 1;

/** Both forms begin with this, then the version, the form and a line break. */
export const SIGNATURE = 'wowa-gpu/population';

export const STORAGE = {
  float32: Float32Array,
  float64: Float64Array,
  int32: Int32Array,
  uint8: Uint8Array,
};

type StorageName = keyof typeof STORAGE;

const STORAGE_NAMES = Object.keys(STORAGE) as StorageName[];

const headerSchema = v.strictObject({
  label: v.optional(v.string()),
  genes: oneOf(STORAGE_NAMES),
  length: wholeNumber(1, LIMITS.genes),
  objectives: wholeNumber(1),
  islands: v.pipe(v.array(wholeNumber(0, LIMITS.population)), v.nonEmpty()),
  /** Set where the lines are in the genome's own notation. */
  notation: v.optional(v.literal('genome')),
});

/** The second line of both forms, as JSON. */
export type Header = v.InferOutput<typeof headerSchema>;

export function headerOf({ label, length, objectives, islands }: SavedPopulation): Header {
  const genes =
    STORAGE_NAMES.find((name) => islands[0].genes instanceof STORAGE[name]) ?? 'float64';
  return {
    label,
    genes,
    length,
    objectives,
    islands: islands.map((island) => island.genes.length / length),
  };
}

export function parseHeader(line: string): Header {
  try {
    return v.parse(headerSchema, JSON.parse(line));
  } catch {
    throw damaged('its second line does not describe a population');
  }
}

export function damaged(reason: string): InputError {
  return new InputError(`The population file is damaged: ${reason}.`);
}

/** Reads one line after another, without ever holding the whole file as a string. */
export class Lines {
  /** The last line that was read, from 1. */
  number = 0;
  offset = 0;
  readonly #decoder = new TextDecoder();

  constructor(readonly bytes: Uint8Array) {}

  next(): string | undefined {
    if (this.offset >= this.bytes.length) return undefined;
    const found = this.bytes.indexOf(0x0a, this.offset);
    const end = found < 0 ? this.bytes.length : found;
    const line = this.#decoder.decode(this.bytes.subarray(this.offset, end));
    this.offset = end + 1;
    this.number++;
    return line.endsWith('\r') ? line.slice(0, -1) : line;
  }
}
