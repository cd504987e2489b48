import * as v from 'valibot';
import { InputError } from '../../support/errors.js';
import { check, oneOf } from '../../support/schema.js';
import type { Genome } from '../genomes/genome.js';
import { isSavedPopulation, type SavedPopulation } from './saved.js';
import { readBinary, writeBinary } from './binary.js';
import { damaged, headerOf, Lines, parseHeader, SIGNATURE, VERSION } from './format.js';
import { readText, writeText } from './text.js';

const optionsSchema = v.strictObject({
  form: v.optional(oneOf(['text', 'binary']), 'text'),
  genome: v.optional(v.any()),
});

/** The bytes of a population file. A `genome` with a notation of its own uses that in the text form. */
export function encodePopulation(
  population: SavedPopulation,
  options: { form?: 'text' | 'binary'; genome?: Genome } = {},
): Uint8Array {
  const { form } = check(optionsSchema, options);
  if (!isSavedPopulation(population)) throw new InputError('That is not a saved population.');
  const genome =
    form === 'text' && options.genome?.format && options.genome.parse ? options.genome : undefined;
  const header = JSON.stringify({ ...headerOf(population), notation: genome && 'genome' });
  const opening = new TextEncoder().encode(`${SIGNATURE} ${VERSION} ${form}\n${header}\n`);
  return form === 'text'
    ? writeText(opening, population, genome)
    : writeBinary(opening, population);
}

/** Reads a population file of either form. One in a genome's own notation needs that `genome`. */
export function decodePopulation(
  file: Uint8Array | string,
  options: { genome?: Genome } = {},
): SavedPopulation {
  check(v.omit(optionsSchema, ['form']), options);
  const lines = new Lines(typeof file === 'string' ? new TextEncoder().encode(file) : file);
  const [signature, version, form] = lines.next()?.split(' ', 3) ?? [];
  if (signature !== SIGNATURE)
    throw new InputError(`A population file begins with "${SIGNATURE}", and this does not.`);
  if (Number(version) > VERSION) {
    throw new InputError(
      `The population file has format version ${Number(version)}, and this wowa-gpu reads up to ${VERSION}. Upgrade wowa-gpu.`,
    );
  }
  if (version !== String(VERSION) || (form !== 'text' && form !== 'binary')) {
    throw damaged('its first line has no version and form');
  }
  const header = parseHeader(lines.next() ?? '');
  const islands =
    form === 'text' ? readText(lines, header, options.genome) : readBinary(lines, header);
  return { label: header.label, length: header.length, objectives: header.objectives, islands };
}
